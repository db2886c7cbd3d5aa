package org.pdolsr.core.internal.spf;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.routing.internal.Terrain;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.ip.Address;

/** Turns the neighbourhood and the topology into a routing table: first the paths to nodes, and then their prefixes. */
public final class RouteCalculator {
    /**
     * The paths to all reachable nodes.
     *
     * @param unchanged whether it is known that the same nodes and networks have the same first hops as the last time
     */
    public record Search(List<Graph.FirstHop> firstHops, PathFinder.Paths paths, boolean unchanged) {
        public Terrain terrain() {
            return new Terrain(asCandidates(firstHops), paths.links());
        }
    }

    /**
     * The routes, with each prefix going to the nearest node that has it.
     *
     * @param samePlainRoutes whether it is known that the last calculation gave the same prefixes the same shortest
     *     first hops
     */
    public record Routes(Survey survey, boolean samePlainRoutes) {}

    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Journal journal;
    private final PathFinder pathFinder;
    private final PrefixResolver prefixes;
    private Set<Address> reachable = Set.of();

    public RouteCalculator(
            LocalNode self, Neighborhood neighborhood, Topology topology, Journal journal, PathFinder pathFinder) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.journal = journal;
        this.pathFinder = pathFinder;
        prefixes = new PrefixResolver(self, neighborhood, topology);
    }

    /**
     * Finds the paths.
     *
     * @param advertised the links in our latest TC. They count with the costs sent there, not with newer ones,
     *     since other nodes judge by those whether we are closer than they are. A link that has failed is left at once,
     *     as one that is lost would be.
     * @param onlyLinksChanged whether nothing but the links in TCs has changed since the last call
     */
    public Search search(Map<Address, LinkQuality> advertised, boolean onlyLinksChanged) {
        List<Graph.FirstHop> firstHops = new ArrayList<>();
        neighborhood.bestLinks().forEach((neighbor, link) -> {
            int cost = link.standing().isDiscredited()
                    ? link.cost()
                    : self.metric().cost(advertised.getOrDefault(neighbor, link.advertised()));
            firstHops.add(new Graph.FirstHop(link.id(), neighbor, cost));
        });
        PathFinder.Paths paths = pathFinder.find(firstHops, advertised, onlyLinksChanged);
        boolean whole = paths.candidates().size() <= self.config().limits().nodes();
        keepWithinLimit(paths.candidates());
        return new Search(firstHops, paths, paths.sameFirstHops() && onlyLinksChanged && whole);
    }

    /** Gives each address, alias and network the paths of its node. */
    public Routes resolve(Search search) {
        PathFinder.Paths paths = search.paths();
        boolean sameOwners = !prefixes.findNearestGateways(paths) && search.unchanged();
        if (!sameOwners) {
            prefixes.assignAll(paths.candidates());
        }
        OverdueLinks overdue = new OverdueLinks(self.mainAddress(), neighborhood.links());
        RoutingTable table =
                overdue.avoidedIn(new RoutingTable(paths.candidates(), prefixes.owners()), paths, search.firstHops());
        // A full survey keeps the whole graph in memory, which is wasted unless some prefix has several gateways.
        Survey survey = prefixes.announcers().isEmpty()
                ? Survey.withoutChoice(table)
                : new Survey(
                        table,
                        asCandidates(search.firstHops()),
                        prefixes.announcers(),
                        paths.distance(),
                        paths.lookout());
        return new Routes(survey, sameOwners && overdue.isEmpty());
    }

    private static List<Candidate> asCandidates(List<Graph.FirstHop> firstHops) {
        return firstHops.stream()
                .map(first -> new Candidate(first.link(), first.neighbor(), first.cost(), 1))
                .toList();
    }

    /**
     * Cuts the result down to {@code limits.nodes}, keeping first the nodes that were reachable before and then the
     * nearest. The limits on the tables do not suffice, since views and RFC 3626 TCs can name nodes that never
     * originate a message themselves.
     */
    private void keepWithinLimit(Map<Address, List<Candidate>> candidates) {
        int limit = self.config().limits().nodes();
        if (candidates.size() > limit) {
            journal.report(Counter.REFUSED_AT_LIMIT, new Event.LimitReached("nodes", limit, "limits.nodes"));
            List<Address> refused = candidates.keySet().stream()
                    .sorted(Comparator.comparing((Address node) -> !reachable.contains(node))
                            .thenComparing(node ->
                                    requireNonNull(candidates.get(node)).get(0).cost()))
                    .skip(limit)
                    .toList();
            refused.forEach(candidates::remove);
        }
        reachable = candidates.keySet();
    }
}
