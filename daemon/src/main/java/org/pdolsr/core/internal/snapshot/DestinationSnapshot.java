package org.pdolsr.core.internal.snapshot;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.gateway.GatewayStatus;
import org.pdolsr.core.load.NextHopSelector;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.wire.NodeLoad;

/** How a node would send packets to one destination. */
public sealed interface DestinationSnapshot {
    /** The destination is an address of this node. */
    record Local() implements DestinationSnapshot {}

    /** No route of the mesh covers the destination. */
    record Unreachable() implements DestinationSnapshot {}

    /** The destination is left to on-demand routing. */
    record Searched(OnDemandSnapshot onDemand) implements DestinationSnapshot {}

    /**
     * An OLSR route covers the destination.
     *
     * @param options its loop-free next hops, with the shortest first
     * @param gateway null unless several nodes announce the route's prefix
     */
    record Routed(
            RouteSnapshot route,
            List<Option> options,
            NextHopSelector.Decision tcp,
            NextHopSelector.Decision udp,
            @Nullable GatewayStatus gateway)
            implements DestinationSnapshot {}

    /** A possible next hop, with the link to it. That is null if it has gone since the routes were calculated. */
    record Option(
            Candidate candidate,
            @Nullable NodeLoad load,
            @Nullable NeighborSnapshot firstLink) {}
}
