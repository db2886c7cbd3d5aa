package org.pdolsr.core.internal.spf;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.ip.Address;

/**
 * In hybrid mode, where link state ends and the views begin. A TC overrules the views, so it must be up to date, and
 * the zone therefore reaches only over sound links.
 *
 * <p>The border moves in the manner of make before break. A node that leaves the zone still counts until the
 * neighbours' views have taken it in, and one that comes near stays in our view until the neighbours have its TC.
 */
final class Zone {
    private static final long LEAVING_MS = 2000;

    /** Enough for a neighbour to see three digests, and ask. */
    private static final long ARRIVING_MS = 8000;

    /** Nodes that are crossing the border, each with the time at which {@link #expire} first saw it. */
    private final Map<Address, OptionalLong> leaving = new HashMap<>();

    private final Map<Address, OptionalLong> arriving = new HashMap<>();
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Topology topology;
    private Set<Address> supplied = Set.of();
    private Set<Address> shared = Set.of();
    private @Nullable Set<Address> near;

    Zone(LocalNode self, Neighborhood neighborhood, Topology topology) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.topology = topology;
    }

    private int range() {
        return self.config().mode().range();
    }

    /**
     * The nodes whose TCs count.
     *
     * @param used the neighbours that we route over
     * @param ownLinks the links in our latest TC
     */
    Set<Address> nodes(Set<Address> neighbors, Set<Address> used, Map<Address, LinkQuality> ownLinks) {
        supplied.forEach(node -> leaving.put(node, OptionalLong.empty()));
        supplied = topology.links().soundlyAround(used, range() - 1, ownLinks);
        shared = topology.links().soundlyAround(Set.of(self.mainAddress()), range() - 1, ownLinks);
        supplied.addAll(shared);
        if (range() > 1 && !self.dialect().hasLinkQuality()) {
            // In the hop-count dialect TCs may list only MPR selectors, so HELLOs supply the two-hop neighbours.
            supplied.addAll(topology.links().around(twoHops(), range() - 2));
        }
        supplied.remove(self.mainAddress());
        leaving.keySet().removeAll(supplied);
        if (leaving.isEmpty()) {
            return supplied;
        }
        // Of a node that is out of range altogether, no more TCs will come.
        leaving.keySet().retainAll(topology.links().around(neighbors, range() - 1));
        Set<Address> nodes = new HashSet<>(supplied);
        nodes.addAll(leaving.keySet());
        return nodes;
    }

    /** The nodes whose rounds our neighbours rely on us for, as of the last call of {@link #nodes}. */
    Set<Address> shared() {
        return shared;
    }

    private Set<Address> twoHops() {
        Set<Address> twoHops = new HashSet<>();
        neighborhood
                .bestLinks()
                .values()
                .forEach(link -> link.forEachTwoHop(
                        (address, twoHop) -> twoHops.add(topology.aliases().mainAddressOf(address))));
        return twoHops;
    }

    /** The nodes whose links our view leaves out, since every neighbour has their TCs with a hop to spare. */
    Set<Address> near(Map<Address, LinkQuality> ownLinks) {
        Set<Address> now = topology.links().soundlyAround(Set.of(self.mainAddress()), range() - 2, ownLinks);
        Set<Address> before = near == null ? now : near;
        now.stream().filter(node -> !before.contains(node)).forEach(node -> arriving.put(node, OptionalLong.empty()));
        arriving.keySet().retainAll(now);
        near = now;
        Set<Address> settled = new HashSet<>(now);
        settled.removeAll(arriving.keySet());
        return settled;
    }

    /** Returns whether a node has finished crossing the border. */
    boolean expire(long nowMs) {
        boolean left = expire(leaving, LEAVING_MS, nowMs);
        return expire(arriving, ARRIVING_MS, nowMs) || left;
    }

    private static boolean expire(Map<Address, OptionalLong> crossing, long durationMs, long nowMs) {
        crossing.replaceAll((node, sinceMs) -> OptionalLong.of(sinceMs.orElse(nowMs)));
        return crossing.values().removeIf(sinceMs -> nowMs - sinceMs.getAsLong() >= durationMs);
    }
}
