package org.pdolsr.core.load;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.wire.internal.DeflectionNotice;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/**
 * The unit that load routing moves, a forwarding equivalence class: the packets of one protocol that take one next hop
 * together. They are either all those for one node and the networks that it alone announces, or those for one prefix
 * that several nodes announce.
 *
 * @param destination the node's main address, unless it is such a {@code shared} prefix
 */
record Lane(Prefix destination, boolean shared, TrafficClass traffic) {
    static final Comparator<Lane> ORDER =
            Comparator.comparing(Lane::destination).thenComparing(Lane::shared).thenComparing(Lane::traffic);

    static Lane toNode(Address node, TrafficClass traffic) {
        return new Lane(Prefix.host(node), false, traffic);
    }

    /** The lane of a prefix that the table has. */
    static Lane of(Prefix prefix, TrafficClass traffic, RoutingTable table) {
        return table.shared().containsKey(prefix)
                ? new Lane(prefix, true, traffic)
                : toNode(requireNonNull(table.owners().get(prefix)), traffic);
    }

    /** The lane that a pledge is for. It is empty for a protocol that has no table. */
    static Optional<Lane> of(DeflectionNotice.Pledge pledge) {
        return Stream.of(TrafficClass.values())
                .filter(traffic -> traffic.ipProtocol() == pledge.ipProtocol())
                .map(traffic -> toNode(pledge.destination(), traffic))
                .findFirst();
    }

    DeflectionNotice.Pledge pledge(long bound) {
        return new DeflectionNotice.Pledge(destination.network(), traffic.ipProtocol(), bound);
    }

    /** This lane's candidate next hops, or none if the table has no such lane. */
    List<Candidate> candidatesIn(RoutingTable table) {
        return shared
                ? table.shared().getOrDefault(destination, List.of())
                : table.candidates().getOrDefault(destination.network(), List.of());
    }

    /** The node at which this lane ends: its destination, or the gateway of a shared prefix. */
    Address nodeIn(RoutingTable table) {
        return shared ? requireNonNull(table.owners().get(destination)) : destination.network();
    }
}
