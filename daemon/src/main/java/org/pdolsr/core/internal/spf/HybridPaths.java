package org.pdolsr.core.internal.spf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.pdolsr.core.internal.metric.LinkMetric;
import org.pdolsr.core.internal.metric.Relevance;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.topology.View;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.ViewCodec;
import org.pdolsr.core.wire.ViewEntry;
import org.pdolsr.ip.Address;

/**
 * Hybrid mode: one search over the link state of a zone, and beyond it the links of the neighbours' trees. A change
 * inside the zone thus reroutes far nodes before any neighbour has sent a new tree.
 */
public final class HybridPaths implements PathFinder {
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Topology topology;
    private final Zone border;

    /**
     * The neighbours to which there is a far better way than their own link. Their views arrive late over such a link,
     * and would keep dead links alive, while they add nothing to the views along the better way.
     */
    private Set<Address> bypassed = Set.of();

    public HybridPaths(LocalNode self, Neighborhood neighborhood, Topology topology) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.topology = topology;
        border = new Zone(self, neighborhood, topology);
    }

    @Override
    public Paths find(List<Graph.FirstHop> firstHops, Map<Address, LinkQuality> advertised, boolean onlyLinksChanged) {
        Paths paths = search(firstHops, advertised);
        Set<Address> earlier = bypassed;
        bypassed = firstHops.stream()
                .filter(first ->
                        first.cost() > Relevance.STRETCH * paths.distance().applyAsLong(first.neighbor()))
                .map(Graph.FirstHop::neighbor)
                .collect(Collectors.toSet());
        return bypassed.equals(earlier) ? paths : search(firstHops, advertised);
    }

    @Override
    public boolean expire(long nowMs) {
        return border.expire(nowMs);
    }

    private Paths search(List<Graph.FirstHop> firstHops, Map<Address, LinkQuality> ownLinks) {
        Set<Address> neighbors =
                firstHops.stream().map(Graph.FirstHop::neighbor).collect(Collectors.toSet());
        Set<Address> used = new HashSet<>(neighbors);
        used.removeAll(bypassed);
        Set<Address> zone = border.nodes(neighbors, used, ownLinks);
        // The nodes whose links we know first-hand. They must be in the zone, since a TC that is still valid may date
        // from before its originator left. And a node in the zone may have sent no TC that has reached us yet.
        Set<Address> exact = new HashSet<>(zone);
        exact.removeIf(node ->
                !topology.links().hasTcOf(node) && (self.dialect().hasLinkQuality() || !neighbors.contains(node)));

        LinkState linkState = new LinkState(self, neighborhood, topology);
        Graph graph = linkState.graph(exact::contains);
        for (Address neighbor : used) {
            viewOf(neighbor).forEachBranch((branch, witnessCost) -> {
                graph.witness(branch.previousHop(), witnessCost);
                graph.witness(branch.node(), witnessCost + branch.cost());
                if (!exact.contains(branch.previousHop())
                        && linkState.mayLeadTo(branch.previousHop(), branch.node(), exact::contains)) {
                    graph.addHearsay(branch.previousHop(), branch.node(), branch.cost(), witnessCost);
                }
            });
        }
        Graph.Referee referee = (neighbor, from, startCost, to, cost) -> {
            Graph.Opinion opinion =
                    opinion(used.contains(neighbor) ? viewOf(neighbor) : View.EMPTY, from, startCost, to, cost);
            // A node in our zone may be too near to the neighbour to be in its view.
            return opinion == Graph.Opinion.LEADS_NOWHERE && zone.contains(to) ? Graph.Opinion.POSSIBLE : opinion;
        };
        List<ViewEntry> view = farPart(
                graph.believedTree(self.mainAddress(), firstHops, referee), border.near(ownLinks), border.shared());
        int margin = self.inHops(self.config().load().keepMargin());
        Map<Address, List<Candidate>> candidates = graph.candidates(firstHops, margin);
        return new Paths(
                candidates,
                some -> graph.candidates(some, margin),
                Paths.byCost(candidates),
                graph::around,
                graph::forEachFrom,
                zone,
                view,
                false);
    }

    private View viewOf(Address neighbor) {
        return Objects.requireNonNullElse(topology.views().of(neighbor), View.EMPTY);
    }

    private static Graph.Opinion opinion(View view, Address from, long startCost, Address to, int cost) {
        long toStart = view.costTo(from);
        long toEnd = view.costTo(to);
        if (toEnd == Long.MAX_VALUE) {
            return toStart == Long.MAX_VALUE ? Graph.Opinion.POSSIBLE : Graph.Opinion.LEADS_NOWHERE;
        }
        return toEnd - (toStart == Long.MAX_VALUE ? startCost : toStart) < cost + LinkMetric.SLIGHT_COST
                ? Graph.Opinion.POSSIBLE
                : Graph.Opinion.SHUNNED;
    }

    /**
     * The part of our shortest-path tree that neighbours are sent: the nodes from {@code topology.range} hops outward.
     * It overlaps each neighbour's zone by a hop or more. It also has every node that is not {@code shared}, and all
     * that lies behind one that is not {@code near}.
     */
    private List<ViewEntry> farPart(List<Graph.Step> tree, Set<Address> near, Set<Address> shared) {
        int range = self.config().mode().range();
        Set<Address> far = new HashSet<>();
        Map<Address, ViewEntry> roots = new HashMap<>();
        List<ViewEntry> entries = new ArrayList<>(tree.size());
        for (Graph.Step step : tree) {
            boolean onward = far.contains(step.previousHop());
            if ((onward || step.hops() >= range || !near.contains(step.previousHop()) || !shared.contains(step.node()))
                    && step.distance() <= ViewCodec.MAX_NUMBER) {
                far.add(step.node());
                entries.add(new ViewEntry.Branch(step.node(), step.previousHop(), step.cost()));
                if (!onward) {
                    roots.put(
                            step.previousHop(),
                            new ViewEntry.Root(step.previousHop(), (int) step.distance() - step.cost()));
                }
            }
        }
        entries.addAll(roots.values());
        return entries;
    }
}
