package org.pdolsr.core.internal.liveness;

import java.util.HashSet;
import java.util.OptionalLong;
import java.util.Set;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.metric.Relevance;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Liveness;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.neighborhood.internal.LinkHealth;
import org.pdolsr.core.neighborhood.internal.Standing;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.internal.Echo;

/**
 * Finds a dead link long before its HELLOs expire. A link becomes <i>suspect</i> if a promised packet is late, if the
 * neighbour is silent for a hold time, or if the radio reports a failed frame. It is then probed quickly, and any frame
 * clears it. A link that is not silent goes to the {@link UnicastChecker}. The probing of an idle link is shared with
 * its {@link Witnesses}.
 *
 * <p>A link that fails is not ended, since it may be the only one and may only have faded. It becomes the last resort,
 * and is probed on until it answers. Among moving nodes, {@link TransientWatch} judges the young links instead.
 */
public final class LivenessDetector {
    private static final long PROBE_GAP_MS = 10;

    /**
     * The least time from suspecting a link to the verdict. However many probes have failed, an answer may still be
     * waiting in a queue.
     */
    private static final long PATIENCE_MS = 100;

    /** On a lossy link, one missing beat is no reason to probe. Waiting for more would slow the repair too much. */
    private static final int MAX_MISSED_BEATS = 2;

    /** RFC 3626's NEIGHB_HOLD_TIME, in HELLO intervals. */
    private static final int HOLD_INTERVALS = 3;

    private static final long NEVER_MS = Long.MAX_VALUE;

    /**
     * The interfaces whose radio has ever reported a failed frame. When such an interface is busy we ask for no beats
     * on it, since the failure of data frames will reveal a dead link.
     */
    private final Set<String> reportingFailures = new HashSet<>();

    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final LoadTable loads;
    private final Journal journal;
    private final Keepalives keepalives;
    private final Prober prober;
    private final UnicastChecker checker;
    private final Witnesses witnesses;
    private final TransientWatch transients;
    private long dueMs = NEVER_MS;

