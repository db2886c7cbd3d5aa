package org.pdolsr.core.internal.gateway;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.metric.LinkMetric;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.wire.internal.Exit;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/**
 * The gateway chosen for one prefix, and the next hops that lead to it. The choice is slow to change, since a change
 * breaks every connection that passes through the old gateway's NAT.
 */
final class GatewayChoice {
    /**
     * How long another offer must stay better before we switch, if that breaks no flows. It outlasts the transient
     * costs that are reported while a broken path is being repaired.
     */
    private static final long IDLE_PATIENCE_MS = 5000;

    /**
     * The same wait where a switch would break flows. It outlasts a radio fade, which raises a link's cost long before
     * the link is given up.
     */
    private static final long IN_USE_PATIENCE_MS = 30_000;

    /** The wait where the path in use crosses a link that has failed. A short fade then still breaks no flows. */
    private static final long BROKEN_PATIENCE_MS = 750;

    /** The same limit as on the candidate next hops towards a node. */
    private static final int MAX_NEXT_HOPS = 16;

    private final Feasibility feasibility = new Feasibility();
    private final Relief relief = new Relief();
    private final LocalNode self;
    private final Prefix prefix;

    /** The offer that the plain route follows, that is, the route which load does not steer. */
    private Offer lead;

    /** Until this time {@link #lead} counts as certain, although its next hop has sent no gateway report. */
    private long presumedUntilMs;

    private List<Candidate> nextHops = List.of();
    private OptionalLong outdoneSinceMs = OptionalLong.empty();
    private long leaveMs;
    private @Nullable Offer cheaper;
    private @Nullable Address denied;

    GatewayChoice(LocalNode self, Offer first, long presumedUntilMs, long nowMs) {
        this.self = self;
        this.presumedUntilMs = presumedUntilMs;
        prefix = first.exit().prefix();
        lead = first;
        // Neighbours may still rely on a cost that we reported before a restart.
        noteCost(nowMs);
    }

    Exit exit() {
        return lead.exit();
    }

    /** The next hops that lead to the gateway, starting with that of the plain route. */
    List<Candidate> nextHops() {
        return nextHops;
    }

    /** When the wait for a better offer ends. */
    long dueMs() {
        return outdoneSinceMs.isPresent() ? leaveMs : Long.MAX_VALUE;
    }

    GatewayStatus status(boolean inUse, long nowMs) {
        return new GatewayStatus(
                lead.exit(), nowMs < presumedUntilMs, inUse, cheaper == null ? null : cheaper.exit(), denied);
    }

    /**
     * Chooses again among the neighbours' offers. With {@code fresh}, the prefix has had no route yet, so there is no
     * gateway to keep and the best offer is taken at once.
     */
    void revise(Offers source, Congestion congestion, boolean fresh, boolean inUse, long nowMs) {
        long feasibleCost = feasibility.distance(nowMs);
        List<Offer> offers = gather(source, feasibleCost, nowMs);
        denied = null;
        if (offers.isEmpty()) {
            offers.add(lastResort(source));
        }
        Offer best = Collections.min(offers, Offer.BEST_FIRST);
        Offer kept =
                Collections.min(offers, Comparator.comparingInt(this::upheaval).thenComparing(Offer.BEST_FIRST));
        Offer next = fresh || isTimeToLeave(kept, best, inUse, nowMs) ? best : kept;
        next = relief.choose(next, inUse ? List.of() : asNearAs(best, offers), congestion, nowMs);
        if (!next.hasLinkOf(lead) || !next.joins(lead)) {
            presumedUntilMs = Long.MIN_VALUE;
        }
        lead = next;
        cheaper = best.via().cost() < lead.via().cost() && !best.hasGatewayOf(lead) ? best : null;
        nextHops = withAlternatives(offers);
        if (lead.exit().isCertain()) {
            noteCost(nowMs);
        }
    }

    /** The offers that load may choose among. None is so dear that its cost would make us leave it again. */
    private List<Offer> asNearAs(Offer best, List<Offer> offers) {
        int margin = Math.min(
                self.config().load().costMargin(), self.config().policy().gatewayMargin() / 2);
        return offers.stream()
                .filter(offer -> offer.exit().isCertain() && !offer.overdue())
                .filter(offer -> offer.via().cost() <= best.via().cost() + self.inHops(margin))
                .toList();
    }

    private void noteCost(long nowMs) {
        long validityMs = self.interfaces().stream()
                .mapToLong(local ->
                        self.config().olsr().timers(local.name()).hello().validityMs())
                .reduce(self.config().olsr().helloValidityMs(), Math::max);
        feasibility.tell(lead.via().cost(), nowMs + validityMs);
    }

    /** The offers that cannot loop, and that the filter accepts. */
    private List<Offer> gather(Offers source, long feasibleCost, long nowMs) {
        // To infer the gateway of a neighbour costs a shortest-path search. So that is done only for the current next
        // hop, and for the candidates towards the nearest gateway and the current one.
        Set<LinkId> promising = new HashSet<>(List.of(lead.via().link()));
        for (Address gateway : List.of(source.nearest(prefix), lead.exit().gateway())) {
            source.survey()
                    .table()
                    .candidates()
                    .getOrDefault(gateway, List.of())
                    .forEach(candidate -> promising.add(candidate.link()));
        }
        List<Offer> offers = new ArrayList<>();
        for (Candidate first : source.survey().neighbors()) {
            if (source.takes(first, prefix)) {
                certainOffer(source, first, feasibleCost, nowMs)
                        .or(() -> promising.contains(first.link()) ? source.ifCloser(first, prefix) : Optional.empty())
                        .filter(offer -> source.isAccepted(offer.exit()))
                        .ifPresent(offers::add);
            }
        }
        return offers;
    }

