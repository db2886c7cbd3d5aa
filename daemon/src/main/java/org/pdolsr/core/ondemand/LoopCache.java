package org.pdolsr.core.ondemand;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;

/**
 * The loops that one search has found, and which of their links may since have broken.
 *
 * <p>After a break, the MR-LBSR paper changes only to a loop that the search found whole. But requests spread along one
 * tree and return along another, so nearly all those loops share the link that broke. Together, though, they contain
 * almost every link of the mesh, so this class splices new loops from their links.
 */
final class LoopCache {
    private static final int MAX_LOOPS = 64;
    private static final int MAX_LINKS = 8192;
    private static final int PROBES = 8;

    /** A link costs one more hop for each such period since it was last seen to work, up to the limit below. */
    private static final double AGE_MS_PER_HOP = 2000;

    private static final double MAX_AGE_HOPS = 4;

    /**
     * The hops added to a link's cost for each loop that the same {@link #splice} has already built over it, and for
     * each failed loop that contained it.
     */
    private static final double DOUBT_HOPS = 3;

    private static final class Link {
        long workedMs;
        int doubts;

        /** Whether the link lies upstream of a reported break, and nothing has passed over it since. */
        boolean suspect;

        /** Whether the link ends at a node that reported a break, and so is very likely the broken one. */
        boolean culprit;
    }

    private record Path(Address end, @Nullable Path before, double cost) {}

    /** The loops that pass the destination, oldest first. */
    private final Set<Loop> loops = new LinkedHashSet<>();

    private final Map<Address, Map<Address, Link>> links = new HashMap<>();
    private int linkCount;

    /** Notes that a message has just come round a loop, so all its links work. It need not pass the destination. */
    void worked(Loop loop, long nowMs) {
        for (Loop.Hop hop : loop.hops()) {
            if (find(hop) != null || linkCount++ < MAX_LINKS) {
                Link link = new Link();
                link.workedMs = nowMs;
                links.computeIfAbsent(hop.from(), unused -> new LinkedHashMap<>())
                        .put(hop.to(), link);
            }
        }
        if (loop.target() > 0 && loops.size() < MAX_LOOPS) {
            loops.add(loop.shortened());
        }
    }

    /** Lists a loop that is about to be used, in place of the oldest if need be. */
    void list(Loop loop) {
        if (loops.add(loop) && loops.size() > MAX_LOOPS) {
            loops.remove(loops.iterator().next());
        }
    }

    private @Nullable Link find(Loop.Hop hop) {
        return links.getOrDefault(hop.from(), Map.of()).get(hop.to());
    }

    private Stream<Link> linksOf(List<Loop.Hop> hops) {
        return hops.stream().flatMap(hop -> Stream.ofNullable(find(hop)));
    }

    Set<Loop> loops() {
        return loops;
    }

    int linkCount() {
        return Math.min(linkCount, MAX_LINKS);
    }

    boolean isEnabled(Loop loop) {
        return linksOf(loop.hops()).noneMatch(link -> link.suspect || link.doubts > 0);
    }

    /**
     * The node at this place heard nothing, so some link before it is broken. The links after it are cleared of earlier
     * suspicion, since its report came over them.
     */
    void broke(Loop loop, int place) {
        linksOf(loop.hops().subList(place, loop.size())).forEach(link -> {
            link.suspect = false;
            link.culprit = false;
        });
        linksOf(loop.hopsTo(place)).forEach(link -> link.suspect = true);
        linksOf(loop.hops().subList(place - 1, place)).forEach(link -> link.culprit = true);
    }

    /**
     * Something sent round this loop has not come back. Those of its links that have worked since are not to blame.
     */
    void failed(Loop loop, long sentMs) {
        linksOf(loop.hops()).filter(link -> link.workedMs < sentMs).forEach(link -> link.doubts++);
    }

    /**
     * Builds loops from the known links: first the one that is likeliest to work, and then others that differ from it
     * and from each other as much as they can.
     *
     * @param reEnable whether suspect links may be used. If not, at most one loop is built.
     */
    List<Loop> splice(Address source, Address destination, boolean reEnable, long nowMs) {
        Set<Loop> spliced = new LinkedHashSet<>();
        Map<Link, Integer> uses = new HashMap<>();
        ToDoubleFunction<Link> cost = link -> link.culprit || (link.suspect && !reEnable)
                ? Double.POSITIVE_INFINITY
                : 1
                        + Math.min(MAX_AGE_HOPS, (double) (nowMs - link.workedMs) / AGE_MS_PER_HOP)
                        + DOUBT_HOPS * (link.doubts + uses.getOrDefault(link, 0));
        for (int i = 0; i < (reEnable ? 1 + PROBES : 1); i++) {
            List<Address> out = cheapest(source, destination, cost);
            List<Address> home = cheapest(destination, source, cost);
            if (out.isEmpty() || home.isEmpty() || out.size() + home.size() > Loop.MAX_NODES) {
                break;
            }
            Loop loop = new Loop(Stream.concat(out.stream(), home.stream()).toList(), out.size());
            spliced.add(loop);
            linksOf(loop.hops()).forEach(link -> uses.merge(link, 1, Integer::sum));
        }
        return List.copyOf(spliced);
    }

    /** The path without its last node, or nothing if there is none. */
    private List<Address> cheapest(Address from, Address to, ToDoubleFunction<Link> cost) {
        Set<Address> reached = new HashSet<>();
        Queue<Path> open = new PriorityQueue<>(Comparator.comparingDouble(Path::cost));
        open.add(new Path(from, null, 0));
        while (!open.isEmpty() && Double.isFinite(open.element().cost())) {
            Path path = open.remove();
            if (path.end().equals(to)) {
                Deque<Address> nodes = new ArrayDeque<>();
                for (Path at = path.before(); at != null; at = at.before()) {
                    nodes.push(at.end());
                }
                return List.copyOf(nodes);
            }
            if (reached.add(path.end())) {
                links.getOrDefault(path.end(), Map.of())
                        .forEach(
                                (next, link) -> open.add(new Path(next, path, path.cost() + cost.applyAsDouble(link))));
            }
        }
        return List.of();
    }
}
