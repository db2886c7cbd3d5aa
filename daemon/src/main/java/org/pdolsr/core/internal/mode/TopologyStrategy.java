package org.pdolsr.core.internal.mode;

import java.util.Set;
import org.pdolsr.core.internal.spf.PathFinder;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.ViewPart;
import org.pdolsr.ip.Address;

/** How a node learns of the mesh beyond its neighbours, and what it tells the mesh in turn. */
public sealed interface TopologyStrategy permits FloodMode, ViewMode {
    /** The strategy for a node's settings. The mode is fixed at the start, but a reload may change its range. */
    static TopologyStrategy of(LocalNode self) {
        return switch (self.config().mode().kind()) {
            case FLOOD -> new FloodMode(self);
            case HYBRID -> new HybridMode(self);
            case CLUSTER -> new ClusterMode(self);
        };
    }

    /** Makes the tables that hold what other nodes say. */
    Topology newTopology(Journal journal);

    PathFinder newPathFinder(Neighborhood neighborhood, Topology topology);

    /** The TTL of our TCs and of the rest of a round. With 0, no round is sent or asked for. */
    int tcTtl();

    /**
     * Whether bytes count for more than seconds. TCs and views then wait for the packet of the next HELLO, and only
     * every other TC goes the last hop of its zone.
     */
    default boolean isFrugal() {
        return false;
    }

    /** Whether a node without links keeps sending TCs that say so. */
    boolean advertisesEmptyTcs();

    /** Whether neighbours tell each other their views of the mesh. Aliases and networks then travel in those. */
    boolean exchangesViews();

    /** Whether a view that a neighbour sends is of a kind that we can use. */
    boolean reads(ViewPart part);

    /** Whether the neighbour that sent a view has the same settings as we have. */
    boolean agreesWith(ViewPart part);

    /** Whether nodes that speak only plain OLSR, as olsrd does, can be part of the mesh. */
    boolean admitsPlainNodes();

    /** Whether a message's TTL limits it to a zone. If a later copy has more TTL left, it must be relayed again. */
    boolean isZoned(Message message);

    /** Whether a digest covers all that a neighbour needs, so that a lost round need not be repeated. */
    boolean hasCompleteDigests();

    /** Forgets the nodes whose TCs no longer reach us. {@code zone} holds the nodes whose TCs should. */
    void prune(Topology topology, Set<Address> zone, long nowMs);
}
