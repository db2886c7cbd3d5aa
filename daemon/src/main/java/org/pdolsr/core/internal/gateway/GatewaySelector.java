package org.pdolsr.core.internal.gateway;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.pdolsr.core.internal.mode.TopologyStrategy;
import org.pdolsr.core.internal.spf.Survey;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.wire.internal.GatewayReport;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** Gives each prefix that several nodes announce a gateway and next hops of its own. */
public final class GatewaySelector {
    private static final long REVISION_INTERVAL_MS = 1000;

    /** Gathers a burst of reports into one revision. */
    private static final long REVISION_GAP_MS = 40;

    /** A NAT keeps a quiet flow for at least this long (RFC 4787, REQ-5). */
    private static final long IN_USE_MS = 120_000;

    /** How many HELLO intervals a next hop has to send its first report. */
    private static final int PRESUMED_INTERVALS = 3;

    /** Sorted with the shortest prefix first, so that a report which is cut short still has the default route. */
    private final Map<Prefix, GatewayChoice> choices =
            new TreeMap<>(Comparator.comparingInt(Prefix::length).thenComparing(Comparator.naturalOrder()));

    /**
     * Until when each prefix counts as carrying traffic. This is kept even for prefixes with one gateway, since a
     * second may appear at any time.
     */
    private final Map<Prefix, Long> inUseUntilMs = new HashMap<>();

    private final NeighborExits reports = new NeighborExits();
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final TopologyStrategy mode;
    private final Congestion congestion;
    private Offers offers;
    private long revisedMs;

    public GatewaySelector(LocalNode self, Neighborhood neighborhood, TopologyStrategy mode, Congestion congestion) {
        this.congestion = congestion;
        this.mode = mode;
        this.self = self;
        this.neighborhood = neighborhood;
        offers = new Offers(self, neighborhood, reports, Survey.EMPTY);
    }

    public NeighborExits reports() {
        return reports;
    }

    /** Notes that this node sends or relays packets by the route to a prefix. */
    public void carriesTraffic(Prefix prefix, long nowMs) {
        inUseUntilMs.put(prefix, nowMs + IN_USE_MS);
    }

    public void expire(long nowMs) {
        inUseUntilMs.values().removeIf(untilMs -> untilMs <= nowMs);
        reports.expire(neighborhood);
    }

    /** Revises the gateways after a route calculation, and returns the table that is to replace {@code inForce}. */
    public RoutingTable adopt(Survey survey, RoutingTable inForce, long nowMs) {
        offers = new Offers(self, neighborhood, reports, survey);
        for (Prefix prefix : List.copyOf(choices.keySet())) {
            if (!survey.announcers().containsKey(prefix)) {
                choices.remove(prefix);
                // If a second gateway returned, the reports held for this prefix would be out of date.
                reports.forget(prefix);
            }
        }
        reviseChoices(inForce, nowMs);
        return table();
    }

    /** When {@link #revise} is next called for. */
    public long dueMs() {
        if (choices.isEmpty()) {
            return Long.MAX_VALUE;
        }
        long dueMs = reports.hasNews() ? revisedMs : revisedMs + REVISION_INTERVAL_MS;
        for (GatewayChoice choice : choices.values()) {
            dueMs = Math.min(dueMs, choice.dueMs());
        }
        return Math.max(dueMs, revisedMs + REVISION_GAP_MS);
    }

    /**
     * Revises the gateways between route calculations, as reports arrive and waiting times run out. Returns a table
     * only if it differs from {@code inForce}.
     */
    public Optional<RoutingTable> revise(RoutingTable inForce, long nowMs) {
        reviseChoices(inForce, nowMs);
        boolean same = choices.entrySet().stream()
                .allMatch(entry ->
                        entry.getValue().nextHops().equals(inForce.shared().get(entry.getKey()))
                                && entry.getValue()
                                        .exit()
                                        .gateway()
                                        .equals(inForce.owners().get(entry.getKey())));
        return same ? Optional.empty() : Optional.of(table());
    }

    private void reviseChoices(RoutingTable inForce, long nowMs) {
        revisedMs = nowMs;
        reports.markRead();
        for (Prefix prefix : offers.survey().announcers().keySet()) {
            boolean fresh = !inForce.owners().containsKey(prefix);
            choices.computeIfAbsent(
                            prefix,
                            unused -> begin(prefix, fresh ? offers.survey().table() : inForce, fresh, nowMs))
                    .revise(offers, congestion, fresh, inUseUntilMs.containsKey(prefix), nowMs);
        }
    }

    /**
     * Makes the first choice for a prefix that now has several gateways. Nodes send no reports for a prefix with only
     * one, so none has arrived yet. But a next hop that runs pdolsr keeps the first gateway just as we do, whatever the
     * topology suggests, so it is presumed to use that one until its report has had time to come.
     */
    private GatewayChoice begin(Prefix prefix, RoutingTable table, boolean fresh, long nowMs) {
        Address gateway = requireNonNull(table.owners().get(prefix));
        Candidate path = table.towards(gateway).get(0);
        Link link = neighborhood.find(path.link());
        if (fresh
                || link == null
                || (mode.admitsPlainNodes() && !link.liveness().speaks(nowMs))) {
            return new GatewayChoice(self, Offers.along(path, prefix, gateway, path.neighbor()), Long.MIN_VALUE, nowMs);
        }
        return new GatewayChoice(
                self, Offers.along(path, prefix, gateway, gateway), nowMs + PRESUMED_INTERVALS * link.htimeMs(), nowMs);
    }

    private RoutingTable table() {
        RoutingTable nearest = offers.survey().table();
        if (choices.isEmpty()) {
            return nearest;
        }
        Map<Prefix, List<Candidate>> shared = new HashMap<>();
        Map<Prefix, Address> kept = new HashMap<>();
        choices.forEach((prefix, choice) -> {
            shared.put(prefix, choice.nextHops());
            if (!choice.exit().gateway().equals(offers.nearest(prefix))) {
                kept.put(prefix, choice.exit().gateway());
            }
        });
        Map<Prefix, Address> owners = nearest.owners();
        if (!kept.isEmpty()) {
            owners = new HashMap<>(owners);
            owners.putAll(kept);
        }
        return new RoutingTable(nearest.candidates(), owners, shared);
    }

    /** What the neighbours are to be told. */
    public GatewayReport report() {
        return new GatewayReport(choices.values().stream()
                .limit(GatewayReport.MAX_EXITS)
                .map(GatewayChoice::exit)
                .toList());
    }

    /** Empty for a prefix that only one node announces. */
    public Optional<GatewayStatus> status(Prefix prefix, long nowMs) {
        return Optional.ofNullable(choices.get(prefix))
                .map(choice -> choice.status(inUseUntilMs.containsKey(prefix), nowMs));
    }
}
