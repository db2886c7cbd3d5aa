package org.pdolsr.core.internal.mode;

import java.util.Set;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.topology.internal.Extent;
import org.pdolsr.core.wire.Message;
import org.pdolsr.ip.Address;

/**
 * What hybrid and cluster mode have in common. TCs travel no further than a node's zone, the nodes within a few hops,
 * and the rest of the mesh is learnt from the views that neighbours send.
 */
sealed interface ViewMode extends TopologyStrategy permits HybridMode, ClusterMode {
    LocalNode self();

    @Override
    default Topology newTopology(Journal journal) {
        return new Topology(self(), journal, Extent.ZONE);
    }

    /** An empty TC tells the zone that this node has no links, which overrules any that a neighbour's tree shows. */
    @Override
    default boolean advertisesEmptyTcs() {
        return true;
    }

    @Override
    default boolean exchangesViews() {
        return true;
    }

    @Override
    default boolean admitsPlainNodes() {
        return false;
    }

    @Override
    default boolean isZoned(Message message) {
        return message.ttl() + message.hopCount() < Message.MAX_TTL;
    }

    /** The nodes that a digest covers are found by following TCs, so those must list every link. */
    @Override
    default boolean hasCompleteDigests() {
        return self().config().olsr().tcRedundancy() == 2;
    }

    @Override
    default void prune(Topology topology, Set<Address> zone, long nowMs) {
        topology.forgetOutside(zone, nowMs - self().config().olsr().tcIntervalMs());
    }
}
