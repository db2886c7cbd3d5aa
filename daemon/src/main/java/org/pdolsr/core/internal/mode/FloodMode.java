package org.pdolsr.core.internal.mode;

import java.util.Set;
import org.pdolsr.core.internal.spf.FloodPaths;
import org.pdolsr.core.internal.spf.LinkState;
import org.pdolsr.core.internal.spf.PathFinder;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.topology.internal.Extent;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.ViewPart;
import org.pdolsr.ip.Address;

/** RFC 3626's way: every node's TCs, MIDs and HNAs reach every other node. */
record FloodMode(LocalNode self) implements TopologyStrategy {
    @Override
    public Topology newTopology(Journal journal) {
        return new Topology(self, journal, Extent.WHOLE_MESH);
    }

    @Override
    public PathFinder newPathFinder(Neighborhood neighborhood, Topology topology) {
        return new FloodPaths(new LinkState(self, neighborhood, topology));
    }

    @Override
    public int tcTtl() {
        return Message.MAX_TTL;
    }

    @Override
    public boolean advertisesEmptyTcs() {
        return false;
    }

    @Override
    public boolean exchangesViews() {
        return false;
    }

    @Override
    public boolean reads(ViewPart part) {
        return false;
    }

    @Override
    public boolean agreesWith(ViewPart part) {
        return false;
    }

    @Override
    public boolean admitsPlainNodes() {
        return true;
    }

    @Override
    public boolean isZoned(Message message) {
        return false;
    }

    @Override
    public boolean hasCompleteDigests() {
        return true;
    }

    @Override
    public void prune(Topology topology, Set<Address> zone, long nowMs) {
        // Every node's TCs reach us, so there is nothing to prune: tuples are replaced or expire.
    }
}
