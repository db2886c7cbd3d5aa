package org.pdolsr.core.internal.liveness;

import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Liveness;
import org.pdolsr.core.neighborhood.Neighborhood;

/**
 * Judges the transient links. One that falls silent has most likely left for good, and a probe to it holds up the
 * radio's queue for all its retries. So it gets only a few, and is ended in place of becoming the last resort. A wrong
 * verdict lasts until the next exchange of HELLOs.
 */
record TransientWatch(Neighborhood neighborhood, Keepalives keepalives, Prober prober) {
    private static final int PROBES = 3;

    /** Long enough for a radio to give up on one probe before the next. */
    private static final long PROBE_GAP_MS = 40;

    /**
     * When the neighbour's silence makes the link suspect. An idle link is watched too, since it would otherwise stay
     * in the topology for much of its short life after it has died, and catch the traffic from the next that breaks.
     */
    long overdueMs(Link link, long nowMs) {
        Liveness liveness = link.liveness();
        long intervalMs = liveness.promisedMs() > 0 ? liveness.promisedMs() : link.htimeMs();
        int missed = liveness.promisedMs() == 0 || prober.isInUse(link, nowMs) ? 1 : 2;
        return liveness.heardMs() + missed * intervalMs + intervalMs / 8;
    }

    /** Probes a suspect link, or ends it. Returns when to look at it again. */
    long pursue(Link link, long nowMs) {
        Liveness liveness = link.liveness();
        long gapMs = Math.max(
                keepalives.slowed(PROBE_GAP_MS, link.id().interfaceName()),
                link.health().roundTrip().leastMs());
        if (nowMs < liveness.probedMs() + gapMs) {
            return liveness.probedMs() + gapMs;
        }
        if (liveness.failedTries() >= PROBES) {
            neighborhood.depart(link, nowMs);
        } else if (prober.probe(link, nowMs)) {
            liveness.probed(nowMs);
        }
        return nowMs + gapMs;
    }
}
