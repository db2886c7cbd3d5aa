package org.pdolsr.core.internal.spf;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.ip.Address;

/** Flood mode: every node's links are known. While nothing else changes, the graph is kept and patched. */
public final class FloodPaths implements PathFinder {
    private final LinkState linkState;
    private @Nullable Graph graph;

    public FloodPaths(LinkState linkState) {
        this.linkState = linkState;
    }

    @Override
    public Paths find(List<Graph.FirstHop> firstHops, Map<Address, LinkQuality> advertised, boolean onlyLinksChanged) {
        Set<Address> revised = linkState.topology().links().takeRepriced();
        Graph current = graph != null && onlyLinksChanged && linkState.patch(graph, revised)
                ? graph
                : linkState.graph(node -> true);
        graph = current;
        int margin = linkState.self().inHops(linkState.self().config().load().keepMargin());
        Map<Address, List<Candidate>> candidates = current.candidates(firstHops, margin);
        return new Paths(
                candidates,
                some -> current.candidates(some, margin),
                Paths.byCost(candidates),
                current::around,
                current::forEachFrom,
                candidates.keySet(),
                List.of(),
                !current.hasRerouted());
    }
}
