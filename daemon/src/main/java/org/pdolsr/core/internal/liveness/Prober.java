package org.pdolsr.core.internal.liveness;

import java.util.OptionalInt;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.metric.Relevance;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.internal.Echo;

/** Sends probes and answers them, within a budget, and says which links are worth probing. */
final class Prober {
    /** The longest gap between probes while traffic depends on the answer. */
    static final long URGENT_GAP_MS = 100;

    /** An echo that seems older than this is not of one of our probes. */
    private static final long MAX_ROUND_TRIP_MS = 10_000;

    private final Budget probes = new Budget(400, () -> 5);
    private final Budget answers = new Budget(400, () -> 5);
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Journal journal;
    private final Transmitter transmitter;
    private final Keepalives keepalives;
    private final Relevance relevance;

    Prober(
            LocalNode self,
            Neighborhood neighborhood,
            Journal journal,
            Transmitter transmitter,
            Keepalives keepalives,
            Relevance relevance) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.journal = journal;
        this.transmitter = transmitter;
        this.keepalives = keepalives;
        this.relevance = relevance;
    }

    boolean isInUse(Link link, long nowMs) {
        return link.liveness().isUsed(nowMs) || link.rateEstimator().isSending(nowMs);
    }

    boolean matters(Link link, long nowMs) {
        return isInUse(link, nowMs)
                || link.liveness().isAsked(nowMs)
                || (link.quality().isUsable() && relevance.matters(link.neighbor(), link.hopefulCost()));
    }

    /** Probes a link unless that was done within this gap. Returns when the next probe is due. */
    long probeEvery(Link link, long calmGapMs, long nowMs) {
        long gapMs = keepalives.slowed(calmGapMs, link.id().interfaceName());
        if (nowMs < link.health().probedMs() + gapMs) {
            return link.health().probedMs() + gapMs;
        }
        probe(link, nowMs);
        return nowMs + gapMs;
    }

    /** Returns whether the budget allowed it. */
    boolean probe(Link link, long nowMs) {
        if (!probes.trySpend(nowMs)) {
            return false;
        }
        send(link, false, OptionalInt.of((int) nowMs));
        link.health().probed(nowMs);
        journal.count(Counter.PROBES_SENT);
        return true;
    }

    private void send(Link link, boolean answer, OptionalInt stamp) {
        Mobility.Probe probe =
                new Mobility.Probe(answer, keepalives.promiseMs(link.id().interfaceName()));
        transmitter.unicast(link.id(), new Echo(probe, stamp));
    }

    void probeArrived(Link link, Echo echo, long nowMs) {
        link.liveness().promised(echo.probe().beatIntervalMs());
        if (echo.probe().answer()) {
            answerArrived(link, echo.stamp(), nowMs);
        } else if (self.config().mobility().enabled() && answers.trySpend(nowMs)) {
            send(link, true, echo.stamp());
        }
    }

    private void answerArrived(Link link, OptionalInt stamp, long nowMs) {
        if (stamp.isEmpty()) {
            link.health().answered(nowMs);
        } else {
            int roundTripMs = (int) nowMs - stamp.getAsInt();
            if (roundTripMs < 0 || roundTripMs > MAX_ROUND_TRIP_MS) {
                return;
            }
            link.health().echoed(roundTripMs, nowMs);
        }
        link.confirmed(nowMs);
        neighborhood.refresh(link, nowMs);
    }
}
