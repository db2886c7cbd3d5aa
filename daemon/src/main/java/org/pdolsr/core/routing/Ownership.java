package org.pdolsr.core.routing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.pdolsr.core.model.FilterRule;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.AssociationSet;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** Decides which node each prefix is routed to. */
final class Ownership {
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Topology topology;
    private Map<Prefix, Address> networks = Map.of();
    private Map<Prefix, Address> owners = Map.of();

    Ownership(LocalNode self, Neighborhood neighborhood, Topology topology) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.topology = topology;
    }

    /** Chooses a gateway for each announced network. Returns whether any differs from the last time. */
    boolean chooseGateways(PathFinder.Paths paths, List<Graph.FirstHop> firstHops) {
        Map<Prefix, Address> earlier = networks;
        Map<Address, List<Candidate>> candidates = paths.candidates();

        Comparator<Address> nearestFirst = Comparator.comparingLong(paths.distance())
                .thenComparing(node -> requireNonNull(candidates.get(node)).get(0), Candidate.SHORTEST_FIRST)
                .thenComparing(Comparator.naturalOrder());

        networks = new HashMap<>();
        List<AssociationSet.Association> inUse = new ArrayList<>();
        topology.networks().forEach(association -> {
            if (isAccepted(association.network(), association.gateway(), candidates)) {
                networks.merge(association.network(), association.gateway(), BinaryOperator.minBy(nearestFirst));
                if (association.gateway().equals(earlier.get(association.network()))) {
                    inUse.add(association);
                }
            }
        });
        for (AssociationSet.Association association : inUse) {
            Address nearest = requireNonNull(networks.get(association.network()));
            if (!nearest.equals(association.gateway()) && keep(association.gateway(), nearest, paths, firstHops)) {
                networks.put(association.network(), association.gateway());
            }
        }
        return !networks.equals(earlier);
    }

    private boolean isAccepted(Prefix prefix, Address node, Map<Address, List<Candidate>> candidates) {
        return candidates.containsKey(node)
                && FilterRule.passes(self.config().policy().imports(), prefix, node);
    }

    /** As last worked out. */
    Map<Prefix, Address> owners() {
        return owners;
    }

    /** Where claims collide, a main address beats an alias, and an alias beats an announced network. */
    void assignAll(Map<Address, List<Candidate>> candidates) {
        owners = new HashMap<>((networks.size() + candidates.size()) * 3 / 2);
        owners.putAll(networks);
        BiConsumer<Address, Address> addHost = (address, node) -> {
            Prefix host = Prefix.host(address);
            if (isAccepted(host, node, candidates)) {
                owners.put(host, node);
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
    }

    /**
     * Stays with a gateway that is no longer the nearest, if it can: a change breaks every connection that it NATs.
     *
     * <p>Two nodes that each stay with a gateway beyond the other would loop. They cannot while each next hop gains
     * more than staying loses, since round a loop the gains and losses would be equal. So only such next hops
     * remain.
     */
    private boolean keep(Address gateway, Address nearest, PathFinder.Paths paths, List<Graph.FirstHop> firstHops) {
        long distance = paths.distance().applyAsLong(gateway);
        long loss = distance - paths.distance().applyAsLong(nearest);
        if (loss == 0) {
            return true;
        }
        // Cluster mode does not know what a hop gains. Its rounded distances ride out small changes themselves.
        if (loss > self.config().policy().gatewayMargin()
                || self.config().mode().kind() == TopologyMode.CLUSTER) {
            return false;
        }
        Map<LinkId, Integer> firstCosts =
                firstHops.stream().collect(Collectors.toMap(Graph.FirstHop::link, Graph.FirstHop::cost));
        Predicate<Candidate> gainsMore =
                candidate -> distance - (candidate.cost() - requireNonNull(firstCosts.get(candidate.link()))) > loss;
        List<Candidate> candidates = requireNonNull(paths.candidates().get(gateway));
        if (!gainsMore.test(candidates.get(0))) {
            return false;
        }
        paths.candidates().put(gateway, candidates.stream().filter(gainsMore).toList());
        return true;
    }
}
