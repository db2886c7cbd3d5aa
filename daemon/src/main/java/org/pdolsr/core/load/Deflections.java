package org.pdolsr.core.load;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.internal.DeflectionNotice;
import org.pdolsr.ip.Address;

/**
 * Lets a flow take a way round that begins with a neighbour which is <em>not</em> nearer to the destination than we
 * are. Such a hop is a <i>deflection</i>.
 *
 * <p>Two neighbours that deflected to each other would form a loop, and loads are too stale to rule that out. So the
 * neighbour must first pledge that it will pass these packets only to nodes that are nearer than we are. The distance
 * then falls at every hop, or else over every two, and no packet returns whatever the loads are. Nodes that know
 * nothing of this need not: their hops always lower the distance.
 *
 * <p>A pledge is a lease. We rely on it for the validity of its message, and its giver keeps it for longer.
 */
final class Deflections {
    /** We ask for a bound this far below our distance, so that a slight change of costs does not void the pledge. */
    private static final int SLACK = Dialect.UNIT_COST / 4;

    /** A neighbour that has not answered by then runs release 0.1.0, or cannot keep the pledge. */
    private static final long ANSWER_MS = 8000;

    private static final long REFUSAL_MS = 60_000;
    private static final int MAX_REFUSALS = 256;

    /** Covers a message's time on the air, and the second that may pass before we see that a lease has run out. */
    private static final long GRACE_MS = 4000;

    private record Request(Candidate via, long bound, long sinceMs) {}

    private record Lease(Map<Lane, Long> bounds, long untilMs) {}

    private record Refusal(Lane lane, Address neighbor) {}

    private final Map<Lane, Request> requests = new TreeMap<>(Lane.ORDER);
    private final Map<LinkId, Lease> leases = new HashMap<>();
    private final Map<Refusal, Long> refusedUntilMs = new HashMap<>();
    private final Pledges pledges;
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private @Nullable Long startedMs;
    private boolean started;

    /** Set when the neighbours should be told at once. */
    boolean news;

