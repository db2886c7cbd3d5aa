package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.wire.NeighborType;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Footprint;
import org.pdolsr.sim.Routes;
import org.pdolsr.sim.SimNode;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** Faults that users of other mesh daemons have met, in virtual time. docs/unattended.md lists them all. */
class FieldFaultsTest {
    @ParameterizedTest
    @ValueSource(ints = {-100, 100, 32768})
    void aRestartWithShiftedNumbersMakesNoStormAndIsSoonBelieved(int shift) {
        Simulation sim = new Simulation(Shapes.grid(4, 3).add("new"), 1).startAll("mobility.back-off=false");
        int[] latest = {0};
        Map<String, Integer> relays = new HashMap<>();
        sim.tap = sent -> sent.messages().forEach(message -> {
            if (message.originator().equals(sim.address("a"))
                    && message.hopCount() == 0
                    && sent.from().equals("a")) {
                latest[0] = message.sequence().value();
            } else if (message.hopCount() > 0) {
                relays.merge(
                        sent.from()
                                + message.originator()
                                + message.sequence()
                                + message.body().hashCode(),
                        1,
                        Integer::sum);
            }
        });
        // Some of the old messages are still on their way afterwards.
        sim.delayMs = () -> sim.random.nextInt(20) == 0 ? sim.random.nextInt(3000) : 1;
        sim.run(120_000);

        relays.clear();
        sim.start("a", Configs.router("mobility.back-off=false"), new Random(2) {
            private boolean first = true;

            @Override
            public int nextInt() {
                int value = first ? latest[0] + shift : super.nextInt();
                first = false;
                return value;
            }
        });
        sim.layout.link("a", "new", 1);
        sim.run(10_000);

        assertThat(sim.path("l", "new", NextHops::plain)).endsWith("a-new");
        assertThat(relays.values()).containsOnly(1);
    }

    @ParameterizedTest
    @CsvSource({"flood, etx", "flood, hops", "hybrid, etx", "cluster, etx"})
    void nobodyElseNoticesAGracefulRestart(String mode, String metric) {
        String[] settings = {"topology.mode=" + mode, "metric=" + metric};
        for (int seed = 0; seed < 5; seed++) {
            Simulation sim = new Simulation(Shapes.grid(7, 1), seed).startAll(settings);
            new SimTraffic(sim, false).udp("a", "g", 5);
            sim.run(30_000);
            Map<Prefix, NextHops> routes = sim.node("d").routes;
            sim.nodes().forEach(node -> node.events.clear());

            sim.pause("d", 15_000);
            sim.run(2000);
            SimNode restarted = sim.start("d", Configs.router(settings));
            sim.tell(restarted, router -> router.resume(sim.nowMs()));
            restarted.routes = routes;
            for (int i = 0; i < 200; i++) {
                sim.run(100);
                assertThat(restarted.routes).isEqualTo(routes);
            }

            assertThat(sim.nodes())
                    .allMatch(node -> node.events(Event.RouteRemoved.class).isEmpty());
            assertThat(sim.nodes())
                    .allMatch(node -> node.events(Event.LinkDown.class).isEmpty());
        }
    }

    @Test
    void aNodeThatDoesNotReturnFromItsRestartIsGivenUp() {
        Simulation sim = new Simulation(Shapes.grid(3, 1), 1).startAll();
        sim.run(30_000);
        sim.pause("c", 10_000);
        sim.run(9000);
        assertThat(Routes.holders(sim, "c")).hasSize(2);
        sim.run(7000);
        assertThat(Routes.holders(sim, "c")).isEmpty();
    }

    @Test
    void twoNodesWithOneAddressAreNamedAndEchoesAreNot() {
        Simulation sim = new Simulation(Shapes.grid(3, 3).chain("a", "one").chain("i", "other"), 3).startAll();
        sim.run(60_000);
        sim.start("e", Configs.router());
        sim.run(120_000);
        assertThat(sim.nodes())
                .allMatch(node -> node.events(Event.SharedAddress.class).isEmpty());

        sim.start("other", Configs.router("main-address=" + sim.address("one")));
        sim.run(60_000);

        assertThat(sim.node("one").events(Event.SharedAddress.class))
                .contains(new Event.SharedAddress(sim.address("one")));
        assertThat(sim.path("a", "h", NextHops::plain)).endsWith("h");
        assertThat(sim.path("c", "g", NextHops::plain)).endsWith("g");
    }

    @Test
    @Tag("system")
    void aLossyCellCostsLessThanTwiceACleanOneAndNoMoreMemoryAsTimeGoesOn() {
        long[] bytes = new long[2];
        for (int lossy = 0; lossy < 2; lossy++) {
            Layout cell = new Layout();
            for (int i = 0; i < 25 * 25; i++) {
                if (i / 25 < i % 25) {
                    cell.link("n" + i / 25, "n" + i % 25, 1 - 0.3 * lossy);
                }
            }
            Simulation sim = new Simulation(cell, 4).startAll();
            int longestDelayMs = 1 + 50 * lossy;
            sim.delayMs = () -> 1 + sim.random.nextInt(longestDelayMs);
            sim.run(120_000);
            int objects = Footprint.objectsOf(sim.node("n0").router);
            int run = lossy;
            sim.tap = sent -> bytes[run] += sent.bytes().length + 42;
            sim.run(240_000);
            assertThat(Footprint.objectsOf(sim.node("n0").router)).isLessThan(objects * 5 / 4);
        }
        assertThat(bytes[1]).isLessThan(2 * bytes[0]);
    }

    @Test
    void inventedLeavesStopAtTheNodeLimit() {
        Bench bench = new Bench("metric=hops", "limits.nodes=5");
        bench.befriend("10.0.0.2", NeighborType.SYM_NEIGH);
        bench.hear("10.0.0.2", bench.tc("10.0.0.2", 1, "10.0.9.9"));
        Stream<String> invented = IntStream.range(1, 60).mapToObj(i -> "10.0.1." + i);
        bench.hear(
                "10.0.0.2",
                bench.tc(
                        "10.0.0.2",
                        2,
                        Stream.concat(invented, Stream.of("10.0.9.9")).toArray(String[]::new)));

        assertThat(bench.routed()).hasSize(5).contains("10.0.0.2", "10.0.9.9");
        assertThat(bench.count(Counter.REFUSED_AT_LIMIT)).isPositive();
    }
}
