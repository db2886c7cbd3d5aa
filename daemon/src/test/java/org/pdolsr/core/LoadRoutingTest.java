package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.ip.Address;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Seeds;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

class LoadRoutingTest {
    /** 1 Mbit/s of 200-byte packets, by the default airtime model. */
    private static final double MEGABIT = 113;

    private Simulation sim;
    private SimTraffic traffic;

    private void start(Layout layout, long seed, boolean overhearing, String... settings) {
        sim = new Simulation(layout, seed).startAll(settings);
        traffic = new SimTraffic(sim, overhearing);
        sim.run(10_000);
    }

    private void assertStays(String from, String to, Function<NextHops, LinkId> table, String path) {
        for (int second = 0; second < 120; second++) {
            assertThat(sim.path(from, to, table)).as("after %d s", second).isEqualTo(path);
            sim.run(1000);
        }
    }

    private long movesInUse() {
        return sim.nodes().stream()
                .flatMap(node -> node.events(Event.NextHopMoved.class).stream())
                .filter(Event.NextHopMoved::inUse)
                .count();
    }

    private void startPaperScenario(double ownPermille, boolean overhearing, int seed) {
        start(Shapes.lattice(19), seed, overhearing);
        traffic.udp("i", "h", MEGABIT);
        traffic.udp("b", "r", ownPermille);
    }

    private void mirrorTheLoad() {
        traffic.transfers.remove(0);
        traffic.udp("k", "l", MEGABIT);
    }

    static Stream<Arguments> paperCases() {
        double[] ownFlows = {0, 0.06, 1, 2};
        return IntStream.range(0, Seeds.count(5))
                .mapToObj(seed -> Arguments.of(ownFlows[seed % 4] * MEGABIT, (seed + seed / 4) % 2 == 0, seed));
    }

    @ParameterizedTest
    @MethodSource("paperCases")
    @Tag("system")
    void udpAvoidsTheLoadedSideOfTheLattice(double ownPermille, boolean overhearing, int seed) {
        startPaperScenario(ownPermille, overhearing, seed);
        sim.run(20_000);
        assertStays("b", "r", NextHops::udp, "b-f-k-o-r");

        mirrorTheLoad();
        sim.run(20_000);
        assertStays("b", "r", NextHops::udp, "b-e-i-n-r");
    }

