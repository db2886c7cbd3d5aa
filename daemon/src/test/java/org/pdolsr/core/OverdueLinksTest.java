package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.Routes;
import org.pdolsr.sim.SimNode;
import org.pdolsr.sim.Simulation;

/** Routes under {@code hops}, in the seconds between a missed HELLO and the end of its link. */
class OverdueLinksTest {
    /** A link that was cut this long ago is overdue, and its last HELLO is still valid. */
    private static final long OVERDUE_MS = 3600;

    private static Simulation settled(Layout layout, long seed, TopologyMode mode) {
        Simulation sim =
                new Simulation(layout, seed).startAll("metric=hops", "mobility.enabled=false", "topology.mode=" + mode);
        sim.run(60_000);
        assertThat(Routes.broken(sim, 1)).isEmpty();
        return sim;
    }

    private static void awaitOverdue(Simulation sim) {
        sim.run(OVERDUE_MS);
        assertThat(sim.nodes())
                .allMatch(node -> node.events(Event.LinkDown.class).isEmpty());
    }

    @ParameterizedTest
    @EnumSource
    void anEqualPathTakesOver(TopologyMode mode) {
        Simulation sim = settled(Shapes.ring(4), 1, mode);
        assertThat(sim.path("a", "c", NextHops::plain)).isEqualTo("a-b-c");

        sim.layout.link("a", "b", 0);
        awaitOverdue(sim);

        assertThat(sim.path("a", "c", NextHops::udp)).isEqualTo("a-d-c");
    }

    @ParameterizedTest
    @EnumSource
    void soDoesANeighborThatIsNoFartherUntilTheLinkIsHeardAgain(TopologyMode mode) {
        Simulation sim =
                settled(new Layout().chain("a", "b", "c", "d", "e", "f", "g").chain("a", "c"), 1, mode);

        sim.layout.link("b", "c", 0);
        awaitOverdue(sim);
        assertThat(sim.path("b", "c", NextHops::plain)).isEqualTo("b-a-c");
        assertThat(sim.path("b", "g", NextHops::tcp)).isEqualTo("b-a-c-d-e-f-g");

        sim.layout.link("b", "c", 1);
        sim.run(10_000);
        assertThat(sim.path("b", "g", NextHops::tcp)).isEqualTo("b-c-d-e-f-g");
    }

    @ParameterizedTest
    @EnumSource
    void twoNeighborsOfASilentNodeDoNotTurnToEachOther(TopologyMode mode) {
        Simulation sim = settled(Shapes.ring(3), 1, mode);

        sim.layout.link("a", "c", 0).link("b", "c", 0);
        awaitOverdue(sim);

        assertThat(sim.path("b", "c", NextHops::plain)).isEqualTo("b-a-c");
    }

    @ParameterizedTest
    @CsvSource({"FLOOD, 1", "FLOOD, 2", "HYBRID, 3", "HYBRID, 4", "CLUSTER, 5", "CLUSTER, 6"})
    void detoursRoundManyLinksAtOnceFormNoLoop(TopologyMode mode, int seed) {
        Simulation sim = settled(Meshes.unitDisc(30, 8, new Random(seed)), seed, mode);
        sim.layout.deliveries().keySet().stream()
                .filter(link -> sim.random.nextInt(8) == 0)
                .forEach(link -> sim.layout.link(link.from(), link.to(), 0));
        int brokenAtFirst = Routes.broken(sim, 1).size();

        awaitOverdue(sim);

        assertThat(Routes.broken(sim, 1)).hasSizeLessThan(brokenAtFirst * 3 / 4);
        for (SimNode from : sim.nodes()) {
            for (SimNode to : sim.nodes()) {
                List<String> hops = sim.hops(from.name, Prefix.host(to.address()), NextHops::plain);
                assertThat(hops).doesNotHaveDuplicates().endsWith(to.name);
            }
        }
    }
}
