package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.internal.Rate;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.internal.Train;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** Links of different rates, in virtual time. */
class AirtimeCostTest {
    private static Simulation triangle(long seed) {
        return new Simulation(Shapes.ring(3), seed)
                .rate("a", "c", 1)
                .rate("a", "b", 20)
                .rate("b", "c", 20);
    }

    private static Link link(Simulation sim, String from, String to) {
        return sim.node(from).router.state().neighborhood().find(new LinkId(from, sim.address(to)));
    }

    private static double cost(Simulation sim, String from, String to) {
        return (double) link(sim, from, to).cost() / Dialect.UNIT_COST;
    }

    private static long trains(Simulation sim) {
        return sim.nodes().stream()
                .mapToLong(node -> node.count(Counter.TRAINS_SENT))
                .sum();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "metric=etx",
                "metric=etx-eth",
                "topology.mode=hybrid",
                "topology.mode=cluster",
                "mobility.probes=false"
            })
    void twoFastHopsBeatOneSlowOneThoughNoDriverTellsTheRates(String setting) {
        Simulation sim = triangle(1).startAll(setting);
        sim.run(30_000);

        assertThat(sim.path("a", "c", NextHops::tcp)).isEqualTo("a-b-c");
        assertThat(sim.path("c", "a", NextHops::tcp)).isEqualTo("c-b-a");
        assertThat(link(sim, "a", "c").rate().source()).isEqualTo(Rate.Source.MEASURED);
        assertThat(link(sim, "a", "c").rate().mbps()).isCloseTo(1, withinPercentage(1));
        assertThat(link(sim, "a", "b").rate().mbps()).isCloseTo(20, withinPercentage(1));
        assertThat(cost(sim, "a", "c")).isCloseTo(8800 / (170 + 8800 / 54.0), withinPercentage(4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"link.cost=etx", "link.measure=false", "metric=hops", "mobility.enabled=false"})
    void withoutRatesEveryPerfectLinkCostsOneAndNoTrainIsSent(String setting) {
        Simulation sim = triangle(1).startAll(setting);
        sim.run(60_000);

        assertThat(cost(sim, "a", "c")).isEqualTo(1);
        assertThat(trains(sim)).isZero();
    }

    @Test
    void eachDirectionHasItsOwnRate() {
        Simulation sim = new Simulation(Shapes.ring(3), 1);
        sim.ratesMbps.put(new Layout.Direction("a", "c"), 1.0);
        sim.startAll();
        new SimTraffic(sim, false).udp("a", "c", 5);
        sim.run(60_000);

        assertThat(sim.path("a", "c", NextHops::plain)).isEqualTo("a-b-c");
        assertThat(sim.path("c", "a", NextHops::plain)).isEqualTo("c-a");
    }

    @Test
    void aLinkInUseThatSlowsDownIsLeftAndOneThatRecoversIsFoundAgain() {
        Simulation sim = new Simulation(Shapes.ring(3), 1).startAll();
        new SimTraffic(sim, false).udp("a", "c", 5);
        sim.run(600_000);

        sim.rate("a", "c", 2).run(90_000);
        assertThat(sim.path("a", "c", NextHops::udp)).isEqualTo("a-b-c");

        sim.rate("a", "c", 100).run(240_000);
        assertThat(sim.path("a", "c", NextHops::udp)).isEqualTo("a-c");
    }

    @ParameterizedTest
    @CsvSource({"54, 54, 1.0", "300, 54, 1.0", "6, 54, 4.92", "54, 300, 1.67", "0.01, 54, 104.04"})
    void aRateThatIsSetIsNotMeasured(double mbps, double referenceMbps, double cost) {
        Simulation sim = new Simulation(Shapes.grid(2, 1), 1)
                .startAll("interface.a.rate-mbps=" + mbps, "link.reference-mbps=" + referenceMbps);
        sim.run(60_000);

        assertThat(cost(sim, "a", "b")).isCloseTo(cost, withinPercentage(1));
        assertThat(link(sim, "a", "b").rate().source()).isEqualTo(Rate.Source.SETTING);
        assertThat(sim.node("a").count(Counter.TRAINS_SENT)).isZero();
    }

    @Test
    void theDriversRateCountsOnlyWhileDataFlowsAndNotItsLastFrameAlone() {
        Simulation sim = new Simulation(Shapes.grid(2, 1), 1).startAll();
        SimTraffic traffic = new SimTraffic(sim, false);
        int[] second = {0};
        sim.every(1000, () -> {
            // An idle station shows the lowest rate, and so does a frame that was retried.
            int kbps = traffic.transfers.isEmpty() || second[0]++ % 5 == 0 ? 1000 : 12_000;
            LinkEvidence reading = new LinkEvidence.Reception(-70, kbps);
            sim.tell(
                    sim.node("a"),
                    router -> router.linkObserved(new LinkId("a", sim.address("b")), reading, sim.nowMs()));
        });
        sim.run(60_000);
        assertThat(cost(sim, "a", "b")).isEqualTo(1);

        traffic.udp("a", "b", 5);
        sim.run(6000);
        for (int look = 0; look < 20; look++) {
            sim.run(1000);
            assertThat(link(sim, "a", "b").rate()).isEqualTo(Rate.ofBitrate(Rate.Source.DRIVER, 12));
        }
        traffic.transfers.clear();
        sim.run(120_000);
        assertThat(link(sim, "a", "b").rate().mbps()).isEqualTo(12);
    }

    @Test
    void olsrdSeesOurCostAndRaisesItsOwnTowardsUs() {
        Simulation sim = new Simulation(Shapes.ring(4), 1);
        sim.start(
                "a",
                Configs.router(
                        "interface.a.neighbor-rates-mbps=" + sim.address("b") + "=6," + sim.address("d") + "=54"));
        List.of("b", "c", "d").forEach(name -> sim.startOlsrd(name, 5000));
        List<byte[]> unicasts = new ArrayList<>();
        sim.tap = sent -> {
            if (Meshes.isUnicast(sent.bytes())) {
                unicasts.add(sent.bytes());
            }
        };
        sim.run(120_000);

        assertThat(sim.path("a", "b", NextHops::plain)).isEqualTo("a-d-c-b");
        assertThat(sim.path("d", "b", NextHops::plain)).isEqualTo("d-c-b");
        assertThat(sim.path("b", "a", NextHops::plain)).isEqualTo("b-c-d-a");
        assertThat(unicasts).isEmpty();
    }

    @Test
    void aLinkThatCannotBeMeasuredIsALittleDearerThanThoseBesideIt() {
        Simulation sim = new Simulation(Shapes.grid(3, 1), 1).rate("a", "b", 10);
        List.of("a", "b").forEach(name -> sim.start(name, Configs.router()));
        sim.startOlsrd("c", 5000);
        sim.run(120_000);

        assertThat(link(sim, "b", "c").rate().source()).isEqualTo(Rate.Source.ASSUMED);
        assertThat(cost(sim, "b", "c")).isCloseTo(1.25 * cost(sim, "b", "a"), withinPercentage(2));
    }

    @Test
    void theRoundTripIsMeasured() {
        Simulation sim = new Simulation(Shapes.grid(2, 1), 1);
        sim.delayMs = () -> 150;
        sim.startAll().run(10_000);

        assertThat(link(sim, "a", "b").health().roundTrip().smoothedMs()).hasValue(300);
    }

    @Test
    @Tag("system")
    void trainsKeepToTheirBudgetOnSlowLinksAndEndOnFastOnes() {
        Layout cell = new Layout();
        for (int leaf = 0; leaf < 30; leaf++) {
            cell.link("hub", "n" + leaf, 1);
        }
        Simulation slow = new Simulation(cell, 1);
        cell.hearersOf("hub").forEach(leaf -> slow.rate("hub", leaf, 5));
        long[] bytes = {0};
        slow.tap = sent -> {
            boolean train = sent.from().equals("hub") && sent.messages().get(0).type() == Train.TYPE;
            bytes[0] += train ? sent.bytes().length + 28 : 0;
        };
        slow.startAll().run(1_200_000);
        assertThat(slow.node("hub").count(Counter.TRAINS_SENT)).isBetween(14L, 12L + 1200 / 180);
        assertThat(bytes[0]).isLessThan(115_000 + 1200 * 60);

        Simulation fast = new Simulation(cell, 1).startAll();
        fast.run(120_000);
        long early = trains(fast);
        fast.run(900_000);
        assertThat(early).isBetween(30L, 60L);
        assertThat(trains(fast)).isEqualTo(early);
    }
}
