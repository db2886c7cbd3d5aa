package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pdolsr.config.ConfigException;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Freifunk;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.NewsTrial;
import org.pdolsr.sim.Setup;
import org.pdolsr.sim.Simulation;
import org.pdolsr.sim.TableWatch;
import org.pdolsr.sim.Weather;

/** How fast news spreads, how long loops last and how good paths are, in every mode and on every kind of bad link. */
class FloodingPropertiesTest {
    private static final int NODES = 30;
    private static final long LONGEST_LOOP_MS = 2000;

    /** Each has a random mesh of its own. */
    private static List<Setup> setups() {
        List<Setup> setups = new ArrayList<>();
        for (TopologyMode mode : TopologyMode.values()) {
            for (Weather weather : Weather.values()) {
                for (boolean keyed : List.of(false, true)) {
                    setups.add(new Setup(mode, weather, keyed, 1 + setups.size()));
                }
            }
        }
        return setups;
    }

    /** Every mode in every weather. Keys alternate, so that each mode and each weather has both cases. */
    static List<Setup> halfOfTheSetups() {
        return setups().stream().filter(FloodingPropertiesTest::isInFirstHalf).toList();
    }

    static List<Setup> theOtherSetups() {
        return setups().stream().filter(setup -> !isInFirstHalf(setup)).toList();
    }

    private static boolean isInFirstHalf(Setup setup) {
        int turn = List.of(TopologyMode.values()).indexOf(setup.mode())
                + List.of(Weather.values()).indexOf(setup.weather());
        return setup.keyed() == (turn % 2 == 0);
    }

    private static Layout meshOf(Setup setup) {
        return Meshes.lossy(NODES, setup.seed());
    }

    private static void assertInTime(List<NewsTrial.Arrival> arrivals) {
        assertThat(arrivals).isNotEmpty().filteredOn(NewsTrial.Arrival::isLate).isEmpty();
    }

    private static void assertBriefLoops(TableWatch watch) {
        assertThat(watch.longestLoopMs()).as(watch.longestLoop()).isLessThanOrEqualTo(LONGEST_LOOP_MS);
        assertThat(watch.sawSteering()).as("load made the tables differ").isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void newsReachesASmallLossyMeshInTime(TopologyMode mode) {
        assertInTime(new Setup(mode, Weather.STEADY, false, 1).news(Meshes.lossy(12, 1)));
    }

    @ParameterizedTest
    @MethodSource("halfOfTheSetups")
    @Tag("system")
    void newsReachesEveryNodeInTime(Setup setup) {
        assertInTime(setup.news(meshOf(setup)));
    }

    @ParameterizedTest
    @EnumSource
    @Tag("soak")
    void backingOffSlowsNoNews(TopologyMode mode) {
        Setup setup = new Setup(mode, Weather.STEADY, false, 1);

        assertThat(ninthDecileMs(setup.news(meshOf(setup))))
                .isLessThanOrEqualTo(ninthDecileMs(setup.news(meshOf(setup), "mobility.back-off=false")) + 200);
    }

    /** The two runs lose other frames, so their slowest arrivals cannot be compared. */
    private static long ninthDecileMs(List<NewsTrial.Arrival> arrivals) {
        return arrivals.stream().mapToLong(NewsTrial.Arrival::afterMs).sorted().toArray()[arrivals.size() * 9 / 10];
    }

    @Test
    void theWatchTimesALoopThatOnlyOneTableHas() {
        Simulation sim = new Simulation(Shapes.grid(3, 1), 1).startAll();
        sim.run(60_000);
        TableWatch watch = new TableWatch(sim);
        Prefix far = Prefix.host(sim.address("c"));
        LinkId onward = sim.node("b").routes.get(far).plain();
        Map<Prefix, NextHops> right = sim.node("b").routes;

        sim.node("b").routes = Map.of(far, new NextHops(onward, onward, new LinkId("b", sim.address("a"))));
        watch.run(700);
        sim.node("b").routes = right;
        watch.run(700);

        assertThat(watch.longestLoopMs()).isEqualTo(700);
        assertThat(watch.spells()).isOne();
        assertThat(watch.longestLoop()).contains("UDP");
        // For half of the time, of six pairs in three tables: two loop in one table, and two have no route in any.
        assertThat(watch.loopingPercent()).isEqualTo(100.0 * 2 / 36);
        assertThat(watch.droppedPercent()).isEqualTo(100.0 * 6 / 36);
    }

    @ParameterizedTest
    @MethodSource("halfOfTheSetups")
    @Tag("system")
    void noLoopLastsWhileLinksFailAndReturn(Setup setup) {
        assertBriefLoops(setup.churn(meshOf(setup), 25));
    }

    @ParameterizedTest
    @EnumSource
    void norOnPerfectLinks(TopologyMode mode) {
        assertBriefLoops(new Setup(mode, Weather.STEADY, false, 7).churn(Meshes.unitDisc(NODES, 5, new Random(7)), 10));
    }

    /** A single pair can be further off, since a link that loses half of its frames is measured only to a tenth. */
    @ParameterizedTest
    @MethodSource("halfOfTheSetups")
    @Tag("soak")
    void settledPathsAreNearlyTheBest(Setup setup) {
        assertNearlyBest(setup.excessPercents(meshOf(setup)));
    }

    @ParameterizedTest
    @EnumSource
    @Tag("system")
    void soTheyAreInEachModeOnFadingLinks(TopologyMode mode) {
        settledPathsAreNearlyTheBest(new Setup(mode, Weather.FADING, false, 1));
    }

    private static void assertNearlyBest(double[] excessPercents) {
        assertThat(Arrays.stream(excessPercents).average().orElseThrow()).isLessThan(5);
        assertThat(excessPercents[excessPercents.length * 3 / 4]).isLessThan(5);
    }

    @ParameterizedTest
    @MethodSource("theOtherSetups")
    @Tag("soak")
    void allOfThisHoldsInTheOtherSetups(Setup setup) {
        newsReachesEveryNodeInTime(setup);
        noLoopLastsWhileLinksFailAndReturn(setup);
        settledPathsAreNearlyTheBest(setup);
    }

    @Test
    @Tag("soak")
    void newsCrossesLeipzigInTime() throws ConfigException {
        assertInTime(new Setup(TopologyMode.HYBRID, Weather.STEADY, false, 1).news(Published.layout(Freifunk.LEIPZIG)));
    }

    @ParameterizedTest
    @EnumSource
    @Tag("soak")
    void allOfThisHoldsInLeipzigWithAKey(TopologyMode mode) throws ConfigException {
        Setup setup = new Setup(mode, Weather.STEADY, true, 101);

        List<NewsTrial.Arrival> arrivals = setup.news(Published.layout(Freifunk.LEIPZIG));
        TableWatch watch = setup.churn(Published.layout(Freifunk.LEIPZIG), 25);
        double[] excessPercents = setup.excessPercents(Published.layout(Freifunk.LEIPZIG));

        System.out.printf(
                "Leipzig, %s: news in %d ms at worst, loops of %d ms, "
                        + "%.3f %% looping, %.1f %% dropped, paths %.1f %% over%n",
                mode,
                arrivals.stream().mapToLong(NewsTrial.Arrival::afterMs).max().orElseThrow(),
                watch.longestLoopMs(),
                watch.loopingPercent(),
                watch.droppedPercent(),
                Arrays.stream(excessPercents).average().orElseThrow());
        assertInTime(arrivals);
        assertBriefLoops(watch);
        assertNearlyBest(excessPercents);
    }
}
