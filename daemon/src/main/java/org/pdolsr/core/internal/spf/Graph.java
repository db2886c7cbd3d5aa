package org.pdolsr.core.internal.spf;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.ip.Address;

/** A directed graph with positive costs, and the search in it for candidates: loop-free next hops. */
public final class Graph {
    /** One of this node's own links. */
    public record FirstHop(LinkId link, Address neighbor, int cost) {}

    /** The last link of a shortest path, which is {@code distance} and {@code hops} long. */
    record Step(Address node, Address previousHop, int cost, long distance, int hops) implements Comparable<Step> {
        private Step over(Edge edge) {
            return new Step(edge.to().address, node, edge.cost(), distance + edge.cost(), hops + 1);
        }

        /** Shortest first. Chained comparators would take a fifth of the search's time. */
        @Override
        public int compareTo(Step other) {
            if (distance != other.distance) {
                return Long.compare(distance, other.distance);
            }
            return hops != other.hops ? Integer.compare(hops, other.hops) : previousHop.compareTo(other.previousHop);
        }
    }

    /**
     * A link. If it was learnt from neighbours' trees, {@code witnessCost} is the least cost at which such a neighbour,
     * a <i>witness</i>, reaches the link's start. For a link from a TC or HELLO it is 0.
     */
    private record Edge(Vertex to, int cost, long witnessCost) {}

    private static final class Vertex {
        final Address address;
        final List<Edge> edges = new ArrayList<>();
        final List<Candidate> candidates = new ArrayList<>(2);

        /**
         * The candidates that the previous search found. The same list is returned again if they have not changed, so
         * that a large table makes little garbage.
         */
        List<Candidate> found = List.of();

        long distance = Long.MAX_VALUE;

        long nearestWitness = -1;

        @Nullable
        Step step;

        /** The first step of the tree's path to it. */
        @Nullable
        Step way;

        Vertex(Address address) {
            this.address = address;
        }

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
    private record Label(Vertex end, FirstHop first, long cost, int hops) implements Comparable<Label> {
        /** As {@link Candidate#SHORTEST_FIRST}. */
        @Override
        public int compareTo(Label other) {
            if (cost != other.cost) {
                return Long.compare(cost, other.cost);
            }
            return hops != other.hops
                    ? Integer.compare(hops, other.hops)
                    : first.link().compareTo(other.first.link());
        }
    }

    /** What the neighbour that is our way to a link makes of it. */
    enum Opinion {
        /** Its tree agrees with the link, or says nothing of that part of the mesh. */
        POSSIBLE,
        /** It goes a much longer way to the link's end, so for it the link is dead or dear. */
        SHUNNED,
        /** It reaches the link's start, and its end not at all. */
        LEADS_NOWHERE
    }

    /** Asks a neighbour's tree about a link. */
    interface Referee {
        /** {@code startCost} is that of our path from the neighbour to the link's start. */
        Opinion of(Address neighbor, Address from, long startCost, Address to, int cost);
    }

    /** Bounds the search in a dense cell, where hundreds of neighbours may tie. */
    static final int MAX_CANDIDATES = 16;

    private final Map<Address, Vertex> vertices = new HashMap<>();
    private boolean rerouted;

    /** Adds a link between two other nodes. */
    void add(Address from, Address to, int cost) {
        vertex(from).edges.add(new Edge(vertex(to), cost, 0));
    }

    /** Removes the links that begin at a node. */
    void removeFrom(Address node) {
        vertex(node).edges.clear();
    }

    int size() {
        return vertices.size();
    }

    /**
     * Adds <i>hearsay</i>: a link that is known only from a neighbour's shortest-path tree. That neighbour's own path
     * to {@code from} costs {@code witnessCost}.
     */
    void addHearsay(Address from, Address to, int cost, long witnessCost) {
        List<Edge> edges = vertex(from).edges;
        // Most neighbours tell of the same links. Only the last few are checked, as a node may have thousands.
        for (int i = Math.max(0, edges.size() - MAX_CANDIDATES); i < edges.size(); i++) {
            Edge known = edges.get(i);
            if (known.cost() == cost && known.to().address.equals(to)) {
                if (witnessCost < known.witnessCost()) {
                    edges.set(i, new Edge(known.to(), cost, witnessCost));
                }
                return;
            }
        }
        edges.add(new Edge(vertex(to), cost, witnessCost));
    }

