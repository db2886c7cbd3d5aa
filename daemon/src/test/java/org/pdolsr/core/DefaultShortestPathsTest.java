package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.Routes;
import org.pdolsr.sim.Simulation;

/** Shortest paths on default settings, where a node with nothing new to say backs off. */
class DefaultShortestPathsTest {
    /** 64 TC intervals, and one more for the timer that ends the pause. */
    private static final long LONGEST_PAUSE_MS = 65 * 5000;

    /** A link's quality is a mean over its last HELLOs. */
    private static final long SETTLING_MS = 50_000;

    private static List<Layout.Direction> shuffledLinks(Layout layout, Random random) {
        List<Layout.Direction> links = new ArrayList<>(layout.deliveries().keySet());
        links.sort(Comparator.comparing(Layout.Direction::toString));
        Collections.shuffle(links, random);
        return links;
    }

    @ParameterizedTest
    @ValueSource(strings = {"flood", "hybrid", "cluster"})
    void perfectLinksGiveTheFewestHopsAsTheyFailAndReturn(String mode) {
        Random random = new Random(1);
        Layout layout = Meshes.unitDisc(16, 4, random);
        Simulation sim = new Simulation(layout, 1).startAll("topology.mode=" + mode);
        sim.run(150_000);
        assertThat(Routes.shortestPercent(sim)).isEqualTo(100);

        List<Layout.Direction> failing = shuffledLinks(layout, random).subList(0, 5);
        failing.forEach(link -> layout.link(link.from(), link.to(), 0));
        sim.run(10_000);
        assertThat(Routes.shortestPercent(sim)).as("after the failures").isEqualTo(100);

        failing.forEach(link -> layout.link(link.from(), link.to(), 1));
        // A link's cost is high at first. The last steps of its fall are small, and wait for the next round.
        sim.run(SETTLING_MS + LONGEST_PAUSE_MS);
        assertThat(Routes.shortestPercent(sim)).as("after their return").isEqualTo(100);
    }

    /**
     * A cost that changes by less than 30 % waits for the next round. Until then a chosen path may be that much dearer
     * than it seems, and the best one that much cheaper. Cluster mode rounds costs, and promises neither.
     */
    @ParameterizedTest
    @CsvSource({"flood, 1", "hybrid, 3"})
    void changedCostsGiveGoodPathsSoonAndNearlyTheShortestAfterOnePause(String mode, long seed) {
        Random random = new Random(seed);
        Layout layout = Meshes.unitDisc(16, 4, random);
        Simulation sim = new Simulation(layout, seed);
        sim.channel = apparentLoss(layout);
        sim.startAll("topology.mode=" + mode).run(150_000);

        for (Layout.Direction link : shuffledLinks(layout, random).subList(0, 26)) {
            layout.direction(
                    link.from(), link.to(), List.of(0.25, 0.5, 0.5, 1.0).get(random.nextInt(4)));
        }
        sim.run(SETTLING_MS);
        assertThat(worstStretch(sim)).isLessThanOrEqualTo(1.7);
        sim.run(LONGEST_PAUSE_MS);
        assertThat(worstStretch(sim)).isLessThanOrEqualTo(1.05);
    }

    /** A channel's numbering holds for one delivery, so a link whose delivery changes gets a new one. */
    private static Simulation.Channel apparentLoss(Layout layout) {
        Map<Double, Simulation.Channel> channels = new HashMap<>();
        return (from, to, packet) -> channels.computeIfAbsent(
                        layout.delivery(from, to), unused -> Meshes.steadyApparentLoss(layout))
                .carry(from, to, packet);
    }

    /** The greatest ratio of what a packet's whole path costs to the least that it could, by Bellman and Ford. */
    private static double worstStretch(Simulation sim) {
        Map<Layout.Direction, Long> costs = new HashMap<>();
        sim.layout.deliveries().keySet().forEach(link -> costs.put(link, etx(sim, link)));
        double worst = 0;
        for (String to : sim.hosts()) {
            Map<String, Long> least = new HashMap<>(Map.of(to, 0L));
            for (int pass = 1; pass < sim.hosts().size(); pass++) {
                costs.forEach((link, cost) -> {
                    if (least.containsKey(link.to())) {
                        least.merge(link.from(), cost + least.get(link.to()), Math::min);
                    }
                });
            }
            least.remove(to);
            for (String from : least.keySet()) {
                List<String> hops = sim.hops(from, Prefix.host(sim.address(to)), NextHops::plain);
                assertThat(hops).endsWith(to);
                double cost = 0;
                for (int i = 1; i < hops.size(); i++) {
                    cost += costs.get(new Layout.Direction(hops.get(i - 1), hops.get(i)));
                }
                worst = Math.max(worst, cost / least.get(from));
            }
        }
        return worst;
    }

    /** By what the node measures now, whatever it has advertised. */
    private static long etx(Simulation sim, Layout.Direction link) {
        LinkId id = new LinkId(link.from(), sim.address(link.to()));
        LinkQuality quality =
                sim.node(link.from()).router.state().neighborhood().find(id).quality();
        return 1024L * 255 * 255 / (quality.lq() * quality.nlq());
    }
}
