package org.pdolsr.core.routing;

import java.nio.file.Paths;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;

/** Flood mode: every node's links are known. While only their costs change, the graph is kept and patched. */
final class FloodPaths implements PathFinder {
    private final LinkState linkState;
    private @Nullable Graph graph;

    FloodPaths(LinkState linkState) {
        this.linkState = linkState;
    }

    @Override
    public Paths find(List<Graph.FirstHop> firstHops, boolean onlyCostsChanged) {
        Set<Address> repriced = linkState.topology().links().takeRepriced();
        if (graph == null || !onlyCostsChanged) {
            graph = linkState.graph(node -> true);
        } else {
            Graph kept = graph;
            repriced.forEach(node -> linkState.reprice(kept, node));
        }
        Map<Address, List<Candidate>> candidates =
                graph.candidates(firstHops, linkState.self().config().load().keepMargin());
        return new Paths(candidates, Paths.byCost(candidates), candidates.keySet(), List.of(), !graph.hasRerouted());
    }
}
