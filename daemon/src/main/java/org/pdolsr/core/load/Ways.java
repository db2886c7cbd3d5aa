package org.pdolsr.core.load;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.internal.Channels;
import org.pdolsr.ip.Address;

/**
 * The way that packets are expected to take beyond each neighbour. The relays choose by load as we do, so that is the
 * least loaded of the neighbour's shortest paths. An instance holds the results for one table and one set of loads.
 */
final class Ways {
    /**
     * A path from a neighbour, by its last link.
     *
     * @param strain the sum of {@link Preference#strain} over the relays before {@code node}
     */
    record Way(Address node, @Nullable Way before, int linkCost, double strain) {
        /** Its steps, starting with the neighbour. */
        List<Way> steps() {
            List<Way> steps = new ArrayList<>();
            for (Way step = this; step != null; step = step.before) {
                steps.add(step);
            }
            Collections.reverse(steps);
            return steps;
        }
    }

    /** A neighbour's shortest path to a node, and the cost of that path's first link. */
    record Shortest(Address node, long cost, int hops, int firstCost) implements Comparable<Shortest> {
        /** How far from the node the neighbour's next hop is. */
        long nextHopDistance() {
            return cost - firstCost;
        }

        @Override
        public int compareTo(Shortest other) {
            if (cost != other.cost) {
                return Long.compare(cost, other.cost);
            }
            return firstCost != other.firstCost
                    ? Integer.compare(other.firstCost, firstCost)
                    : node.compareTo(other.node);
        }
    }

    private final Map<Address, Map<Address, Shortest>> shortest = new HashMap<>();
    private final Map<Address, Map<Address, Way>> quietest = new HashMap<>();
    private final Candidates candidates;
    private final LoadTable loads;

    Ways(Candidates candidates, LoadTable loads) {
        this.candidates = candidates;
        this.loads = loads;
    }

    /** Null if the path through this neighbour is too long for any flow, or is not known. */
    @Nullable
    Shortest shortest(Address neighbor, Address end) {
        return shortestFrom(neighbor).get(end);
    }

    /** Null where {@link #shortest} is. */
    @Nullable
    Way quietest(Address neighbor, Address end) {
        return quietest.computeIfAbsent(neighbor, this::findQuietest).get(end);
    }

    /** Nearest first. */
    private Map<Address, Shortest> shortestFrom(Address neighbor) {
        return shortest.computeIfAbsent(neighbor, this::findShortest);
    }

    /** Dijkstra's algorithm. A path that is too long at one node is so at all later ones, and ends there. */
    private Map<Address, Shortest> findShortest(Address neighbor) {
        long firstCost = candidates.costTo(neighbor);
        Map<Address, Shortest> found = new LinkedHashMap<>();
        Queue<Shortest> open = new PriorityQueue<>(List.of(new Shortest(neighbor, 0, 0, 0)));
        while (!open.isEmpty()) {
            Shortest path = open.remove();
            if (found.putIfAbsent(path.node(), path) == null) {
                candidates.links().forEachFrom(path.node(), (next, cost) -> {
                    List<Candidate> ours = found.containsKey(next)
                            ? null
                            : candidates.table().candidates().get(next);
                    if (ours != null
                            && firstCost + path.cost() + cost <= ours.get(0).cost() + candidates.keepMargin()) {
                        open.add(new Shortest(
                                next, path.cost() + cost, path.hops() + 1, path.hops() == 0 ? cost : path.firstCost()));
                    }
                });
            }
        }
        return found;
    }

    /** The links that lie within the cost margin form an acyclic graph, which one pass in order of distance covers. */
    private Map<Address, Way> findQuietest(Address neighbor) {
        Map<Address, Shortest> paths = shortestFrom(neighbor);
        Map<Address, Way> ways = new HashMap<>(Map.of(neighbor, new Way(neighbor, null, 0, 0)));
        for (Shortest path : paths.values()) {
            // The graph may have been repriced since the distances were found.
            Way way = ways.get(path.node());
            if (way == null) {
                continue;
            }
            candidates.links().forEachFrom(path.node(), (next, cost) -> {
                Shortest best = paths.get(next);
                if (best != null
                        && path.cost() < best.cost()
                        && path.cost() + cost <= best.cost() + candidates.costMargin()) {
                    ways.merge(
                            next,
                            new Way(next, way, cost, way.strain() + strainOf(way, next)),
                            (known, other) -> other.strain() < known.strain() ? other : known);
                }
            });
        }
        return ways;
    }

    private double strainOf(Way relay, Address next) {
        NodeLoad load = loads.reportOf(relay.node());
        if (load == null) {
            return 0;
        }
        Channels channels = load.channels();
        int inPermille = relay.before() == null
                ? 0
                : channels.towards(requireNonNull(relay.before()).node()).trafficPermille();
        return Preference.strain(Math.max(inPermille, channels.towards(next).trafficPermille()));
    }
}
