package org.pdolsr.core.wire;

import java.util.Locale;

/** How nodes learn of the mesh beyond their neighbours. All nodes of a mesh must use the same one. */
public enum TopologyMode {
    /** Every node's links reach every other, as RFC 3626 has it. */
    FLOOD,
    /** Links travel a few hops. Beyond those, neighbours tell each other their shortest-path trees. */
    HYBRID,
    /** Nothing is relayed. Neighbours tell each other the whole mesh, in clusters that grow with distance. */
    CLUSTER;

    /** Its name as a value of the {@code topology.mode} setting. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
