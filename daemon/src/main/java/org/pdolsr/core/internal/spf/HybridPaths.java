package org.pdolsr.core.internal.spf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.topology.View;
import org.pdolsr.core.wire.ViewCodec;
import org.pdolsr.core.wire.ViewEntry;
import org.pdolsr.ip.Address;

/**
 * Hybrid mode: one search over the link state of a zone, and beyond it the links of the neighbours' trees. A change
 * inside the zone thus reroutes far nodes before any neighbour has sent a new tree.
 */
public record HybridPaths(LocalNode self, Neighborhood neighborhood, Topology topology) implements PathFinder {
    @Override
    public Paths find(List<Graph.FirstHop> firstHops, boolean onlyCostsChanged) {
        Set<Address> neighbors =
                firstHops.stream().map(Graph.FirstHop::neighbor).collect(Collectors.toSet());
        Set<Address> zone = zone(neighbors);
        // The nodes whose links we know first-hand. They must be in the zone, since a TC that is still valid may date
        // from before its originator left. And a node in the zone may have sent no TC that has reached us yet.
        Set<Address> exact = new HashSet<>(zone);
        exact.removeIf(node ->
                !topology.links().hasTcOf(node) && (self.dialect().hasLinkQuality() || !neighbors.contains(node)));

        LinkState linkState = new LinkState(self, neighborhood, topology);
        Graph graph = linkState.graph(exact::contains);
        for (Graph.FirstHop first : firstHops) {
            Objects.requireNonNullElse(topology.views().of(first.neighbor()), View.EMPTY)
                    .forEachBranch((branch, witnessCost) -> {
                        graph.witness(branch.previousHop(), witnessCost);
                        graph.witness(branch.node(), witnessCost + branch.cost());
                        if (!exact.contains(branch.previousHop())
                                && linkState.mayLeadTo(branch.previousHop(), branch.node(), exact::contains)) {
                            graph.addHearsay(branch.previousHop(), branch.node(), branch.cost(), witnessCost);
                        }
                    });
        }
        List<ViewEntry> view = farPart(graph.believedTree(self.mainAddress(), firstHops));
        int margin = self.inHops(self.config().load().keepMargin());
        Map<Address, List<Candidate>> candidates = graph.candidates(firstHops, margin);
        return new Paths(
                candidates,
                some -> graph.candidates(some, margin),
                Paths.byCost(candidates),
                graph::around,
                zone,
                view,
                false);
    }

    /** The nodes within {@code topology.range} hops. */
    private Set<Address> zone(Set<Address> neighbors) {
        int range = self.config().mode().range();
        Set<Address> zone = topology.links().around(neighbors, range - 1);
        if (range > 1 && !self.dialect().hasLinkQuality()) {
            // In the hop-count dialect TCs may list only MPR selectors, so HELLOs supply the two-hop neighbours.
            Set<Address> twoHops = new HashSet<>();
            neighborhood
                    .bestLinks()
                    .values()
                    .forEach(link -> link.forEachTwoHop(
                            (address, twoHop) -> twoHops.add(topology.aliases().mainAddressOf(address))));
            zone.addAll(topology.links().around(twoHops, range - 2));
        }
        zone.remove(self.mainAddress());
        return zone;
    }

    /**
     * The part of our shortest-path tree that neighbours are sent: the nodes from {@code topology.range} hops outward.
     * It overlaps each neighbour's zone by a hop or more.
     */
    private List<ViewEntry> farPart(List<Graph.Step> tree) {
        int range = self.config().mode().range();
        Map<Address, ViewEntry> roots = new HashMap<>();
        List<ViewEntry> entries = new ArrayList<>(tree.size());
        for (Graph.Step step : tree) {
            if (step.hops() >= range && step.distance() <= ViewCodec.MAX_NUMBER) {
                entries.add(new ViewEntry.Branch(step.node(), step.previousHop(), step.cost()));
                if (step.hops() == range) {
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