    public LivenessDetector(
            LocalNode self,
            Neighborhood neighborhood,
            LoadTable loads,
            Journal journal,
            Transmitter transmitter,
            Keepalives keepalives,
            Relevance relevance) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.loads = loads;
        this.journal = journal;
        this.keepalives = keepalives;
        prober = new Prober(self, neighborhood, journal, transmitter, keepalives, relevance);
        checker = new UnicastChecker(self, neighborhood, keepalives, prober);
        witnesses = new Witnesses(self, neighborhood);
        transients = new TransientWatch(neighborhood, keepalives, prober);
    }

    private boolean isOn() {
        return self.config().mobility().probes();
    }

    public long dueMs() {
        return dueMs;
    }

    /** Has {@link #poll} look at every link again. */
    public void review(long nowMs) {
        dueMs = Math.min(dueMs, nowMs);
    }

    public void carriesTraffic(Link link, long nowMs) {
        String interfaceName = link.id().interfaceName();
        if (link.isTransient()
                || !(reportingFailures.contains(interfaceName) && loads.congestion(interfaceName) > 0.5)) {
            link.liveness().usedUntil(nowMs + Keepalives.INTEREST_MS);
        }
        review(nowMs);
    }

    /** A digest shows that the neighbour answers probes, and comes with the HELLO that makes a link symmetric. */
    public void digestArrived(Link link, long nowMs) {
        if (link.health().state() != LinkHealth.State.PROVEN) {
            neighborhood.refresh(link, nowMs);
            review(nowMs);
        }
    }

    public void beatArrived(Link link, Mobility.Beat beat, long nowMs) {
        link.liveness().promised(beat.intervalMs());
        if (beat.watched().stream().anyMatch(self::owns)) {
            link.liveness().askedUntil(nowMs + Keepalives.INTEREST_MS);
        }
        if (link.liveness().isAsked(nowMs) || link.liveness().isUsed(nowMs) || link.isTransient()) {
            review(nowMs);
        }
    }

    public void probeArrived(Link link, Echo echo, long nowMs) {
        prober.probeArrived(link, echo, nowMs);
        if (link.isWithheld()) {
            review(nowMs);
        }
    }

    public void observed(Link link, LinkEvidence evidence, long nowMs) {
        if (evidence instanceof LinkEvidence.FrameHeard) {
            link.heard(nowMs);
        } else if (isOn() && link.isSymmetric() && evidence instanceof LinkEvidence.StationRemoved) {
            neighborhood.giveUp(link, "the radio has removed the station", nowMs);
        } else if (isOn() && link.isSymmetric() && evidence instanceof LinkEvidence.TransmitFailures) {
            reportingFailures.add(link.id().interfaceName());
            // On a faint link the failed frames are our own probes, and more of those would only fail too.
            if (link.standing() == Standing.TRUSTED && prober.matters(link, nowMs)) {
                suspect(link, nowMs);
                // The report is up to a second old, and would outweigh the few probes that a transient link gets.
                if (!link.isTransient()) {
                    link.liveness().transmissionFailed();
                }
                review(nowMs);
            }
        }
    }

    public void poll(long nowMs) {
        dueMs = NEVER_MS;
        reportingFailures.removeIf(name -> self.find(name) == null);
        if (isOn()) {
            dueMs = keepalives.poll(nowMs);
        } else {
            keepalives.stop();
        }
        for (Link link : neighborhood.links()) {
            if (link.isSymmetric() || link.isWithheld()) {
                dueMs = Math.min(dueMs, isOn() ? watch(link, nowMs) : checker.introduce(link, nowMs));
            }
        }
    }

    /** Does what a link's state calls for. Returns when to look at it again. */
    private long watch(Link link, long nowMs) {
        Liveness liveness = link.liveness();
        if (liveness.isPaused() && nowMs < liveness.heardMs() + liveness.promisedMs()) {
            return liveness.heardMs() + liveness.promisedMs();
        }
        if (link.health().state() == LinkHealth.State.FAILED) {
            return awaitRecovery(link, nowMs);
        }
        if (!liveness.speaks(nowMs)) {
            // olsrd answers no probes, but if the link works, one of its HELLOs must arrive within this time.
            return judge(link, link.htimeMs() * 3 / 2, "frames to it fail, and nothing comes from it", nowMs);
        }

        if (link.isTransient()) {
            return watchTransient(link, nowMs);
        }

        long overdueMs = overdueMs(link, nowMs);
        boolean idle = !prober.isInUse(link, nowMs) && !liveness.isAsked(nowMs);
        if (idle && nowMs >= overdueMs && liveness.isDisowned() && prober.matters(link, nowMs)) {
            suspect(link, nowMs);
            neighborhood.fail(link, "it is silent, and another neighbor has lost it too", nowMs);
            return nowMs;
        }
        long turnMs = idle ? witnesses.turnMs(link, overdueMs, nowMs) : overdueMs;
        if (liveness.suspectedMs().isPresent() || (nowMs >= turnMs && prober.matters(link, nowMs))) {
            return pursue(link, nowMs);
        }
        return Math.min(nowMs < turnMs ? turnMs : NEVER_MS, checker.verify(link, nowMs));
    }

    /** A transient link is checked only when it comes up, since it will be gone before a firewall has changed. */
    private long watchTransient(Link link, long nowMs) {
        long overdueMs = transients.overdueMs(link, nowMs);
        if (nowMs >= overdueMs || link.liveness().suspectedMs().isPresent()) {
            suspect(link, nowMs);
            return transients.pursue(link, nowMs);
        }
        return link.health().state() == LinkHealth.State.PROVEN
                ? overdueMs
                : Math.min(overdueMs, checker.verify(link, nowMs));
    }

    /** When the neighbour's silence is longer than its promise, or than its usual loss explains. */
    private static long overdueMs(Link link, long nowMs) {
        Liveness liveness = link.liveness();
        boolean promised = liveness.promisedMs() > 0 && (liveness.isUsed(nowMs) || liveness.isAsked(nowMs));
        int beats = Math.min(MAX_MISSED_BEATS, link.plausibleLosses());
        long silenceMs = promised
                ? liveness.promisedMs() * (8L * beats + 1) / 8 + PROBE_GAP_MS + liveness.lagMs(nowMs)
                : Math.max(HOLD_INTERVALS, link.plausibleLosses() + 1) * link.htimeMs();
        return Math.min(liveness.heardMs() + silenceMs, link.lastChanceMs());
    }

    private void suspect(Link link, long nowMs) {
        if (link.liveness().suspectedMs().isEmpty()) {
            link.liveness().suspect(nowMs);
            journal.report(new Event.LinkSuspect(link.id()));
        }
    }

    /** Probes a silent link until something comes from it, or too many probes have had their time. */
    private long pursue(Link link, long nowMs) {
        suspect(link, nowMs);
        Liveness liveness = link.liveness();
        LinkHealth health = link.health();
        String interfaceName = link.id().interfaceName();
        // Where answers come late, more probes would only lengthen the queue, and waiting often brings a packet anyway.
        long lagMs = liveness.lagMs(nowMs);
        long roundTripMs = health.roundTrip().leastMs();
        long gapMs = Math.max(keepalives.slowed(PROBE_GAP_MS, interfaceName), Math.max(lagMs / 3, roundTripMs / 12));
        if (!liveness.hasFailedTooOften(link.likelyQuality())) {
            long quietMs = Math.round(loads.congestion(interfaceName) * (double) link.htimeMs());
            long probeMs =
                    Math.max(liveness.probedMs() + gapMs, Math.min(liveness.heardMs() + quietMs, link.lastChanceMs()));
            if (nowMs >= probeMs && prober.probe(link, nowMs)) {
                liveness.probed(nowMs);
            }
            return nowMs < probeMs ? probeMs : nowMs + gapMs;
        }

        long answerDueMs = liveness.probedMs() + Math.max(gapMs, roundTripMs);
        long patienceMs = Math.max(
                keepalives.slowed(PATIENCE_MS, interfaceName) + 2 * Math.max(lagMs, roundTripMs),
                health.stallMs(nowMs) * 3 / 2);
        long verdictMs = nowMs < answerDueMs ? answerDueMs : judge(link, patienceMs, "it answers no probe", nowMs);
        // A fade that has swallowed all those probes may end before the verdict is due.
        return verdictMs == NEVER_MS
                ? nowMs
                : Math.min(verdictMs, prober.probeEvery(link, Prober.URGENT_GAP_MS, nowMs));
    }

    private long judge(Link link, long patienceMs, String reason, long nowMs) {
        OptionalLong suspectedMs = link.liveness().suspectedMs();
        if (suspectedMs.isEmpty() || !link.liveness().hasFailedTooOften(link.likelyQuality())) {
            return NEVER_MS;
        }
        if (nowMs < suspectedMs.getAsLong() + patienceMs) {
            return suspectedMs.getAsLong() + patienceMs;
        }
        neighborhood.fail(link, reason, nowMs);
        return NEVER_MS;
    }

    /**
     * A failed link is ended once it has been silent for the hold time, unless our traffic depends on it, or the
     * neighbour's did when it was last heard. It then lasts until its HELLOs expire, as it would without probes.
     */
    private long awaitRecovery(Link link, long nowMs) {
        Liveness liveness = link.liveness();
        boolean provable = liveness.speaks(nowMs) && neighborhood.getsAnswers();
        if (!provable && liveness.heardMs() > link.health().failedMs()) {
            // No better proof can come from a neighbour that answers no probes.
            link.health().startAfresh();
            neighborhood.refresh(link, nowMs);
        } else if (nowMs - liveness.heardMs() >= HOLD_INTERVALS * link.htimeMs()
                && !prober.isInUse(link, nowMs)
                && !liveness.isAsked(liveness.heardMs())) {
            neighborhood.giveUp(link, "it has failed, and stays silent", nowMs);
        } else if (liveness.speaks(nowMs)) {
            return checker.check(link, nowMs);
        }
        return NEVER_MS;
    }
}
