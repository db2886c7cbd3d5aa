package org.pdolsr.core.routing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.ViewEntry;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** Turns what is known of the neighbourhood and the topology into a routing table. */
public final class RouteCalculation {
    /**
     * All that a calculation gives.
     *
     * @param zone the nodes whose TCs should reach us
     * @param view what neighbours are to be told, sorted
     * @param claimsChanged whether it found other aliases or networks in the neighbours' views
     */
    public record Result(RoutingTable table, Set<Address> zone, List<ViewEntry> view, boolean claimsChanged) {}

    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Topology topology;
    private final PathFinder pathFinder;
    private final ViewClaims claims;

    public RouteCalculation(LocalNode self, Neighborhood neighborhood, Topology topology) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.topology = topology;
        claims = new ViewClaims(self, topology);
        pathFinder = switch (self.config().mode().kind()) {
            case FLOOD -> new FloodPaths(new LinkState(self, neighborhood, topology));
            case HYBRID -> new HybridPaths(self, neighborhood, topology);
            case CLUSTER -> new ClusterPaths(self, neighborhood, topology);
        };
    }

    /**
     * Calculates all routes.
     *
     * @param advertised the links in our latest TC. They count with the costs sent there, not with newer ones,
     *     since other nodes judge by those whether we are closer than they are.
     */
    public Result calculate(Map<Address, LinkQuality> advertised) {
        List<Graph.FirstHop> firstHops = new ArrayList<>();
        neighborhood.bestLinks().forEach((neighbor, link) -> {
            int cost = self.dialect().cost(advertised.getOrDefault(neighbor, link.quality()));
            firstHops.add(new Graph.FirstHop(link.id(), neighbor, cost));
        });
        PathFinder.Paths paths = pathFinder.find(firstHops);
        List<ViewEntry> view = new ArrayList<>(paths.view());
        boolean claimsChanged = false;
        if (!self.config().mode().floods()) {
            claimsChanged = claims.learn(firstHops, paths.candidates());
            view.addAll(claims.entries());
            view.sort(ViewEntry.ORDER);
        }
        RoutingTable table = new RoutingTable(paths.candidates(), owners(paths));
        Set<LinkId> overdue = neighborhood.links().stream()
                .filter(link -> link.isSymmetric() && link.isOverdue())
                .map(Link::id)
                .collect(Collectors.toSet());
        return new Result(
                overdue.isEmpty() ? table : table.keeping(link -> !overdue.contains(link)),
                paths.zone(),
                view,
                claimsChanged);
    }

    /** Where claims collide, a main address beats an alias, and an alias beats an announced network. */
    private Map<Prefix, Address> owners(PathFinder.Paths paths) {
        Map<Address, List<Candidate>> candidates = paths.candidates();
        Comparator<Address> nearestFirst = Comparator.comparingLong(paths.distance())
                .thenComparing(node -> requireNonNull(candidates.get(node)).get(0), Candidate.SHORTEST_FIRST)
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
