package org.pdolsr.bench;

import java.io.IOException;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Simulation;

/** Measurements of meshes in virtual time. */
final class Virtual {
    private Virtual() {}

    static Simulation start(Layout layout, long seed, String... settings) {
        Simulation simulation = new Simulation(layout, seed);
        simulation.keepsEvents = false;
        return simulation.startAll(settings);
    }

    /** Runs until every node has a route to every other. */
    static void awaitAllRouted(Simulation simulation) throws IOException {
        int others = simulation.nodes().size() - 1;
        for (int seconds = 0; simulation.nodes().stream().anyMatch(node -> node.routes.size() < others); seconds++) {
            if (seconds > 1000) {
                throw new IOException("a mesh of " + (others + 1) + " nodes never routed every pair");
            }
            simulation.run(1000);
        }
    }
}