    private Optional<Offer> certainOffer(Offers source, Candidate first, long feasibleCost, long nowMs) {
        Exit said = source.saidBy(first, prefix);
        boolean leads = first.link().equals(lead.via().link());
        if (said == null) {
            boolean presumed = leads
                    && nowMs < presumedUntilMs
                    && source.announces(lead.exit().gateway(), prefix);
            return presumed ? Optional.of(lead) : Optional.empty();
        }
        if (leads) {
            presumedUntilMs = Long.MIN_VALUE;
        }
        // Keeping the current next hop cannot create a loop, however its cost rises. A new one must be feasible. If its
        // cost equals our feasibility distance, only the node with the higher address may turn to the other.
        boolean kept = leads
                && lead.exit().isCertain()
                && said.gateway().equals(lead.exit().gateway());
        boolean feasible = said.cost() < feasibleCost
                || (said.cost() == feasibleCost && first.neighbor().compareTo(self.mainAddress()) < 0);
        return said.isCertain() && (kept || feasible) ? Optional.of(source.through(first, said)) : Optional.empty();
    }

    /**
     * Falls back on the shortest path to the nearest gateway when no neighbour has an acceptable offer. That happens
     * while the neighbours have yet to follow a change, or if they use only gateways that our filter denies.
     */
    private Offer lastResort(Offers source) {
        Address nearest = source.nearest(prefix);
        Candidate shortest = source.survey().table().towards(nearest).get(0);
        Exit said = source.saidBy(shortest, prefix);
        denied = said != null && !source.isAccepted(said) ? said.gateway() : null;
        return Offers.along(shortest, prefix, nearest, shortest.neighbor());
    }

    /** Ranks an offer by how likely it is to send the packets to another gateway than they reach now. */
    private int upheaval(Offer offer) {
        boolean certain = offer.exit().isCertain();
        if (certain || !offer.overdue()) {
            if (offer.joins(lead)) {
                return 0;
            }
            // Where the gateway was only inferred, a next hop that now names another may have used it all along.
            if (!lead.exit().isCertain() && offer.hasLinkOf(lead)) {
                return 1;
            }
        }
        if (offer.hasGatewayOf(lead)) {
            return certain ? 2 : 3;
        }
        return 4;
    }

    /**
     * Whether to leave the kept offer for the best one. The kept one must have been dearer, by more than the gateway
     * margin and measurement noise allow, for the whole of the waiting time.
     */
    private boolean isTimeToLeave(Offer kept, Offer best, boolean inUse, long nowMs) {
        boolean breaksFlows = inUse && !best.hasGatewayOf(kept);
        double bearable =
                (best.via().cost() + self.inHops(self.config().policy().gatewayMargin()))
                                * Noise.factor(kept.exit(), best.exit())
                        + (breaksFlows ? best.via().cost() : 0);
        // With the default margin, an idle route thus returns to a gateway that is one perfect hop nearer.
        boolean outdone = breaksFlows
                ? kept.via().cost() > bearable
                : kept.via().cost() >= bearable
                        && kept.via().cost() > best.via().cost();
        if (best.joins(kept) || !outdone) {
            outdoneSinceMs = OptionalLong.empty();
            return false;
        }
        long sinceMs = outdoneSinceMs.orElse(nowMs);
        boolean broken = kept.via().cost() - best.via().cost() > LinkMetric.LAST_RESORT_COST / 2;
        long patienceMs =
                broken ? (inUse ? BROKEN_PATIENCE_MS : 0) : (breaksFlows ? IN_USE_PATIENCE_MS : IDLE_PATIENCE_MS);
        boolean due = nowMs - sinceMs >= patienceMs;
        leaveMs = sinceMs + patienceMs;
        outdoneSinceMs = due ? OptionalLong.empty() : OptionalLong.of(sinceMs);
        return due;
    }

    /**
     * The plain route's next hop, followed by those that load routing may use instead. Each of those must
     * {@linkplain Offer#joins end where the plain route does}, and report a lower cost than ours, which prevents loops.
     */
    private List<Candidate> withAlternatives(List<Offer> offers) {
        long cost = lead.via().cost();
        List<Candidate> all = new ArrayList<>(List.of(lead.via()));
        offers.stream()
                .filter(offer -> offer.joins(lead) && !offer.hasLinkOf(lead) && !offer.overdue())
                .filter(offer -> offer.onwardCost() < cost
                        && offer.via().cost()
                                <= cost + self.inHops(self.config().load().keepMargin()))
                .sorted(Offer.BEST_FIRST)
                .limit(MAX_NEXT_HOPS - 1)
                .forEach(offer -> all.add(offer.via()));
        return List.copyOf(all);
    }
}
