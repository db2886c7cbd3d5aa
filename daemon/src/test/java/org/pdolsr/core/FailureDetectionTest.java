package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.core.wire.NeighborType;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** Links that die must be found soon, and links that are merely bad must be kept. */
class FailureDetectionTest {
    private static Simulation settled(Layout layout, long seed, String... settings) {
        Simulation sim = new Simulation(layout, seed).startAll(settings);
        sim.run(30_000);
        return sim;
    }

    private static long probes(Simulation sim) {
        return sim.nodes().stream()
                .mapToLong(node -> node.count(Counter.PROBES_SENT))
                .sum();
    }

    @ParameterizedTest
    @CsvSource({"1, etx, true", "2, etx, false", "3, hops, true", "4, etx-eth, false"})
    void trafficGoesRoundASilentLinkWithinASecond(long seed, String metric, boolean bothWays) {
        Simulation sim = settled(Shapes.ring(7), seed, "metric=" + metric);
        new SimTraffic(sim, false).udp("a", "d", 5);
        sim.run(3000 + sim.random.nextInt(1000));
        sim.layout.direction("b", "c", 0).direction("c", "b", bothWays ? 0 : 1);
        sim.run(700);
        assertThat(sim.path("a", "d", NextHops::udp)).isEqualTo("a-g-f-e-d");

        sim.layout.link("b", "c", 1);
        sim.run(2500);
        assertThat(sim.node("b").router.state().neighborhood().links()).allMatch(Link::isSymmetric);
    }

    @Test
    void nothingIsProbedOnceTheTrafficStops() {
        Simulation sim = settled(Shapes.ring(7), 1);
        SimTraffic traffic = new SimTraffic(sim, false);
        traffic.udp("a", "d", 5);
        sim.run(5000);
        traffic.transfers.clear();
        sim.run(30_000);
        long probesBefore = probes(sim);
        AtomicInteger packets = new AtomicInteger();
        sim.tap = sent -> packets.incrementAndGet();
        sim.run(60_000);
        assertThat(packets.get() / 7 / 60.0).isBetween(0.5, 0.8);
        assertThat(probes(sim)).isEqualTo(probesBefore);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "2, 0", "3, 0", "4, 5", "5, 5", "6, 5", "7, 700", "8, 700"})
    void aLinkThatLosesThirtyPercentLivesForTenMinutes(long seed, double trafficPermille) {
        Simulation sim = settled(Shapes.grid(3, 1), seed);
        SimTraffic traffic = new SimTraffic(sim, false);
        if (trafficPermille > 0) {
            traffic.udp("a", "c", trafficPermille);
        }
        sim.run(3000);
        sim.layout.lose(0.3);
        sim.run(600_000);
        assertThat(probes(sim)).isPositive();
        assertThat(sim.nodes())
                .allSatisfy(
                        node -> assertThat(node.events(Event.LinkDown.class)).isEmpty());
    }

    @Test
    void aDeadNodesRoutesGoLongBeforeItsTcExpires() {
        Simulation sim = settled(Shapes.grid(12, 1), 1);
        sim.start("l", Configs.router("announce=192.168.1.0/24"));
        sim.run(600_000);
        assertThat(sim.node("a").routeTo("192.168.1.0/24")).isNotNull();
        sim.kill("l");
        sim.run(7500);
        assertThat(sim.node("a").routes).hasSize(10);
    }

    private static void tellA(Simulation sim, LinkEvidence evidence) {
        sim.tell(
                sim.node("a"), router -> router.linkObserved(new LinkId("a", sim.address("b")), evidence, sim.nowMs()));
    }

    @Test
    void aFailedFrameIsCheckedAndARemovedStationBelieved() {
        Simulation sim = settled(Shapes.diamond(), 1);
        long probesBefore = probes(sim);
        tellA(sim, new LinkEvidence.TransmitFailures(500));
        sim.run(1000);
        assertThat(probes(sim)).isEqualTo(probesBefore + 1);
        assertThat(sim.path("a", "d", NextHops::plain)).isEqualTo("a-b-d");

        long calculations = sim.node("a").count(Counter.ROUTE_COMPUTATIONS);
        tellA(sim, new LinkEvidence.StationRemoved());
        assertThat(sim.path("a", "d", NextHops::plain)).isEqualTo("a-c-d");
        assertThat(sim.node("a").count(Counter.ROUTE_COMPUTATIONS))
                .as("the alternative was ready")
                .isEqualTo(calculations);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void dataFramesKeepALinkWhoseProbesAreLost(boolean framesHeard) {
        Simulation sim = settled(Shapes.grid(2, 1), 1);
        new SimTraffic(sim, false).udp("b", "a", 5);
        sim.run(3000);
        sim.layout.direction("b", "a", 0);
        if (framesHeard) {
            sim.every(100, () -> tellA(sim, new LinkEvidence.FrameHeard()));
        }
        sim.run(5000);
        assertThat(sim.node("a").events(Event.LinkDown.class)).hasSize(framesHeard ? 0 : 1);
    }

    @Test
    void aNeighborThatAnswersNoProbesIsNeverSentOneButCanBeFoundDead() {
        Simulation sim = settled(Shapes.grid(2, 1), 1, "mobility.enabled=false");
        sim.start("a", Configs.router());
        new SimTraffic(sim, false).udp("a", "b", 5);
        sim.every(1000, () -> tellA(sim, new LinkEvidence.TransmitFailures(9)));
        sim.run(60_000);
        assertThat(sim.node("a").events(Event.LinkDown.class)).isEmpty();
        sim.kill("b");
        sim.run(5000);
        assertThat(sim.node("a").events(Event.LinkDown.class)).hasSize(1);
        assertThat(probes(sim)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"8, 0, 0.3, 0.4", "8, 1000, 1, 1", "3, 0, 1, 1"})
    void theHoldTimeFallsWithTurnoverUnlessTheChannelIsBusyOrTheNeighborsFew(
            int neighbors, double busyPermille, double least, double most) {
        Bench bench = new Bench();
        for (int step = 0; step < 100; step++) {
            for (int i = step / 2; i < step / 2 + neighbors; i++) {
                bench.deliver(
                        "10.0.1." + (i + 1),
                        bench.hello(
                                "10.0.1." + (i + 1),
                                3,
                                bench.block(LinkType.SYM_LINK, NeighborType.SYM_NEIGH, Bench.US)));
            }
            String gone = "10.0.1." + step / 2;
            bench.deliver(
                    gone, bench.hello(gone, 3, bench.block(LinkType.LOST_LINK, NeighborType.NOT_NEIGH, Bench.US)));
            bench.router.loadMeasured(
                    Bench.INTERFACE, new LoadSample(0, busyPermille, Set.of(), Set.of(), Map.of()), bench.nowMs);
            bench.run(500);
        }
        Bench.Sent last = bench.sent.stream()
                .filter(sent -> sent.body() instanceof Hello)
                .reduce((a, b) -> b)
                .orElseThrow();
        assertThat(((Hello) last.body()).htime().durationMs() / 2000.0).isBetween(least, most);
        assertThat(last.message().vtime().durationMs() / 20_000.0).isBetween(least, most);
    }
}
