package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** Nodes that all hear each other share the work of finding that one of them has died. */
@Tag("system")
class DeathInACellTest {
    private static Simulation cell(int nodes, double delivery, String... settings) {
        Layout layout = new Layout();
        for (int i = 0; i < nodes; i++) {
            layout.add("n" + i);
            for (int j = 0; j < i; j++) {
                layout.link("n" + i, "n" + j, delivery);
            }
        }
        Simulation sim = new Simulation(layout, 1).startAll(settings);
        sim.run(90_000);
        sim.nodes().forEach(node -> node.events.clear());
        return sim;
    }

    private static long probes(Simulation sim) {
        return sim.nodes().stream()
                .mapToLong(node -> node.count(Counter.PROBES_SENT))
                .sum();
    }

    private static boolean hasLostALink(Simulation sim, String node) {
        return !sim.node(node).events(Event.LinkDown.class).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, etx, 50, 7000", "0.7, etx, 150, 14000", "1, hops, 50, 6000"})
    @Tag("soak")
    void fewProbeADeadNode(double delivery, String metric, int mostProbes, long limitMs) {
        Simulation sim = cell(50, delivery, "metric=" + metric);
        Prefix dead = Prefix.host(sim.address("n20"));
        sim.kill("n20");
        long before = probes(sim);

        long goneMs = sim.msUntil(() -> sim.nodes().stream().noneMatch(node -> node.routes.containsKey(dead)));

        assertThat(probes(sim) - before).isLessThanOrEqualTo(mostProbes);
        assertThat(goneMs).isLessThan(limitMs);
    }

    @Test
    void fewProbeADeadNodeInALossyCell() {
        fewProbeADeadNode(0.85, "etx", 100, 10_000);
    }

    @Test
    void aLinkInUseWaitsForNobody() {
        Simulation sim = cell(20, 1);
        new SimTraffic(sim, true).udp("n19", "n18", 10);
        sim.run(5000);
        sim.kill("n18");

        long ms = sim.msUntil(() -> hasLostALink(sim, "n19"));
        assertThat(ms).isLessThan(600);
    }

    @ParameterizedTest
    @CsvSource({"n0, n1, 7000", "n18, n19, 10000"})
    void oneDeadLinkIsFoundAndTakesNoOtherWithIt(String one, String other, long limitMs) {
        Simulation sim = cell(20, 1);
        sim.layout.link(one, other, 0);

        long ms = sim.msUntil(() -> hasLostALink(sim, one) && hasLostALink(sim, other));
        assertThat(ms).isLessThan(limitMs);
        sim.run(30_000);
        assertThat(sim.hosts()).filteredOn(node -> hasLostALink(sim, node)).containsExactly(one, other);
    }

    @Test
    void anOldVerdictCondemnsNoLink() {
        Simulation sim = cell(20, 1);
        sim.layout.link("n0", "n10", 0);
        sim.run(30_000);
        sim.channel = (from, to, packet) -> {
            boolean muted = from.equals("n10") && to.equals("n5") && !Meshes.isUnicast(packet);
            return muted || sim.layout.delivery(from, to) == 0 ? null : packet;
        };

        sim.run(12_000);

        assertThat(sim.node("n5").events(Event.LinkSuspect.class)).isNotEmpty();
        assertThat(hasLostALink(sim, "n5")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.85, 0.7})
    void nobodyDiesOfLoss(double delivery) {
        Simulation sim = cell(20, delivery);

        sim.run(600_000);

        assertThat(sim.hosts()).noneMatch(node -> hasLostALink(sim, node));
    }
}
