package org.pdolsr.core.routing;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/**
 * The result of a route calculation.
 *
 * @param candidates for each reachable node, by main address, its loop-free next hops with the shortest first
 * @param owners for each reachable prefix, the nearest node that has it as address, alias or announced network
 */
public record RoutingTable(Map<Address, List<Candidate>> candidates, Map<Prefix, Address> owners) {
    public static final RoutingTable EMPTY = new RoutingTable(Map.of(), Map.of());

    /** The candidates towards a reachable node. */
    public List<Candidate> towards(Address node) {
        return requireNonNull(candidates.get(node));
    }

    /** The node that packets for this address are routed to. */
    public Optional<Address> ownerOf(Address destination) {
        return Prefix.host(destination).longestMatch(owners.keySet()).map(owners::get);
    }

    /** This table less the next hops that no longer work. Each that remains is as free of loops as it was. */
    public RoutingTable keeping(Predicate<LinkId> works) {
        Map<Address, List<Candidate>> left = new HashMap<>(candidates);
        left.replaceAll((node, all) -> {
            List<Candidate> working =
                    all.stream().filter(each -> works.test(each.link())).toList();
            // A node with no other is left to the next calculation, so that its route is replaced and never absent.
            return working.isEmpty() ? all : working;
        });
        return new RoutingTable(left, owners);
    }

    /** Reports how the plain routes differ from those of an earlier table. */
    public void reportChangesSince(RoutingTable earlier, Journal journal) {
        owners.forEach((prefix, owner) -> {
            Candidate now = towards(owner).get(0);
            Address earlierOwner = earlier.owners.get(prefix);
            if (earlierOwner == null) {
                journal.report(new Event.RouteAdded(prefix, now.link(), now.cost(), now.hops()));
                return;
            }
            Candidate before = earlier.towards(earlierOwner).get(0);
            if (!before.link().equals(now.link())) {
                journal.report(new Event.RouteChanged(prefix, before.link(), now.link(), before.cost(), now.cost()));
            }
        });
        for (Prefix prefix : earlier.owners.keySet()) {
            if (!owners.containsKey(prefix)) {
                journal.report(new Event.RouteRemoved(prefix));
            }
        }
    }
}
