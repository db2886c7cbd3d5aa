package org.pdolsr.core.routing;

import java.nio.file.Paths;
import java.util.List;
import java.util.Map;
import org.pdolsr.ip.Address;

/** Flood mode: every node's links are known. */
record FloodPaths(LinkState linkState) implements PathFinder {
    @Override
    public Paths find(List<Graph.FirstHop> firstHops) {
        Map<Address, List<Candidate>> candidates = linkState
                .graph(node -> true)
                .candidates(firstHops, linkState.self().config().load().keepMargin());
        return Paths.byCost(candidates, candidates.keySet(), List.of());
    }
}
