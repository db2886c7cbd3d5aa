package org.pdolsr.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Function;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;

/** A mesh whose links have been measured, and that is ready for flows. */
public record LoadedMesh(Simulation sim, SimTraffic traffic) {
    public static LoadedMesh of(Layout layout, long seed, String... settings) {
        Simulation sim = new Simulation(layout, seed).startAll(settings);
        LoadedMesh mesh = new LoadedMesh(sim, new SimTraffic(sim, true));
        sim.run(40_000);
        return mesh;
    }

    public NextHops nextHops(String from, String to) {
        return sim.node(from).routes.get(Prefix.host(sim.address(to)));
    }

    /** Allows half a minute for a path to be taken, which must then stay for two. */
    public void assertSettlesOn(String path, Function<NextHops, LinkId> table) {
        String from = path.substring(0, path.indexOf('-'));
        String to = path.substring(path.lastIndexOf('-') + 1);
        sim.run(30_000);
        for (int second = 0; second < 120; second++) {
            assertThat(sim.path(from, to, table)).as("after %d s", second).isEqualTo(path);
            sim.run(1000);
        }
    }

    public long movesInUse() {
        return sim.nodes().stream()
                .flatMap(node -> node.events(Event.NextHopMoved.class).stream())
                .filter(Event.NextHopMoved::inUse)
                .count();
    }
}
