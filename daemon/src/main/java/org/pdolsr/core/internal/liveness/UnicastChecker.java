package org.pdolsr.core.internal.liveness;

import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Liveness;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.neighborhood.internal.LinkHealth;

/**
 * Checks that unicasts cross a link, which its broadcasts do not prove: a firewall, a wrong key or failed address
 * resolution can stop them alone. Only the answer to a probe satisfies a check. Each method returns when to call it
 * again.
 */
final class UnicastChecker {
    private static final long CHECK_INTERVAL_MS = 4000;

    private static final long IDLE_CHECK_INTERVAL_MS = 1_800_000;

    /** The interval while an idle link has had only its first round trips, which a node's start often slows. */
    private static final long EARLY_CHECK_INTERVAL_MS = 20_000;

    /** The probes of a check start this far apart, and each gap is longer by the factor that follows. */
    private static final long CHECK_GAP_MS = 40;

    private static final double CHECK_BACK_OFF = 1.4;

    /** The longest gap is otherwise one HELLO interval, or this many where no answer is expected. */
    private static final int HOPELESS_CHECK_INTERVALS = 16;

    private static final long NEVER_MS = Long.MAX_VALUE;

    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Keepalives keepalives;
    private final Prober prober;

    UnicastChecker(LocalNode self, Neighborhood neighborhood, Keepalives keepalives, Prober prober) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.keepalives = keepalives;
        this.prober = prober;
    }

    /** Checks a link whose broadcasts arrive, if it is new or has not answered lately. */
    long verify(Link link, long nowMs) {
        LinkHealth health = link.health();
        long intervalMs = prober.isInUse(link, nowMs)
                ? keepalives.slowed(CHECK_INTERVAL_MS, link.id().interfaceName())
                : health.roundTrip().isSettled() ? IDLE_CHECK_INTERVAL_MS : EARLY_CHECK_INTERVAL_MS;
        if (health.state() == LinkHealth.State.PROVEN && nowMs < health.answeredMs() + intervalMs) {
            return NEVER_MS;
        }
        if (health.unanswered() < Liveness.triesToFail(link.likelyQuality()) || !neighborhood.getsAnswers()) {
            return check(link, nowMs);
        }
        long verdictMs = health.probedMs() + health.roundTrip().timeoutMs() + health.stallMs(nowMs);
        if (nowMs < verdictMs) {
            return verdictMs;
        }
        neighborhood.fail(link, "its broadcasts arrive, but it answers no unicast to UDP port 698", nowMs);
        return nowMs;
    }

    /** Sends the next probe of a check. An idle link is probed ever more rarely, and only while it is heard. */
    long check(Link link, long nowMs) {
        LinkHealth health = link.health();
        boolean urgent = prober.isInUse(link, nowMs) && neighborhood.getsAnswers();
        long heardMs = link.liveness().heardMs();
        boolean heard = nowMs - heardMs <= link.htimeMs()
                && (health.state() != LinkHealth.State.FAILED || heardMs > health.failedMs());
        if (!urgent && !(heard && prober.matters(link, nowMs))) {
            return NEVER_MS;
        }
        boolean hopeless = health.state() == LinkHealth.State.FAILED || !neighborhood.getsAnswers();
        long longestMs = urgent ? Prober.URGENT_GAP_MS : (hopeless ? HOPELESS_CHECK_INTERVALS : 1) * link.htimeMs();
        double gapMs = Math.min(CHECK_GAP_MS * Math.pow(CHECK_BACK_OFF, health.unanswered()), (double) longestMs);
        long probedMs = health.probedMs();
        long nextMs = prober.probeEvery(
                link, Math.round(Math.max(gapMs, health.roundTrip().usualMs() / 3.0)), nowMs);
        if (health.probedMs() != probedMs) {
            health.checked();
        }
        return nextMs;
    }

    /** Without failure detection, a link is probed only to learn whether its neighbour will time a train. */
    long introduce(Link link, long nowMs) {
        boolean wanted = self.config().mobility().enabled()
                && self.config().linkCosts().measures()
                && self.dialect().hasLinkQuality()
                && link.health().state() != LinkHealth.State.PROVEN
                && link.liveness().speaks(nowMs);
        return wanted ? check(link, nowMs) : NEVER_MS;
    }
}
