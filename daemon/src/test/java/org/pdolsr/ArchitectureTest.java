package org.pdolsr;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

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
                .resideOutsideOfPackage("org.pdolsr.kernel")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.sun.jna..")
                .check(PRODUCT);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("org.pdolsr.(**)").should().beFreeOfCycles().check(PRODUCT);
    }
}
