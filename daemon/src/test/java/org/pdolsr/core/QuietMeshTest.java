package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.NeighborType;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.SimNode;
import org.pdolsr.sim.Simulation;

/** Rounds that are minutes apart, and the injection that makes that safe. */
class QuietMeshTest {
    private static final long LONG_AT_REST_MS = 500_000;

    private static Simulation atRest(Layout layout, long seed, String... settings) {
        Simulation sim = new Simulation(layout, seed).startAll(settings);
        sim.run(LONG_AT_REST_MS);
        return sim;
    }

    /** Own TCs, in the next two minutes. */
    private static long tcsOf(Simulation sim, String name) {
        AtomicLong tcs = new AtomicLong();
        sim.tap = sent -> tcs.addAndGet(sent.messages().stream()
                .filter(message -> message.type() == 202
                        && message.hopCount() == 0
                        && message.ttl() > 1
                        && message.originator().equals(sim.address(name)))
                .count());
        sim.run(120_000);
        return tcs.get();
    }

    @ParameterizedTest
    @CsvSource({"1, etx", "2, etx", "3, etx-eth", "4, hops"})
    void aNewcomerAndTheFarEndReachEachOtherWithinASecond(long seed, String metric) {
        Simulation sim = atRest(Shapes.grid(7, 1).add("new"), seed, "metric=" + metric);
        sim.layout.link("g", "new", 1);
        sim.run(800);
        assertThat(sim.path("new", "a", NextHops::plain)).isEqualTo("new-g-f-e-d-c-b-a");
        assertThat(sim.path("a", "new", NextHops::plain)).endsWith("g-new");
    }

    @Test
    void injectedMessagesKeepTheirNumbersAndAgeAndGoNoFurther() {
        Simulation sim = new Simulation(Shapes.grid(3, 1).add("new"), 1).startAll();
        Map<SequenceNumber, Long> floodedUntilMs = new HashMap<>();
        List<Message> injected = new ArrayList<>();
        Predicate<Message> tcOfA =
                message -> message.type() == 202 && message.originator().equals(sim.address("a"));
        sim.tap = sent -> sent.messages().stream().filter(tcOfA).forEach(tc -> {
            assertThat(sent.from()).isNotEqualTo("new");
            if (sent.from().equals("a")) {
                floodedUntilMs.putIfAbsent(
                        tc.sequence(), sim.nowMs() + tc.vtime().durationMs());
            } else if (tc.ttl() == 1) {
                injected.add(tc);
                assertThat(floodedUntilMs.get(tc.sequence())
                                - sim.nowMs()
                                - tc.vtime().durationMs())
                        .isBetween(-1000L, 64_000L);
            }
        });
        sim.run(200_000);
        injected.clear();
        sim.layout.link("c", "new", 1);
        sim.run(5000);
        assertThat(injected).hasSize(1);
        sim.run(10_000);
        assertThat(sim.node("c").router.state().neighborhood().links())
                .allMatch(link -> link.quality().equals(LinkQuality.PERFECT));
    }

    @Test
    void aNewcomerAlsoLearnsOfNodesThatSendNoRounds() {
        Simulation sim = new Simulation(Shapes.grid(3, 1).add("new"), 1).startAll("olsr.tc-interval=60");
        sim.start("a", Configs.router("olsr.tc-interval=60", "mobility.enabled=false", "announce=192.168.1.0/24"));
        sim.run(200_000);
        sim.layout.link("c", "new", 1);
        sim.run(800);
        assertThat(sim.node("new").routeTo("192.168.1.0/24")).isNotNull();
    }

    @Test
    void twoQuietMeshesMergeWithinSeconds() {
        Simulation sim = atRest(Shapes.grid(12, 1).link("f", "g", 0), 1);
        sim.layout.link("f", "g", 1);
        sim.run(3000);
        assertThat(sim.nodes()).allMatch(node -> node.routes.size() == 11);
    }

    @ParameterizedTest
    @ValueSource(strings = {"etx", "hops"})
    void anHourAtRestLosesNoRoute(String metric) {
        Simulation sim =
                atRest(Shapes.lattice(7).chain("g", "h/1").add("h"), 1, "metric=" + metric, "announce=0.0.0.0/0");
        sim.nodes().forEach(node -> node.events.clear());
        sim.run(3_600_000);
        assertThat(sim.nodes()).allMatch(node -> node.events.isEmpty() && node.routes.size() >= 7);
    }

