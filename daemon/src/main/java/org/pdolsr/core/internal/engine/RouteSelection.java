package org.pdolsr.core.internal.engine;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.gateway.GatewaySelector;
import org.pdolsr.core.internal.hello.HelloOriginator;
import org.pdolsr.core.internal.link.Reliance;
import org.pdolsr.core.internal.metric.Relevance;
import org.pdolsr.core.internal.spf.Change;
import org.pdolsr.core.internal.spf.RouteCalculator;
import org.pdolsr.core.internal.spf.SpfScheduler;
import org.pdolsr.core.internal.views.ViewClaims;
import org.pdolsr.core.load.NextHopSelector;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.wire.internal.DeflectionNotice;
import org.pdolsr.ip.Address;

/**
 * The way from the tables to the next hops. Each stage reads only the tables and the stages before it:
 *
 * <pre>
 *   MPRs -> paths to nodes -> claims in views -> prefixes -> gateways -> next hops by load
 * </pre>
 */
final class RouteSelection implements Relevance, Reliance {
    private final Neighborhood neighborhood;
    private final NextHopSelector selector;
    private final Journal journal;
    private final SpfScheduler spf;
    private final RouteCalculator calculator;
    private final ViewClaims claims;
    private final GatewaySelector gateways;
    private RoutingTable table = RoutingTable.EMPTY;
    private Set<Address> zone = Set.of();
    private RouteCalculator.@Nullable Search search;
    private boolean failOverOwed;
    private boolean nextHopsChanged;

    RouteSelection(
            Neighborhood neighborhood,
            NextHopSelector selector,
            Journal journal,
            SpfScheduler spf,
            RouteCalculator calculator,
            ViewClaims claims,
            GatewaySelector gateways) {
        this.neighborhood = neighborhood;
        this.selector = selector;
        this.journal = journal;
        this.spf = spf;
        this.calculator = calculator;
        this.claims = claims;
        this.gateways = gateways;
    }

    RoutingTable table() {
        return table;
    }

    /** The nodes whose TCs should reach us. */
    Set<Address> zone() {
        return zone;
    }

    @Override
    public boolean matters(Address neighbor, int cost) {
        List<Candidate> candidates = table.candidates().get(neighbor);
        return candidates == null || cost <= STRETCH * candidates.get(0).cost();
    }

    @Override
    public boolean isBypassed(Address neighbor, int cost) {
        List<Candidate> candidates = table.candidates().get(neighbor);
        return candidates != null && !candidates.get(0).neighbor().equals(neighbor) && !matters(neighbor, cost);
    }

    @Override
    public double stretch(Link link) {
        List<Candidate> candidates = table.candidates().get(link.neighbor());
        return candidates == null || candidates.get(0).link().equals(link.id())
                ? 1
                : (double) link.cost() / candidates.get(0).cost();
    }

    /** The nodes that the last calculation would have reached over just those of our links that are accepted. */
    Set<Address> reachableOver(Predicate<LinkId> accepted) {
        return search == null
                ? Set.of()
                : search.paths()
                        .candidatesOver()
                        .apply(search.firstHops().stream()
                                .filter(first -> accepted.test(first.link()))
                                .toList())
                        .keySet();
    }

    /** Whether any next hop may have changed since the last call. */
    boolean takeChanged() {
        boolean changed = nextHopsChanged;
        nextHopsChanged = false;
        return changed;
    }

    void ownLinkChanged() {
        failOverOwed = true;
        spf.note(Change.OWN_LINK);
    }

    long dueMs() {
        return failOverOwed ? Long.MIN_VALUE : spf.dueMs();
    }

    /** When a link has died, its alternatives go to the kernel first. The calculation follows at the next poll. */
    void poll(Originators originators, long nowMs) {
        boolean failedOver = failOverOwed && failOver();
        failOverOwed = false;
        if (!failedOver && nowMs >= spf.dueMs()) {
            calculate(originators, nowMs);
        }
    }

    /** Moves routes off dead links, to the candidates that the last calculation found. Returns whether any moved. */
    private boolean failOver() {
        RoutingTable working = table.keeping(id -> Optional.ofNullable(neighborhood.find(id))
                .filter(link -> link.isUsable() && !link.standing().isDiscredited())
                .isPresent());
        if (working.equals(table)) {
            return false;
        }
        install(working, false);
        return true;
    }

    private void calculate(Originators originators, long nowMs) {
        Set<Change> changes = spf.take();
        if (changes.contains(Change.OWN_LINK) || changes.contains(Change.NEIGHBORHOOD)) {
            neighborhood.selectMprs();
        }
        search = calculator.search(
                originators.rounds().advertised(), changes.stream().allMatch(Change::isOfLinksAlone));
        ViewClaims.Update update = claims.importFrom(search);
        RouteCalculator.Routes routes = calculator.resolve(search);
        zone = search.paths().zone();
        selector.surveyed(search.terrain());
        originators.views().publish(update.view(), nowMs);
        spf.calculated(changes, routes.survey().table().candidates().size(), nowMs);
        if (update.changed()) {
            // New aliases can show that two addresses belong to one node, so the MPRs must be chosen again.
            spf.note(Change.NEIGHBORHOOD);
        }
        journal.count(Counter.ROUTE_COMPUTATIONS);
        install(gateways.adopt(routes.survey(), table, nowMs), routes.samePlainRoutes());
        originators.hellos().publish(gateways.report(), nowMs);
        originators.rounds().linksChanged(nowMs);
    }

    /**
     * When the gateways are next to be revised. That waits while one of our links has just gone up or down: the last
     * calculation's survey may rely on a dead link, and a new calculation is about to run.
     */
    long gatewaysDueMs() {
        return spf.isUrgent() ? Long.MAX_VALUE : gateways.dueMs();
    }

    /** Follows the neighbours' gateway reports between calculations. */
    void reviseGateways(HelloOriginator hellos, long nowMs) {
        Optional<RoutingTable> revised = gateways.revise(table, nowMs);
        hellos.publish(gateways.report(), nowMs);
        revised.ifPresent(next -> install(next, true));
    }

    void noticeArrived(Link link, DeflectionNotice notice, long expiresMs) {
        nextHopsChanged |= selector.noticeArrived(link, notice, expiresMs);
    }

    void reconsiderLoad(long nowMs) {
        nextHopsChanged |= selector.reconsider(nowMs);
    }

    /**
     * Puts a table into force. With {@code samePlainRoutes}, the caller knows that no plain (shortest-path) route has
     * changed, except perhaps to a prefix that several nodes announce.
     */
    private void install(RoutingTable next, boolean samePlainRoutes) {
        RoutingTable earlier = table;
        table = next;
        boolean same = samePlainRoutes && table.sharesLike(earlier);
        if (!same) {
            table.reportChangesSince(earlier, journal);
        }
        nextHopsChanged |= selector.rebase(table) || !same;
    }
}
