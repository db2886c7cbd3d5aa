package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.SimNode;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

class MeshTest {
    private static void assertAllRouted(Simulation sim) {
        for (SimNode from : sim.nodes()) {
            for (SimNode to : sim.nodes()) {
                assertThat(sim.hops(from.name, Prefix.host(to.address()), NextHops::plain))
                        .endsWith(to.name);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"etx, true, 2", "etx-eth, true, 2", "hops, true, 2", "etx, false, 2", "hops, false, 0", "hops, false, 1"
    })
    void theLatticeRoutesEveryPair(String metric, boolean triggered, int redundancy) {
        Simulation sim = new Simulation(Shapes.lattice(37), 1)
                .startAll("metric=" + metric, "mobility.enabled=" + triggered, "olsr.tc-redundancy=" + redundancy);
        sim.run(triggered ? 8000 : 30_000);
        assertAllRouted(sim);
    }

    @Test
    void mprsRelayFarFewerMessagesThanFloodingWould() {
        Simulation sim = new Simulation(Shapes.lattice(37), 1).startAll("metric=hops", "mobility.injection=false");
        sim.run(10_000);
        long before = sim.nodes().stream()
                .mapToLong(node -> node.count(Counter.MESSAGES_RELAYED))
                .sum();
        AtomicLong tcs = new AtomicLong();
        sim.tap = sent -> tcs.addAndGet(sent.messages().stream()
                .filter(m -> m.type() == 2 && m.hopCount() == 0)
                .count());
        sim.run(60_000);
        long relayed = sim.nodes().stream()
                        .mapToLong(node -> node.count(Counter.MESSAGES_RELAYED))
                        .sum()
                - before;
        assertThat((double) relayed / tcs.get()).isBetween(8.0, 0.6 * 36);
    }

    @Test
    void nodesWithSeveralInterfacesJoinTheirSegments() {
        Layout layout =
                new Layout().chain("a", "b").chain("b/1", "c").chain("c/1", "d").chain("c/2", "d/1");
        Simulation sim = new Simulation(layout, 1).startAll();
        sim.run(10_000);
        for (String target : List.of("d", "d/1")) {
            assertThat(sim.path("a", target, NextHops::plain)).isEqualTo("a-b-c-d");
        }
        assertThat(sim.path("a", "c/2", NextHops::plain)).isEqualTo("a-b-c");
        assertThat(sim.path("d", "b", NextHops::plain)).isEqualTo("d-c-b");

        sim.tell(sim.node("c"), router -> router.interfaceDown("c/1"));
        sim.run(20_000);
        assertThat(sim.node("d")
                        .routes
                        .get(Prefix.host(sim.address("a")))
                        .plain()
                        .remote())
                .isEqualTo(sim.address("c/2"));
    }

    @Test
    void aOneWayLinkCarriesNoRoute() {
        Simulation sim = new Simulation(Shapes.ring(4).direction("b", "a", 0), 1).startAll();
        sim.run(10_000);
        assertThat(sim.path("a", "b", NextHops::plain)).isEqualTo("a-d-c-b");
    }

    @Test
    void twoGoodLinksBeatOneBadOne() {
        Simulation sim = new Simulation(Shapes.ring(3).link("a", "b", 0.4), 1).startAll();
        sim.run(120_000);
        assertThat(sim.path("a", "b", NextHops::plain)).isEqualTo("a-c-b");
    }

    @ParameterizedTest
    @CsvSource({"etx, 22000", "hops, 9000"})
    void theMeshRoutesRoundADeadNodeAndTakesItBack(String metric, long noticeMs) {
        Simulation sim = new Simulation(Shapes.ring(7), 1).startAll("metric=" + metric);
        sim.run(10_000);
        sim.kill("b");
        sim.run(noticeMs);
        assertThat(sim.path("a", "c", NextHops::plain)).isEqualTo("a-g-f-e-d-c");
        assertThat(sim.node("e").routes).doesNotContainKey(Prefix.host(sim.address("b")));
        sim.start("b", Configs.router("metric=" + metric));
        sim.run(10_000);
        assertAllRouted(sim);
    }

    @Test
    void aFarewellReroutesWithinASecond() {
        Simulation sim = new Simulation(Shapes.ring(7), 1).startAll();
        sim.run(30_000);
        sim.stopGracefully("b");
        sim.run(1000);
        assertThat(sim.path("g", "c", NextHops::plain)).isEqualTo("g-f-e-d-c");
    }

    @Test
    void aReloadAnnouncesAndWithdrawsPrefixes() {
        Simulation sim = new Simulation(Shapes.grid(4, 1), 1).startAll();
        sim.start("d", Configs.router("announce=192.168.1.0/24"));
        sim.run(10_000);
        assertThat(sim.node("a").routeTo("192.168.1.0/24")).isNotNull();
        sim.tell(sim.node("d"), router -> router.reconfigure(Configs.router("announce=192.168.2.0/24"), sim.nowMs()));
        sim.run(3000);
        assertThat(sim.node("a").routeTo("192.168.1.0/24")).isNull();
        assertThat(sim.node("a").routeTo("192.168.2.0/24")).isNotNull();
    }

    @Test
    void sequenceNumbersWrapWithoutALostRouteOrADipInQuality() {
        Simulation sim =
                new Simulation(Shapes.grid(3, 1), 1).startAll("olsr.hello-interval=0.1", "olsr.tc-interval=0.1");
        AtomicLong wraps = new AtomicLong();
        sim.tap = sent -> wraps.addAndGet(sent.bytes()[2] == 0 && sent.bytes()[3] == 0 ? 1 : 0);
        sim.run(5000);
        long calculations = sim.node("a").count(Counter.ROUTE_COMPUTATIONS);
        sim.run(6_000_000);
        assertThat(wraps.get()).isGreaterThanOrEqualTo(3);
        assertThat(sim.node("a").count(Counter.ROUTE_COMPUTATIONS)).isEqualTo(calculations);
        assertAllRouted(sim);
    }

    @ParameterizedTest
    @CsvSource({"etx, 1280", "hops, 576"})
    void longMessagesAreSplitAtTheMtuAndNothingFlaps(String metric, int mtuBytes) {
        Layout star = new Layout();
        IntStream.range(0, 160).forEach(i -> star.chain("hub", "n" + i));
        String prefixes = IntStream.range(0, 300)
                .mapToObj(i -> "172.16." + i / 2 + "." + i % 2 * 128 + "/25")
                .collect(Collectors.joining(","));
        Simulation sim = new Simulation(star, 1);
        sim.mtuBytes = mtuBytes;
        AtomicInteger longest = new AtomicInteger();
        sim.tap = sent -> longest.accumulateAndGet(sent.bytes().length, Math::max);
        sim.startAll("metric=" + metric, "olsr.tc-interval=10");
        sim.start("hub", Configs.router("metric=" + metric, "announce=" + prefixes));
        new SimTraffic(sim, true);
        sim.run(25_000);
        assertThat(longest.get()).isBetween(mtuBytes - 100, mtuBytes - 28);
        for (SimNode node : sim.nodes()) {
            assertThat(node.routes).hasSize(node.name.equals("hub") ? 160 : 460);
            assertThat(node.events(Event.RouteRemoved.class)).isEmpty();
        }
    }

    @Test
    void theSameSeedGivesTheSameRun() {
        Supplier<List<String>> run = () -> {
            Simulation sim = new Simulation(Shapes.lattice(19).lose(0.2), 5).startAll();
            List<String> packets = new ArrayList<>();
            sim.tap = sent -> packets.add(HexFormat.of().formatHex(sent.bytes()));
            new SimTraffic(sim, true).udp("a", "s", 100);
            sim.run(20_000);
            return packets;
        };
        assertThat(run.get()).hasSizeGreaterThan(500).isEqualTo(run.get());
    }
}
