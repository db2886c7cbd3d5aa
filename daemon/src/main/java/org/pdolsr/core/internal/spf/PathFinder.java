package org.pdolsr.core.internal.spf;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.internal.Terrain;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.ViewEntry;
import org.pdolsr.ip.Address;

/** The part of the route calculation that depends on {@code topology.mode}. */
public sealed interface PathFinder permits FloodPaths, HybridPaths, ClusterPaths {
    /**
     * What a search found.
     *
     * @param candidatesOver gives the candidates that there would be with only some of our links
     * @param distance gives our distance to a reachable node, in the metric that falls at every hop and so prevents
     *     loops
     * @param lookout gives distances in the same metric from a neighbour
     * @param links those that were searched, or none if the mode knows no single links
     * @param zone the nodes whose TCs should reach us
     * @param view the tree or cluster entries of the view to send to neighbours, in any order
     * @param sameFirstHops whether it is known that every shortest path begins as it did at the last call
     */
    record Paths(
            Map<Address, List<Candidate>> candidates,
            Function<List<Graph.FirstHop>, Map<Address, List<Candidate>>> candidatesOver,
            ToLongFunction<Address> distance,
            Survey.Lookout lookout,
            Terrain.Links links,
            Set<Address> zone,
            List<ViewEntry> view,
            boolean sameFirstHops) {
        /** The {@code distance} function for the modes in which distance is simply the cost of the shortest path. */
        static ToLongFunction<Address> byCost(Map<Address, List<Candidate>> candidates) {
            return node -> requireNonNull(candidates.get(node)).get(0).cost();
        }
    }

    /**
     * Searches.
     *
     * @param advertised the links in our latest TC
     * @param onlyLinksChanged whether nothing but the links in TCs has changed since the last call
     */
    Paths find(List<Graph.FirstHop> firstHops, Map<Address, LinkQuality> advertised, boolean onlyLinksChanged);

    /** Returns whether the passing of time calls for another search. */
    default boolean expire(long nowMs) {
        return false;
    }
}
