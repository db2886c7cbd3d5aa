package org.pdolsr.core.internal.link;

import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import org.pdolsr.core.model.Budget;

/**
 * The timer of a periodic message. Its interval is jittered (RFC 3626 §3.5). A change can trigger the message early, at
 * a rate that a token bucket limits.
 */
public final class JitteredTimer {
    /** Early messages that may follow each other before the budget's period applies. */
    private static final int BURST = 8;

    /** The least time between two messages, which gathers a burst of changes into one. */
    private static final long GAP_MS = 40;

    /** The jitter of a triggered message, so that neighbours which react to the same packet do not collide. */
    private static final long EARLY_JITTER_MS = 20;

    private final LongSupplier intervalMs;
    private final RandomGenerator random;
    private final Budget earlyMessages;
    private long dueMs;
    private long sentMs = Long.MIN_VALUE / 2;
    private long jitterMs;
    private boolean early;

    public JitteredTimer(LongSupplier intervalMs, LongSupplier earlyPeriodMs, RandomGenerator random, long nowMs) {
        this.intervalMs = intervalMs;
        this.random = random;
        earlyMessages = new Budget(BURST, earlyPeriodMs);
        dueMs = nowMs + random.nextLong(intervalMs.getAsLong() / 4 + 1);
    }

    public long dueMs() {
        return dueMs;
    }

    /** Whether a change has brought the next message forward. */
    public boolean isEarly() {
        return early;
    }

    public boolean isImminent(long nowMs) {
        return early && dueMs - nowMs <= GAP_MS + EARLY_JITTER_MS;
    }

    /** Whether a periodic message is due within half of its jitter, and so may as well leave with others now. */
    public boolean isNearlyDue(long nowMs) {
        return !early && dueMs - nowMs <= jitterMs / 2;
    }

    /** Starts the next interval. */
    public void sent(long nowMs) {
        if (early) {
            earlyMessages.spend(nowMs);
        }
        early = false;
        sentMs = nowMs;
        long interval = intervalMs.getAsLong();
        jitterMs = interval / 4;
        dueMs = nowMs + interval - random.nextLong(jitterMs + 1);
    }

    /** Brings the next message forward to soon after {@code wantedMs}. */
    public void hasten(long wantedMs) {
        long soonMs = Math.max(wantedMs, Math.max(sentMs + GAP_MS, earlyMessages.availableMs()));
        if (soonMs + EARLY_JITTER_MS < dueMs) {
            dueMs = soonMs + random.nextLong(EARLY_JITTER_MS + 1);
            early = true;
        }
    }
}