    Deflections(LocalNode self, Neighborhood neighborhood, Pledges pledges) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.pledges = pledges;
    }

    /** The hop-count dialect has a rule of its own for neighbours that are as far as we are, in OverdueLinks. */
    boolean areOn() {
        return self.config().load().detours() && self.dialect().hasLinkQuality();
    }

    /** How long a neighbour may rely on a pledge. A validity is rounded up on the wire, by a sixteenth at most. */
    private static long holdMs(long validityMs) {
        return validityMs * 9 / 8 + GRACE_MS;
    }

    /** The lanes that are deflected, or about to be. */
    Set<Lane> lanes() {
        return requests.keySet();
    }

    void expire(long nowMs) {
        // Before a restart we may have given pledges that still hold.
        startedMs = startedMs == null ? nowMs : startedMs;
        started = nowMs - startedMs
                > holdMs(LoadTable.VALIDITY_INTERVALS * self.config().olsr().helloIntervalMs());
        leases.entrySet()
                .removeIf(lease -> lease.getValue().untilMs() <= nowMs || neighborhood.find(lease.getKey()) == null);
        refusedUntilMs.values().removeIf(untilMs -> untilMs <= nowMs);
    }

    /** The neighbours that a lane could be deflected to, given a pledge. None of them is among {@code ordinary}. */
    List<Candidate> prospects(Lane lane, List<Candidate> ordinary, Candidates candidates, Ways ways) {
        List<Candidate> prospects = new ArrayList<>();
        if (mayDeflect(lane, ordinary)
                && (requests.containsKey(lane) || requests.size() < DeflectionNotice.MAX_REQUESTS)) {
            for (Candidate first : candidates.firstHops()) {
                Candidate path = refusedUntilMs.containsKey(new Refusal(lane, first.neighbor()))
                        ? null
                        : through(first, lane, ordinary, ordinary.get(0).cost() - SLACK, ways);
                if (path != null) {
                    prospects.add(path);
                }
            }
        }
        return prospects;
    }

    /** A prefix with several gateways has distances of its own, which the pledges do not cover. */
    private boolean mayDeflect(Lane lane, List<Candidate> ordinary) {
        return areOn()
                && started
                && !lane.shared()
                && !pledges.binds(lane)
                && ordinary.get(0).hops() > 1;
    }

    /** The path through a neighbour whose own shortest path, as we see it, keeps a pledge of this bound. */
    private @Nullable Candidate through(Candidate first, Lane lane, List<Candidate> ordinary, long bound, Ways ways) {
        Link link = neighborhood.find(first.link());
        if (link == null
                || !Candidates.works(link)
                || ordinary.stream().anyMatch(candidate -> candidate.neighbor().equals(first.neighbor()))) {
            return null;
        }
        Ways.Shortest onward =
                ways.shortest(first.neighbor(), lane.destination().network());
        return onward == null || onward.nextHopDistance() >= bound
                ? null
                : new Candidate(first.link(), first.neighbor(), first.cost() + onward.cost(), onward.hops() + 1);
    }

    /** The path that we have asked for, if a pledge covers it now. */
    @Nullable
    Candidate granted(Lane lane, List<Candidate> ordinary, Candidates candidates, Ways ways) {
        Request request = requests.get(lane);
        Lease lease = request == null ? null : leases.get(request.via().link());
        Long bound = lease == null ? null : lease.bounds().get(lane);
        if (request == null
                || bound == null
                || !mayDeflect(lane, ordinary)
                || bound > ordinary.get(0).cost()) {
            return null;
        }
        return candidates.firstHops().stream()
                .filter(first -> first.link().equals(request.via().link()))
                .findFirst()
                .map(first -> through(first, lane, ordinary, bound, ways))
                .orElse(null);
    }

    /**
     * Asks for a pledge, or goes on asking. A neighbour that gives none is left alone for a while.
     *
     * @param distance our own to the lane's destination
     */
    void request(Lane lane, Candidate via, long distance, boolean granted, long nowMs) {
        Request earlier = requests.get(lane);
        boolean same = earlier != null && earlier.via().link().equals(via.link());
        long sinceMs = earlier != null && same && !granted ? earlier.sinceMs() : nowMs;
        news |= !same;
        requests.put(lane, new Request(via, distance - SLACK, sinceMs));
        if (nowMs - sinceMs > ANSWER_MS && refusedUntilMs.size() < MAX_REFUSALS) {
            requests.remove(lane);
            refusedUntilMs.put(new Refusal(lane, via.neighbor()), nowMs + REFUSAL_MS);
        }
    }

    void withdraw(Lane lane) {
        requests.remove(lane);
    }

    /** Takes the pledges that a neighbour gives. They replace all that it gave before. */
    void pledged(Link link, List<DeflectionNotice.Pledge> given, long untilMs) {
        Map<Lane, Long> bounds = new HashMap<>();
        given.forEach(pledge -> Lane.of(pledge).ifPresent(lane -> bounds.put(lane, pledge.bound())));
        leases.put(link.id(), new Lease(bounds, untilMs));
    }

    /** Whether a neighbour's request must wait for ours. Of two nodes that ask each other, the lower address wins. */
    boolean outranks(Lane lane, Address requester) {
        return requests.containsKey(lane) && self.mainAddress().compareTo(requester) < 0;
    }

    /** What to tell the neighbours now. */
    DeflectionNotice announce(long validityMs, long nowMs) {
        if (requests.isEmpty() && pledges.isEmpty()) {
            return DeflectionNotice.EMPTY;
        }
        return new DeflectionNotice(
                requests.entrySet().stream()
                        .map(entry -> new DeflectionNotice.Request(
                                entry.getValue().via().neighbor(),
                                entry.getKey().pledge(entry.getValue().bound())))
                        .toList(),
                pledges.announce(nowMs + holdMs(validityMs), nowMs));
    }
}
