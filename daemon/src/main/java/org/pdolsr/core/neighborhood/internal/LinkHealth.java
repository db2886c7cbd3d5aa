package org.pdolsr.core.neighborhood.internal;

/** What probes have shown of a link, and how often it has failed. {@code LivenessDetector} sends them. */
public final class LinkHealth {
    /** A link that answers this soon after it was suspected had only stalled, and its failure was a false verdict. */
    private static final long MAX_STALL_MS = 3000;

    private static final long STALL_MEMORY_MS = 600_000;

    /** Whether packets for the neighbour alone get there and back. */
    public enum State {
        /** No probe has been answered since the link came up. */
        UNPROVEN,
        PROVEN,
        /** More probes went unanswered than loss and delay explain, and none has been answered since. */
        FAILED
    }

    private final RoundTrip roundTrip = new RoundTrip();
    private final FlapDamping damping = new FlapDamping();
    private State state = State.UNPROVEN;
    private boolean echoes;
    private long answeredMs = Long.MIN_VALUE / 2;
    private int unanswered;
    private int outstanding;
    private long firstOutstandingMs;
    private long probedMs = Long.MIN_VALUE / 2;
    private long troubledMs;
    private long failedMs;
    private long stallMs;
    private long stalledMs;

    public State state() {
        return state;
    }

    public RoundTrip roundTrip() {
        return roundTrip;
    }

    /** Whether the neighbour echoes timestamps. One that does also times trains, and prices its links by airtime. */
    public boolean echoes() {
        return echoes;
    }

    public long answeredMs() {
        return answeredMs;
    }

    /** The probes of the present check. */
    public int unanswered() {
        return unanswered;
    }

    public long probedMs() {
        return probedMs;
    }

    public void probed(long nowMs) {
        firstOutstandingMs = outstanding == 0 ? nowMs : firstOutstandingMs;
        outstanding++;
        probedMs = nowMs;
    }

    /** Counts the last probe towards a check. One that went to a silent neighbour says nothing of unicasts as such. */
    public void checked() {
        unanswered++;
    }

    /** Starts the check again, so that its next probe is not long in coming. */
    public void recheck() {
        unanswered = 0;
    }

    /** Makes a check of the link due at once. */
    public void doubt() {
        answeredMs = Long.MIN_VALUE / 2;
    }

    /** Takes an answer that echoes the time of its probe. */
    public void echoed(long roundTripMs, long nowMs) {
        echoes = true;
        roundTrip.sampled(roundTripMs, nowMs);
        recovered(nowMs);
    }

    /**
     * Takes an answer that does not say which probe it is for, as release 0.1.0 sends. It gives a round trip if only
     * one was outstanding (Karn's rule). Before the first sample, an upper bound is better than none.
     */
    public void answered(long nowMs) {
        echoes = false;
        long sinceFirstMs = nowMs - firstOutstandingMs;
        boolean first = outstanding > 0 && roundTrip.smoothedMs().isEmpty() && sinceFirstMs < MAX_STALL_MS;
        if (first || (outstanding == 1 && firstOutstandingMs - answeredMs > roundTrip.timeoutMs())) {
            roundTrip.sampled(sinceFirstMs, nowMs);
        }
        recovered(nowMs);
    }

    private void recovered(long nowMs) {
        if (state == State.FAILED && nowMs - troubledMs <= MAX_STALL_MS) {
            stallMs = Math.max(stallMs(nowMs), nowMs - troubledMs);
            stalledMs = nowMs;
        }
        state = State.PROVEN;
        answeredMs = nowMs;
        outstanding = 0;
        unanswered = 0;
    }

    /** Notes that a suspicion has ended well. One that lasted nearly as long as the known stall renews its memory. */
    public void stalled(long durationMs, long nowMs) {
        if (stallMs(nowMs) > 0 && durationMs > stallMs / 2) {
            stalledMs = nowMs;
        }
    }

    /** The longest stall that was lately mistaken for a failure, or 0. */
    public long stallMs(long nowMs) {
        return nowMs - stalledMs < STALL_MEMORY_MS ? stallMs : 0;
    }

    /** Notes the verdict on a link that has been silent, and suspect since {@code sinceMs}. */
    public void fellSilent(long sinceMs, long nowMs) {
        damping.failed(nowMs);
        fail(sinceMs, nowMs);
    }

    /** Notes the verdict on a link whose broadcasts still arrive. */
    public void ignoredProbes(long nowMs) {
        if (state == State.PROVEN) {
            damping.failed(nowMs);
        }
        fail(Long.MIN_VALUE / 2, nowMs);
    }

    private void fail(long sinceMs, long nowMs) {
        state = State.FAILED;
        troubledMs = sinceMs;
        failedMs = nowMs;
        unanswered = 0;
    }

    /** The time of the last verdict. */
    public long failedMs() {
        return failedMs;
    }

    /**
     * Notes that the link is no longer symmetric. A verdict stands until an answer lifts it.
     *
     * @param broke false if either node ended it on purpose
     */
    public void down(boolean broke, long nowMs) {
        if (state != State.FAILED) {
            if (broke) {
                damping.failed(nowMs);
            }
            startAfresh();
        }
        unanswered = 0;
    }

    /** Forgets both proof and verdict, but not how often the link has failed. */
    public void startAfresh() {
        state = State.UNPROVEN;
        echoes = false;
        unanswered = 0;
    }

    /** Whether the link has failed so often of late that it should be avoided even while it works. */
    public boolean isDamped(long nowMs) {
        return damping.isSuppressed(nowMs);
    }
}