    @Test
    void theMeshIsQuietOnlyWhileEveryNodeCanAskForWhatItMissed() {
        Simulation sim = atRest(Shapes.grid(5, 1), 1);
        assertThat(tcsOf(sim, "a")).isLessThanOrEqualTo(1);

        sim.start("e", Configs.router("mobility.enabled=false"));
        sim.run(35_000);
        assertThat(sim.node("e").routes).hasSize(4);
        assertThat(tcsOf(sim, "a")).isGreaterThanOrEqualTo(24);

        sim.kill("e");
        sim.run(150_000);
        assertThat(tcsOf(sim, "a")).isLessThanOrEqualTo(1);
    }

    @Test
    void anUpdateThatNoFloodDeliversHealsWithinSeconds() {
        Simulation sim = atRest(Shapes.grid(4, 1), 1, "announce=192.168.1.0/24");
        sim.start("a", Configs.router("announce=192.168.7.0/24"));
        sim.run(LONG_AT_REST_MS);
        sim.channel = (from, to, packet) -> {
            Simulation.Sent sent = new Simulation.Sent(from, packet);
            List<Message> kept = sent.messages().stream()
                    .filter(message -> !to.equals("d") || message.ttl() == 1)
                    .toList();
            return kept.isEmpty()
                    ? null
                    : new Packet(new SequenceNumber(ByteBuffer.wrap(packet).getShort(2)), kept).encode();
        };
        sim.tell(sim.node("a"), router -> router.reconfigure(Configs.router("announce=192.168.8.0/24"), sim.nowMs()));
        sim.run(10_000);
        assertThat(sim.node("d").routeTo("192.168.8.0/24")).isNotNull();
        assertThat(sim.node("d").routeTo("192.168.7.0/24")).isNull();
    }

    /** The new run's version is above the old one for some seeds, and below it for others. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void whatANodeSaidBeforeItCrashedDoesNotOutliveItsRestart(long seed) {
        Simulation sim = new Simulation(Shapes.grid(4, 1).add("new"), seed).startAll();
        sim.start("a", Configs.router("announce=192.168.7.0/24"));
        sim.run(LONG_AT_REST_MS);
        sim.start("a", Configs.router("announce=192.168.8.0/24"));
        sim.run(15_000);
        sim.layout.link("d", "new", 1);
        sim.run(1000);
        for (String name : List.of("d", "new")) {
            assertThat(sim.node(name).routeTo("192.168.8.0/24")).isNotNull();
            assertThat(sim.node(name).routeTo("192.168.7.0/24")).isNull();
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void afterChurnRestartsAndLossAllAgreeAgain(long seed) {
        Random random = new Random(seed);
        Simulation sim = new Simulation(Shapes.lattice(19), seed).startAll();
        List<Layout.Direction> links = List.copyOf(sim.layout.deliveries().keySet());
        for (int step = 0; step < 40; step++) {
            Layout.Direction link = links.get(random.nextInt(links.size()));
            sim.layout.link(link.from(), link.to(), random.nextInt(3) * 0.35);
            if (step % 5 == 0) {
                sim.start(link.from(), Configs.router("announce=192.168." + step + ".0/24"));
            }
            sim.run(random.nextInt(6000));
        }
        links.forEach(link ->
                sim.layout.link(link.from(), link.to(), sim.layout.delivery(link.from(), link.to()) > 0 ? 1 : 0));
        sim.run(30_000);
        for (SimNode from : sim.nodes()) {
            Set<Prefix> expected = new HashSet<>();
            for (String to : sim.layout.hopsFrom(from.name, 1).keySet()) {
                if (!to.equals(from.name)) {
                    expected.add(Prefix.host(sim.address(to)));
                    expected.addAll(sim.node(to).router.state().self().config().announce());
                    assertThat(sim.path(from.name, to, NextHops::plain)).endsWith(to);
                }
            }
            assertThat(from.routes.keySet()).isEqualTo(expected);
        }
    }

    @Test
    void requestsAreAnsweredWithinABudgetAndUnaskedInjectionsIgnored() {
        Bench bench = new Bench();
        bench.befriend("10.0.0.2", NeighborType.SYM_NEIGH);
        bench.deliver(
                "10.0.0.2",
                bench.message("10.0.0.2", 1, 100, new Mobility.Injection(false)),
                bench.hna("10.0.0.2", "192.168.1.0/24"));
        for (int i = 0; i < 1000; i++) {
            bench.deliver("10.0.0.2", bench.message("10.0.0.2", 1, 100, new Mobility.Summary(false, List.of(0))));
            bench.run(10);
        }
        assertThat(bench.own(Mobility.Injection.class)).hasSizeBetween(20, 45);
        assertThat(bench.routed()).containsExactly("10.0.0.2");
    }
}
