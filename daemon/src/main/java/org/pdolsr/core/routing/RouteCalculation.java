package org.pdolsr.core.routing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** Turns what is known of the neighbourhood and the topology into a routing table. */
public record RouteCalculation(LocalNode self, Neighborhood neighborhood, Topology topology) {
    /**
     * Calculates all routes.
     *
     * @param advertised the links in our latest TC. They count with the costs sent there, not with newer ones, since
     *     other nodes judge by those whether we are closer than they are.
     */
    public RoutingTable calculate(Map<Address, LinkQuality> advertised) {
        SortedMap<Address, Link> bestLinks = neighborhood.bestLinks();
        List<Graph.FirstHop> firstHops = new ArrayList<>();
        bestLinks.forEach((neighbor, link) -> {
            int cost = self.dialect().cost(advertised.getOrDefault(neighbor, link.quality()));
            firstHops.add(new Graph.FirstHop(link.id(), neighbor, cost));
        });
        Graph graph = self.dialect().hasLinkQuality() ? linkQualityGraph() : rfcGraph(bestLinks);
        Map<Address, List<Candidate>> candidates =
                graph.candidates(firstHops, self.config().load().keepMargin());
        return new RoutingTable(candidates, owners(candidates));
    }

    /**
     * olsrd's view: TCs only, no regard for willingness, and a link only if both ends advertise it. The last is what
     * removes a dead node long before its TC's five minutes are over.
     */
    private Graph linkQualityGraph() {
        Graph graph = new Graph();
        topology.links().forEach((from, to, quality) -> {
            if (!self.owns(to) && topology.links().advertises(to, from)) {
                graph.add(from, to, self.dialect().cost(quality));
            }
        });
        return graph;
    }

    /** The RFC's view: a leaf may send no TC, so one end's word is enough, and HELLOs supply the second hop. */
    private Graph rfcGraph(Map<Address, Link> bestLinks) {
        Graph graph = new Graph();
        BiConsumer<Address, Address> addHop = (from, to) -> {
            Link link = bestLinks.get(from);
            if (!self.owns(to) && (link == null || link.willingness() != Hello.WILL_NEVER)) {
                graph.add(from, topology.aliases().mainAddressOf(to), Dialect.UNIT_COST);
            }
        };
        topology.links().forEach((from, to, quality) -> addHop.accept(from, to));
        bestLinks.forEach((neighbor, link) -> link.forEachTwoHop((to, twoHop) -> addHop.accept(neighbor, to)));
        return graph;
    }

    /** Where claims collide, a main address beats an alias, and an alias beats an announced network. */
    private Map<Prefix, Address> owners(Map<Address, List<Candidate>> candidates) {
        Comparator<Address> nearestFirst = Comparator.<Address, Candidate>comparing(
                        node -> requireNonNull(candidates.get(node)).get(0), Candidate.SHORTEST_FIRST)
                .thenComparing(Comparator.naturalOrder());
        Map<Prefix, Address> owners = new HashMap<>();
        topology.networks().forEach(association -> {
            if (candidates.containsKey(association.gateway())) {
                owners.merge(association.network(), association.gateway(), BinaryOperator.minBy(nearestFirst));
            }
        });
        BiConsumer<Address, Address> addHost = (address, node) -> {
            if (candidates.containsKey(node)) {
                owners.put(Prefix.host(address), node);
            }
        };
        topology.aliases().forEach(addHost);
        for (Link link : neighborhood.links()) {
            if (link.isUsable()) {
                addHost.accept(link.id().remote(), link.neighbor());
            }
        }
        candidates.keySet().forEach(node -> addHost.accept(node, node));

        self.config().announce().forEach(owners::remove);
        owners.remove(Prefix.host(self.mainAddress()));
        self.aliases().forEach(alias -> owners.remove(Prefix.host(alias)));
        return owners;
    }
}
