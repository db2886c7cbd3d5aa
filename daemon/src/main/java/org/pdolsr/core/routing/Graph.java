package org.pdolsr.core.routing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.ip.Address;

/** A directed graph with positive costs, and the search for candidates in it. */
final class Graph {
    /** One of this node's own links. */
    record FirstHop(LinkId link, Address neighbor, int cost) {}

    private record Edge(Vertex to, int cost) {}

    private static final class Vertex {
        final List<Edge> edges = new ArrayList<>();
        final List<Candidate> candidates = new ArrayList<>(2);
        long distance = Long.MAX_VALUE;

        boolean hasCandidate(FirstHop first) {
            for (Candidate candidate : candidates) {
                if (candidate.link().equals(first.link())) {
                    return true;
                }
            }
            return false;
        }
    }

    /** A path from this node. */
    private record Label(Vertex end, FirstHop first, long cost, int hops) {
        static final Comparator<Label> CHEAPEST_FIRST = Comparator.comparingLong(Label::cost)
                .thenComparingInt(Label::hops)
                .thenComparing(label -> label.first().link());
    }

    /** Bounds the search in a dense cell, where hundreds of neighbours may tie. */
    static final int MAX_CANDIDATES = 16;

    private final Map<Address, Vertex> vertices = new HashMap<>();

    /** Adds a link between two other nodes. */
    void add(Address from, Address to, int cost) {
        vertex(from).edges.add(new Edge(vertex(to), cost));
    }

    private Vertex vertex(Address address) {
        return vertices.computeIfAbsent(address, unused -> new Vertex());
    }

    /**
     * Finds each reachable node's candidates, shortest first. It can be called once.
     *
     * <p>This is Dijkstra's algorithm with one label per first hop in place of one per node. A path that is beyond the
     * margin at some node is beyond it at every later one, and likewise for one whose first hop is not closer, so both
     * are cut off there. The work grows with the number of candidates, not of neighbours.
     */
    Map<Address, List<Candidate>> candidates(Collection<FirstHop> firstHops, int costMargin) {
        Queue<Label> open = new PriorityQueue<>(Label.CHEAPEST_FIRST);
        firstHops.forEach(first -> open.add(new Label(vertex(first.neighbor()), first, first.cost(), 1)));
        while (!open.isEmpty()) {
            Label label = open.remove();
            Vertex vertex = label.end();
            if (!isCandidate(vertex, label.first(), label.cost(), costMargin)) {
                continue;
            }
            vertex.distance = Math.min(vertex.distance, label.cost());
            vertex.candidates.add(
                    new Candidate(label.first().link(), label.first().neighbor(), label.cost(), label.hops()));
            for (Edge edge : vertex.edges) {
                if (isCandidate(edge.to(), label.first(), label.cost() + edge.cost(), costMargin)) {
                    open.add(new Label(edge.to(), label.first(), label.cost() + edge.cost(), label.hops() + 1));
                }
            }
        }
        Map<Address, List<Candidate>> reached = new HashMap<>();
        vertices.forEach((address, vertex) -> {
            if (!vertex.candidates.isEmpty()) {
                reached.put(address, List.copyOf(vertex.candidates));
            }
        });
        return reached;
    }

    private static boolean isCandidate(Vertex vertex, FirstHop first, long cost, int costMargin) {
        boolean withinMargin = cost - costMargin <= vertex.distance;
        boolean strictlyCloser = cost - first.cost() < vertex.distance;
        return withinMargin
                && strictlyCloser
                && vertex.candidates.size() < MAX_CANDIDATES
                && !vertex.hasCandidate(first);
    }
}
