package org.pdolsr.core.neighborhood;

import java.util.OptionalLong;
import org.pdolsr.core.wire.LinkQuality;

/**
 * The state by which one link is judged dead far sooner than its HELLOs expire. This class only keeps the counts and
 * times. {@code LivenessDetector} makes the decisions, and sends the beats (keepalives) and probes.
 *
 * @deprecated Not API. It is public only for the other packages of the core.
 */
@Deprecated
public final class Liveness {
    /** How many failed tries a frame that the radio gave up on counts as, since the radio has retried it. */
    private static final int TRIES_PER_FAILURE = 8;

    /**
     * The fewest failed tries in a row that end a link. A working link that loses 30 % of frames each way loses this
     * many round trips in a row once in ten million times.
     */
    private static final int MIN_TRIES = 24;

    private static final int MAX_TRIES = 200;
    private static final double ACCEPTED_ERROR = 1e-7;

    /** A warning may be wrong more often than a verdict. */
    private static final double DOUBT_ERROR = 1e-4;

    /** No link is taken to be better, so that even a perfect one has some ten seconds to answer. */
    private static final double DOUBT_BEST_ROUND_TRIP = 0.5;

    private static final long MAX_LAG_MS = 1000;
    private static final long MIN_PAUSE_MS = 1000;
    private static final double LAG_HALF_LIFE_MS = 10_000;

    private long heardMs;
    private long lagMs;
    private long lagSeenMs;
    private long speaksUntilMs = Long.MIN_VALUE;
    private long usedUntilMs = Long.MIN_VALUE;
    private long askedUntilMs = Long.MIN_VALUE;
    private int promisedMs;
    private OptionalLong suspectedMs = OptionalLong.empty();
    private long probedMs = Long.MIN_VALUE / 2;
    private int failedTries;
    private boolean disowned;

    /** Any frame from the neighbour ends a suspicion. */
    public void heard(long nowMs) {
        if (suspectedMs.isPresent()) {
            lagMs = Math.max(lagMs(nowMs), Math.min(MAX_LAG_MS, nowMs - suspectedMs.getAsLong()));
            lagSeenMs = nowMs;
        }
        heardMs = nowMs;
        disowned = false;
        suspectedMs = OptionalLong.empty();
        failedTries = 0;
    }

    /**
     * How long the link has lately stayed suspect before it proved to work. That measures the queueing delay at both
     * ends, including their worst stalls. The figure decays with time.
     */
    public long lagMs(long nowMs) {
        return lagMs == 0 ? 0 : Math.round(lagMs * Math.pow(0.5, (double) (nowMs - lagSeenMs) / LAG_HALF_LIFE_MS));
    }

    /** Ends a suspicion that proved right. */
    void reset() {
        suspectedMs = OptionalLong.empty();
        failedTries = 0;
        promisedMs = 0;
    }

    public long heardMs() {
        return heardMs;
    }

    void disowned() {
        disowned = true;
    }

    /** Whether another neighbour has given up a good link to this one since we last heard it. */
    public boolean isDisowned() {
        return disowned;
    }

    public void speaksUntil(long untilMs) {
        speaksUntilMs = untilMs;
    }

    /** Whether the neighbour has lately shown that it answers probes. */
    public boolean speaks(long nowMs) {
        return nowMs < speaksUntilMs;
    }

    public void usedUntil(long untilMs) {
        usedUntilMs = untilMs;
    }

    /** Whether our traffic goes over the link. */
    public boolean isUsed(long nowMs) {
        return nowMs < usedUntilMs;
    }

    public void askedUntil(long untilMs) {
        askedUntilMs = untilMs;
    }

    /** Whether the neighbour has asked us for beats, because its traffic goes over this link. */
    public boolean isAsked(long nowMs) {
        return nowMs < askedUntilMs;
    }

    public void promised(int intervalMs) {
        promisedMs = intervalMs;
    }

    /** Notes a HELLO. If the neighbour had announced a pause for a restart, this shows that it is back. */
    void greeted() {
        promisedMs = isPaused() ? 0 : promisedMs;
    }

    /** Whether the neighbour has announced a graceful restart, by promising a longer interval than any beat has. */
    public boolean isPaused() {
        return promisedMs >= MIN_PAUSE_MS;
    }

    /** The interval within which the neighbour will send again, or 0. */
    public int promisedMs() {
        return promisedMs;
    }

    public OptionalLong suspectedMs() {
        return suspectedMs;
    }

    public void suspect(long nowMs) {
        suspectedMs = OptionalLong.of(nowMs);
    }

    public void probed(long nowMs) {
        probedMs = nowMs;
        failedTries++;
    }

    public long probedMs() {
        return probedMs;
    }

    public int failedTries() {
        return failedTries;
    }

    public void transmissionFailed() {
        failedTries += TRIES_PER_FAILURE;
    }

    /** Whether more tries have failed in a row than the link's usual loss can explain. */
    public boolean hasFailedTooOften(LinkQuality quality) {
        return failedTries >= triesToFail(quality);
    }

    /** How many probes in a row a link of this quality must lose to be taken for dead. */
    public static double triesToFail(LinkQuality quality) {
        double roundTrip = roundTripChance(quality);
        double explicable = roundTrip == 0 ? MAX_TRIES : Math.log(ACCEPTED_ERROR) / Math.log1p(-roundTrip);
        return Math.max(MIN_TRIES, Math.min(MAX_TRIES, explicable));
    }

    /** How many probes in a row a link of this quality must lose before loss is an unlikely cause. */
    static double triesToDoubt(LinkQuality quality) {
        // Squared, because a lucky start can make a faint link look middling, though hardly good.
        double roundTrip = Math.min(DOUBT_BEST_ROUND_TRIP, Math.pow(roundTripChance(quality), 2));
        return roundTrip == 0 ? Double.POSITIVE_INFINITY : Math.log(DOUBT_ERROR) / Math.log1p(-roundTrip);
    }

    private static double roundTripChance(LinkQuality quality) {
        return (double) quality.lq() * quality.nlq() / (LinkQuality.FULL * LinkQuality.FULL);
    }
}
