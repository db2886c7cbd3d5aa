package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.ConfigException;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.wire.Message;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Freifunk;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;
import org.pdolsr.sim.Weather;

/** Ways in which backing off and synchronising by digest could be slower or louder than plain flooding. */
class FloodingFaultsTest {
    private static final Prefix LAN = Prefix.parse("192.168.1.0/24");
    private static final Prefix DEFAULT_ROUTE = Prefix.parse("0.0.0.0/0");

    private static Simulation atRest(Layout layout, long seed, String... settings) {
        Simulation sim = new Simulation(layout, seed).startAll(settings);
        sim.run(150_000);
        return sim;
    }

    private static void announce(Simulation sim, String name, Prefix... networks) {
        RouterConfig config = sim.node(name).router.state().self().config().announcing(List.of(networks));
        sim.tell(sim.node(name), router -> router.reconfigure(config, sim.nowMs()));
    }

    private static long total(Simulation sim, Counter counter) {
        return sim.nodes().stream().mapToLong(node -> node.count(counter)).sum();
    }

    @ParameterizedTest
    @CsvSource({"flood, 7", "flood, 20", "hybrid, 20", "cluster, 20"})
    void whatChangedDuringASplitSpreadsLikeAFlood(String mode, int nodes) {
        Simulation sim = atRest(Shapes.grid(nodes, 1), 1, "topology.mode=" + mode);
        String last = sim.layout.nodes().get(nodes - 1);
        announce(sim, "a", DEFAULT_ROUTE);
        announce(sim, last, DEFAULT_ROUTE);
        sim.run(30_000);
        sim.layout.link("b", "c", 0);
        sim.run(10_000);
        announce(sim, "a", LAN);
        sim.run(60_000);

        sim.layout.link("b", "c", 1);
        sim.msUntil(() -> sim.node("c").routes.containsKey(Prefix.host(sim.address("b"))));

        assertThat(sim.msUntil(() -> sim.hops(last, LAN, NextHops::plain).contains("a")
                        && sim.hops("a", DEFAULT_ROUTE, NextHops::plain).contains(last)))
                .isLessThan(100L * nodes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flood", "hybrid", "cluster"})
    void aNewcomerLearnsTheMeshThoughNoUnicastGetsThrough(String mode) {
        Simulation sim = new Simulation(Shapes.grid(7, 1).add("new"), 1);
        sim.channel = (from, to, packet) -> Meshes.isUnicast(packet) ? null : packet;
        sim.startAll("topology.mode=" + mode).run(500_000);

        sim.layout.link("g", "new", 1);

        assertThat(sim.msUntil(() -> sim.path("new", "a", NextHops::plain).endsWith("a")))
                .isLessThan(3000);
    }

    @Test
    void perfectLinksCarryNoRetransmission() {
        Simulation sim = atRest(Shapes.lattice(19), 1);
        long before = total(sim, Counter.ROUNDS_RETRANSMITTED) + total(sim, Counter.SUMMARIES_SENT);

        announce(sim, "a", LAN);
        sim.run(330_000);

        assertThat(total(sim, Counter.ROUNDS_RETRANSMITTED) + total(sim, Counter.SUMMARIES_SENT))
                .isEqualTo(before);
    }

    @Test
    void lostRoundsAreMadeUpForWithoutSummaries() {
        Simulation sim = atRest(Meshes.lossy(30, 1), 1);
        long summaries = total(sim, Counter.SUMMARIES_SENT);
        long retransmitted = total(sim, Counter.ROUNDS_RETRANSMITTED);

        sim.run(330_000);

        assertThat(total(sim, Counter.ROUNDS_RETRANSMITTED) - retransmitted).isGreaterThan(20);
        assertThat(total(sim, Counter.SUMMARIES_SENT) - summaries).isLessThan(5);
    }

    @Test
    void aLateCopyOfAnOlderRoundBringsBackNoWithdrawnPrefix() {
        Simulation sim = atRest(Shapes.grid(2, 1), 1);
        List<byte[]> late = new ArrayList<>();
        sim.channel = (from, to, packet) -> from.equals("a") && late.add(packet) ? null : packet;
        announce(sim, "a", LAN);
        sim.run(100);
        sim.channel = (from, to, packet) -> packet;
        announce(sim, "a");
        sim.run(1000);

        late.forEach(packet ->
                sim.tell(sim.node("b"), router -> router.receive("b", sim.address("a"), packet, sim.nowMs())));
        sim.run(500);

        assertThat(late).isNotEmpty();
        assertThat(sim.node("b").routes).doesNotContainKey(LAN);
    }

    @Test
    @Tag("soak")
    void lossMakesNoNodeOfLeipzigRepeatItsTcs() throws ConfigException {
        Simulation sim = new Simulation(Published.layout(Freifunk.LEIPZIG), 1);
        sim.keepsEvents = false;
        List<Message> tcs = new ArrayList<>();
        sim.startAll().run(80_000);

        sim.tap = sent -> sent.messages().stream()
                .filter(message -> message.type() == 202 && message.hopCount() == 0 && message.ttl() > 1)
                .forEach(tcs::add);
        sim.run(40_000);

        // On fixed timers each node would send nine.
        assertThat(tcs).hasSizeLessThan(sim.nodes().size());
    }

    @Test
    @Tag("soak")
    void aLossyCellSendsLessThanTwiceWhatAPerfectOneDoes() {
        assertThat(bytesInACell(0.85)).isLessThan(2 * bytesInACell(1));
    }

    private static double bytesInACell(double delivery) {
        Simulation sim = new Simulation(Meshes.cell(50, delivery), 1);
        sim.keepsEvents = false;
        new SimTraffic(sim.startAll(), true).controlMbps = 1;
        sim.run(120_000);
        return sim.bytesPerNodeS(100);
    }

    @Test
    @Tag("soak")
    void faintLinksMakeHybridModeNoLouderThanFloodMode() {
        assertThat(bytesAmongFaintLinks("hybrid")).isLessThanOrEqualTo(bytesAmongFaintLinks("flood"));
    }

    private static double bytesAmongFaintLinks(String mode) {
        Simulation sim = Weather.FAINT.over(Meshes.lossy(100, 1), 1).startAll("topology.mode=" + mode);
        sim.run(120_000);
        return sim.bytesPerNodeS(330);
    }
}
