package org.pdolsr.core;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.pdolsr.config.ConfigException;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Freifunk;

/** The published topologies, for tests. */
final class Published {
    private Published() {}

    /** Skips the test where the mesh is absent. */
    static Layout layout(Freifunk mesh) throws ConfigException {
        assumeTrue(mesh.isPresent(), mesh.absence());
        return mesh.layout();
    }
}