    /**
     * Builds the shortest-path tree, using a hearsay link only if a neighbour that reports it is closer to it than we
     * are. Knowledge of a link then spreads only away from it, so two nodes cannot keep a dead link alive by reporting
     * it to each other.
     *
     * <p>Nor is a link used if the neighbour that is our way to it disagrees. That neighbour would not send our packets
     * over it. And so a link goes as soon as the news has come along the best path, however late other neighbours are.
     *
     * <p>Afterwards the graph keeps the other hearsay links only where they lead to nodes outside the tree. Those nodes
     * thus keep a route while the neighbours disagree. Such links are never passed on, so they cannot persist.
     */
    List<Step> believedTree(Address root, Collection<FirstHop> firstHops, Referee referee) {
        List<Step> tree = new ArrayList<>();
        Queue<Step> open = new PriorityQueue<>();
        firstHops.forEach(first -> open.add(new Step(first.neighbor(), root, first.cost(), first.cost(), 1)));
        while (!open.isEmpty()) {
            Step step = open.remove();
            Vertex vertex = vertex(step.node());
            if (vertex.step == null) {
                vertex.step = step;
                tree.add(step);
                vertex.way = step.hops() == 1 ? step : vertex(step.previousHop()).way;
                for (Edge edge : vertex.edges) {
                    if (edge.to().step == null && isBelieved(vertex, step, edge, referee)) {
                        open.add(step.over(edge));
                    }
                }
            }
        }
        for (Step step : tree) {
            Vertex vertex = vertex(step.node());
            vertex.edges.removeIf(edge -> edge.to().step == null
                    ? opinion(vertex, step, edge, referee) == Opinion.LEADS_NOWHERE
                    : !isBelieved(vertex, step, edge, referee));
        }
        return tree;
    }

    private static boolean isBelieved(Vertex vertex, Step step, Edge edge, Referee referee) {
        return edge.witnessCost() <= farthestWitness(vertex, step)
                && opinion(vertex, step, edge, referee) == Opinion.POSSIBLE;
    }

    private static Opinion opinion(Vertex vertex, Step step, Edge edge, Referee referee) {
        Step way = Objects.requireNonNull(vertex.way);
        return referee.of(way.node(), vertex.address, step.distance() - way.distance(), edge.to().address, edge.cost());
    }

    private static long farthestWitness(Vertex vertex, Step step) {
        return Math.max(step.distance() - 1, vertex.nearestWitness);
    }

    /**
     * Notes that a neighbour's tree reaches this node at this cost. As long as no neighbour is closer to the node than
     * we are, {@link #believedTree} believes the closest one about the links that start there.
     */
    void witness(Address node, long cost) {
        Vertex vertex = vertex(node);
        vertex.nearestWitness = vertex.nearestWitness < 0 ? cost : Math.min(vertex.nearestWitness, cost);
    }

    /** The shortest paths from another node that cost less than {@code radius}. None of them passes this node. */
    Map<Address, Survey.Onward> around(Address start, long radius) {
        Map<Address, Survey.Onward> found = new HashMap<>();
        Queue<Step> open = new PriorityQueue<>(List.of(new Step(start, start, 0, 0, 0)));
        while (!open.isEmpty()) {
            Step step = open.remove();
            if (found.putIfAbsent(step.node(), new Survey.Onward(step.distance(), step.distance(), step.hops()))
                    == null) {
                for (Edge edge : vertex(step.node()).edges) {
                    if (step.distance() + edge.cost() < radius && !found.containsKey(edge.to().address)) {
                        open.add(step.over(edge));
                    }
                }
            }
        }
        return found;
    }

    void forEachFrom(Address node, ObjIntConsumer<Address> action) {
        Vertex vertex = vertices.get(node);
        if (vertex != null) {
            vertex.edges.forEach(edge -> action.accept(edge.to().address, edge.cost()));
        }
    }

    private Vertex vertex(Address address) {
        return vertices.computeIfAbsent(address, Vertex::new);
    }

    /**
     * Finds each reachable node's candidates, shortest first.
     *
     * <p>This is Dijkstra's algorithm with one label per node and first hop, instead of one per node. A path that
     * exceeds the shortest by more than the margin at some node does so at every later node too. The same goes for a
     * path whose first hop is not closer to the node than we are. Both kinds are cut off where that first happens, so
     * the work grows with the number of candidates, not of neighbours.
     */
    Map<Address, List<Candidate>> candidates(Collection<FirstHop> firstHops, int costMargin) {
        Queue<Label> open = new PriorityQueue<>();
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
        return takeCandidates();
    }

    private Map<Address, List<Candidate>> takeCandidates() {
        rerouted = false;
        Map<Address, List<Candidate>> reached = new HashMap<>(vertices.size() * 4 / 3 + 1);
        for (Vertex vertex : vertices.values()) {
            if (!vertex.candidates.equals(vertex.found)) {
                rerouted |= vertex.found.isEmpty()
                        || vertex.candidates.isEmpty()
                        || !vertex.found
                                .get(0)
                                .link()
                                .equals(vertex.candidates.get(0).link());
                vertex.found = List.copyOf(vertex.candidates);
            }
            if (!vertex.found.isEmpty()) {
                reached.put(vertex.address, vertex.found);
            }
            vertex.candidates.clear();
            vertex.distance = Long.MAX_VALUE;
        }
        return reached;
    }

    /** Whether the latest search gave any node another first hop than the one before it did. */
    boolean hasRerouted() {
        return rerouted;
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
