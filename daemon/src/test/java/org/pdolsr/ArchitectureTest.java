package org.pdolsr;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.pdolsr.core.internal.metric.LinkMetric;
import org.pdolsr.core.internal.views.ViewOriginator;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.routing.RouteCalculation;
import org.pdolsr.core.topology.internal.Extent;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.LinkQuality;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.pdolsr");

    @Test
    void theCoreHasNoInputOrOutput() {
        classes()
                .that()
                .resideInAPackage("org.pdolsr.core..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "org.pdolsr.core..",
                        "org.pdolsr.ip",
                        "org.jspecify..",
                        "java.lang",
                        "java.lang.invoke",
                        "java.lang.runtime",
                        "java.nio",
                        "java.util",
                        "java.util.function",
                        "java.util.random",
                        "java.util.regex",
                        "java.util.stream",
                        "")
                .check(PRODUCT);
    }

    @Test
    void theCoreHasNoThreadClockOrRandomnessOfItsOwn() {
        noClasses()
                .that()
                .resideInAPackage("org.pdolsr.core..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.(lang\\.(System|Thread|Runtime|Process.*)|util\\.(.*Random|Timer|Date|UUID))")
                .orShould()
                .callMethod(Math.class, "random")
                .orShould()
                .callMethod(RandomGenerator.class, "getDefault")
                .check(PRODUCT);
    }

    @Test
    void onlyTheKernelBridgeUsesJna() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.pdolsr.kernel..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.sun.jna..")
                .check(PRODUCT);
    }

    /** A view's header and the status name the mode, and decide nothing by it. */
    @Test
    void onlyTheStrategiesAskWhichModeIsOn() {
        noClasses()
                .that()
                .resideInAPackage("org.pdolsr.core..")
                .and()
                .resideOutsideOfPackage("org.pdolsr.core.internal.mode")
                .and()
                .doNotBelongToAnyOf(RouterConfig.class, Extent.class, ViewOriginator.class)
                .should()
                .callMethodWhere(target(owner(equivalentTo(RouterConfig.Mode.class)))
                        .and(target(nameMatching("kind|floods|tcHops"))))
                .check(PRODUCT);
    }

    @Test
    void everyLinkCostComesFromTheMetric() {
        noClasses()
                .should()
                .callMethod(Dialect.class, "cost", LinkQuality.class)
                .check(PRODUCT);
    }

    @Test
    void theCoresPartsTakeTheirTablesOneByOne() {
        noClasses()
                .that()
                .resideInAPackage("org.pdolsr.core.internal..")
                .and()
                .resideOutsideOfPackage("org.pdolsr.core.internal.snapshot")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.pdolsr.core")
                .check(PRODUCT);
    }

    /**
     * A package and its {@code internal} one are one unit, which is split only by what is promised to users. In {@code
     * config} and {@code measure} the unit includes the folders below {@code internal}: the public classes call them,
     * and they use public value types, which cannot move.
     */
    @Test
    void packagesHaveNoCycles() {
        assertNoCycles(
                "org.pdolsr.",
                name -> name.replaceFirst("^(org\\.pdolsr\\.(config|measure))\\.internal\\..*", "$1")
                        .replace(".internal", ""));
    }

    @Test
    void theInternalsOfConfigAndMeasureHaveNoCyclesAmongThemselves() {
        assertNoCycles("org.pdolsr.config.internal", UnaryOperator.identity());
        assertNoCycles("org.pdolsr.measure.internal", UnaryOperator.identity());
    }

    private static void assertNoCycles(String packagePrefix, UnaryOperator<String> unitOfPackage) {
        SliceAssignment units = new SliceAssignment() {
            @Override
            public SliceIdentifier getIdentifierOf(JavaClass type) {
                return type.getPackageName().startsWith(packagePrefix)
                        ? SliceIdentifier.of(unitOfPackage.apply(type.getPackageName()))
                        : SliceIdentifier.ignore();
            }

            @Override
            public String getDescription() {
                return "packages";
            }
        };
        slices().assignedFrom(units)
                .should()
                .beFreeOfCycles()
                // These two only pass released calls on to their successors.
                .ignoreDependency(equivalentTo(RouteCalculation.class), alwaysTrue())
                .ignoreDependency(Dialect.class, LinkMetric.class)
                .check(PRODUCT);
    }
}