    @ParameterizedTest
    @MethodSource("paperCases")
    void theHoldAfterAMoveDoesNotDelayTheNextBeyondTwentySeconds(double ownPermille, boolean overhearing, int seed) {
        startPaperScenario(ownPermille, overhearing, seed);
        for (int second = 0; second < 20 && !sim.path("b", "r", NextHops::udp).equals("b-f-k-o-r"); second++) {
            sim.run(1000);
        }
        mirrorTheLoad();
        sim.run(20_000);
        assertThat(sim.path("b", "r", NextHops::udp)).isEqualTo("b-e-i-n-r");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void tcpGoesByTrafficWhereSessionsTie(boolean overhearing) {
        start(Shapes.lattice(19), 1, overhearing);
        traffic.udp("i", "h", MEGABIT);
        sim.run(20_000);
        traffic.tcp("b", "r", 1, 200);
        assertStays("b", "r", NextHops::tcp, "b-f-k-o-r");
    }

    @ParameterizedTest
    @CsvSource({"true, e, f, g, h, a-c-d, a-b-d", "false, e, f, g, h, a-c-d, a-b-d", "true, g, h, e, f, a-b-d, a-c-d"})
    void tcpAndUdpPartWays(
            boolean overhearing,
            String udpFrom,
            String udpTo,
            String tcpFrom,
            String tcpTo,
            String udpPath,
            String tcpPath) {
        start(Shapes.diamond(), 1, overhearing);
        traffic.udp(udpFrom, udpTo, 2 * MEGABIT);
        traffic.tcp(tcpFrom, tcpTo, 4, 1);
        traffic.udp("a", "d", 30);
        traffic.tcp("a", "d", 1, 30);
        sim.run(25_000);
        assertStays("a", "d", NextHops::udp, udpPath);
        assertStays("a", "d", NextHops::tcp, tcpPath);
        assertThat(sim.path("a", "d", NextHops::plain)).isEqualTo("a-b-d");
    }

    @ParameterizedTest
    @CsvSource({"diamond, a, d", "lattice, b, r", "lattice:37, a, ak", "grid:4x4, a, p"})
    @Tag("system")
    void aLoneFlowDoesNotFleeFromItself(String shape, String from, String to) {
        for (TrafficClass kind : TrafficClass.values()) {
            start(Shapes.parse(shape).orElseThrow(), 1, true);
            traffic.transfers.add(new SimTraffic.Transfer(from, to, kind, 250, 1));
            sim.run(200_000);
            assertThat(movesInUse()).as(kind.name()).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void opposingFlowsDoNotChaseEachOther(int seed) {
        start(Shapes.diamond(), seed, true);
        traffic.udp("a", "d", MEGABIT);
        traffic.udp("d", "a", MEGABIT);
        sim.run(120_000);
        long moves = movesInUse();
        sim.run(300_000);
        assertThat(movesInUse()).isEqualTo(moves);
        assertThat(sim.path("a", "d", NextHops::udp))
                .isNotEqualTo(new StringBuilder(sim.path("d", "a", NextHops::udp))
                        .reverse()
                        .toString());
    }

    @Test
    void aBriefBurstMovesNothing() {
        start(Shapes.diamond(), 1, true);
        traffic.udp("a", "d", 10);
        traffic.udp("e", "f", 30);
        sim.run(1000);
        traffic.transfers.remove(1);
        sim.run(60_000);
        assertThat(movesInUse()).isZero();
    }

    @Test
    void aRouteReturnsToTheShortestPathWhenTheLoadEnds() {
        start(Shapes.diamond(), 1, true);
        traffic.udp("e", "f", MEGABIT);
        sim.run(15_000);
        assertThat(sim.path("a", "d", NextHops::udp)).isEqualTo("a-c-d");
        traffic.transfers.clear();
        sim.run(20_000);
        assertThat(sim.path("a", "d", NextHops::udp)).isEqualTo("a-b-d");
    }

    @Test
    void figuresThatAreOffTheScaleAreNoReasonToReturn() {
        start(Shapes.diamond(), 1, true);
        traffic.udp("e", "f", MEGABIT);
        sim.run(15_000);
        traffic.tcp("a", "d", 1, 100_000);
        assertStays("a", "d", NextHops::udp, "a-c-d");
    }

    @Test
    void aDetourEndsAtOnceWithItsLink() {
        start(Shapes.diamond(), 1, true);
        traffic.udp("e", "f", MEGABIT);
        sim.run(15_000);
        sim.stopGracefully("c");
        sim.run(200);
        assertThat(sim.path("a", "d", NextHops::udp)).isEqualTo("a-b-d");
    }

    @Test
    void aNeighborThatReportsNothingDoesNotAttractTraffic() {
        start(Shapes.diamond(), 1, true);
        sim.start("c", Configs.router("load.enabled=false"));
        sim.run(25_000);
        traffic.udp("e", "f", MEGABIT);
        assertStays("a", "d", NextHops::udp, "a-b-d");
        assertThat(sim.node("a").router.table().towards(sim.address("d"))).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSessionCountsOnceAndOnlyWhileItMovesData(boolean overhearing) {
        start(Shapes.lattice(19), 1, overhearing);
        traffic.tcp("h", "l", 3, 5);
        sim.run(10_000);
        // e hears both i and j relay the same three sessions.
        assertThat(sim.node("e").router.state().loads().own().sessions()).isEqualTo(3);
        assertThat(sim.node("e").router.state().loads().own().trafficPermille()).isEqualTo(30);
        assertThat(sim.node("b").router.state().loads().own())
                .extracting(NodeLoad::trafficPermille, NodeLoad::sessions)
                .containsExactly(0, 0);
        traffic.transfers.clear();
        sim.run(10_000);
        assertThat(sim.node("e").router.state().loads().own().sessions()).isZero();
    }

    @Test
    void farNodesLearnTheLoadFromTcs() {
        start(Shapes.grid(5, 1), 1, true);
        traffic.tcp("d", "e", 2, 50);
        sim.run(20_000);
        Map<Address, NodeLoad> known = new HashMap<>();
        sim.node("a").router.state().loads().forEachNode(known::put);
        assertThat(known.get(sim.address("e")).sessions()).isEqualTo(2);
        assertThat(known.get(sim.address("e")).trafficPermille())
                .as("to within a step")
                .isBetween(81, 100);
    }

    @Test
    void thePapersRuleMakesALoneFlowFleeFromItself() {
        start(Shapes.diamond(), 1, true, "load.rule=paper");
        traffic.udp("a", "d", MEGABIT);
        sim.run(100_000);

        assertThat(movesInUse()).isGreaterThan(10);
    }

    @Test
    void thePapersRuleAvoidsTheLoadedSideToo() {
        start(Shapes.lattice(19), 1, true, "load.rule=paper");
        traffic.udp("i", "h", MEGABIT);
        sim.run(5000);

        assertStays("b", "r", NextHops::udp, "b-f-k-o-r");
    }

    @Test
    void aFlowInUseOutlastsTheCostMarginWhileItsPathIsTheQuieterOne() {
        start(Shapes.diamond(), 1, true);
        traffic.udp("e", "f", 2 * MEGABIT);
        sim.run(15_000);
        traffic.udp("a", "d", 10);
        sim.run(5000);
        // A slower link makes the path through c cost 2.75, against 2 through b.
        sim.tell(
                sim.node("a"),
                router -> router.reconfigure(
                        Configs.router("interface.a.neighbor-rates-mbps=" + sim.address("c") + "=21.3"), sim.nowMs()));
        sim.run(120_000);

        List<Candidate> candidates = sim.node("a").router.table().towards(sim.address("d"));
        assertThat(candidates.get(1).cost() - candidates.get(0).cost()).isGreaterThan(Dialect.UNIT_COST / 2);
        assertThat(sim.node("a").events(Event.NextHopMoved.class))
                .filteredOn(Event.NextHopMoved::inUse)
                .isEmpty();
        assertStays("a", "d", NextHops::udp, "a-c-d");

        traffic.transfers.remove(0);
        sim.run(30_000);
        assertThat(sim.path("a", "d", NextHops::udp)).isEqualTo("a-b-d");
    }
}
