package org.pdolsr.core.routing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.topology.View;
import org.pdolsr.core.wire.ViewEntry;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** Outside flood mode, aliases and networks travel in views, each from the next hop towards its owner. */
final class ViewClaims {
    private final LocalNode self;
    private final Topology topology;
    private Map<Address, List<ViewEntry.Claims>> believed = Map.of();

    ViewClaims(LocalNode self, Topology topology) {
        this.self = self;
        this.topology = topology;
    }

    /** Brings the topology's aliases and networks up to date. Returns whether any changed. */
    boolean learn(List<Graph.FirstHop> firstHops, Map<Address, List<Candidate>> candidates) {
        Set<Address> claimants = new HashSet<>(believed.keySet());
        firstHops.forEach(first ->
                claimants.addAll(Objects.requireNonNullElse(topology.views().of(first.neighbor()), View.EMPTY)
                        .claims()
                        .keySet()));

        Map<Address, List<ViewEntry.Claims>> latest = new HashMap<>();
        boolean changed = false;
        for (Address node : claimants) {
            List<ViewEntry.Claims> before = believed.getOrDefault(node, List.of());
            List<ViewEntry.Claims> claims = !candidates.containsKey(node)
                    ? List.of()
                    : requireNonNull(candidates.get(node)).stream()
                            .flatMap(candidate ->
                                    Stream.ofNullable(topology.views().of(candidate.neighbor())))
                            .findFirst()
                            .map(view -> view.claims().getOrDefault(node, List.of()))
                            .orElse(before);
            if (!claims.isEmpty()) {
                latest.put(node, claims);
            }
            if (!claims.equals(before)) {
                topology.replaceClaims(node, claims);
                changed = true;
            }
        }
        believed = latest;
        return changed;
    }

    /** Those that we pass on, and our own. */
    List<ViewEntry> entries() {
        List<ViewEntry> entries = new ArrayList<>();
        believed.values().forEach(entries::addAll);
        List<Address> aliases = self.aliases();
        List<Prefix> networks = self.config().announce();
        int most = ViewEntry.Claims.MAX_ITEMS;
        for (int start = 0; start < Math.max(aliases.size(), networks.size()); start += most) {
            entries.add(new ViewEntry.Claims(
                    self.mainAddress(),
                    1 + start / most,
                    aliases.stream().skip(start).limit(most).toList(),
                    networks.stream().skip(start).limit(most).toList()));
        }
        return entries;
    }
}
