package org.pdolsr.core.internal.mode;

import org.pdolsr.core.internal.spf.HybridPaths;
import org.pdolsr.core.internal.spf.PathFinder;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.core.wire.ViewPart;

/** Link state within {@code topology.range} hops, and the neighbours' shortest-path trees beyond. */
record HybridMode(LocalNode self) implements ViewMode {
    @Override
    public PathFinder newPathFinder(Neighborhood neighborhood, Topology topology) {
        return new HybridPaths(self, neighborhood, topology);
    }

    @Override
    public int tcTtl() {
        return self.config().mode().range();
    }

    /** On fixed timers news takes seconds anyway, and the views repeat all that the edge of the zone has to say. */
    @Override
    public boolean isFrugal() {
        return !self.config().mobility().enabled();
    }

    @Override
    public boolean reads(ViewPart part) {
        return part.mode() == TopologyMode.HYBRID;
    }

    @Override
    public boolean agreesWith(ViewPart part) {
        return reads(part) && part.range() == self.config().mode().range();
    }
}
