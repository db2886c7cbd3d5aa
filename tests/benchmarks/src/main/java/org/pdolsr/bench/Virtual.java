package org.pdolsr.bench;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Simulation;

/** Measurements of meshes in virtual time. */
final class Virtual {
    private static final int FRAME_OVERHEAD_BYTES = 14 + 20 + 8;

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

    /** Runs for a time, and counts whole Ethernet frames. */
    static double bytesPerNodeS(Simulation simulation, int spanS) {
        AtomicLong bytes = new AtomicLong();
        simulation.tap = sent -> bytes.addAndGet(FRAME_OVERHEAD_BYTES + sent.bytes().length);
        simulation.run(1000L * spanS);
        return (double) bytes.get() / spanS / simulation.nodes().size();
    }
}
