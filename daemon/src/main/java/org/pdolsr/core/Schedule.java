package org.pdolsr.core;

import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import org.pdolsr.core.model.Budget;

/** When a periodic message is next due: jittered (RFC 3626 §3.5), and sooner after a change, within a budget. */
final class Schedule {
    /** Early messages that may follow each other. After those, one per interval: the rate at most doubles. */
    private static final int BURST = 8;

    private final LongSupplier intervalMs;
    private final RandomGenerator random;
    private final Budget earlyMessages;
    private long dueMs;
    private long sentMs = Long.MIN_VALUE / 2;
    private boolean early;

    Schedule(LongSupplier intervalMs, RandomGenerator random, long nowMs) {
        this.intervalMs = intervalMs;
        this.random = random;
        earlyMessages = new Budget(BURST, intervalMs);
        dueMs = nowMs + jitterMs(4);
    }

    long dueMs() {
        return dueMs;
    }

    /** Whether the message is due. If so, the caller must send it. */
    boolean fire(long nowMs) {
        if (nowMs < dueMs) {
            return false;
        }
        if (early) {
            earlyMessages.spend(nowMs);
        }
        early = false;
        sentMs = nowMs;
        dueMs = nowMs + intervalMs.getAsLong() - jitterMs(4);
        return true;
    }

    /** Brings the next message forward to soon after {@code wantedMs}. */
    void hasten(long wantedMs) {
        long interval = intervalMs.getAsLong();
        long allowedMs = Math.max(sentMs + interval / 10, earlyMessages.availableMs());
        long soonMs = Math.max(wantedMs, allowedMs);
        if (soonMs + interval / 20 < dueMs) {
            dueMs = soonMs + jitterMs(20);
            early = true;
        }
    }

    private long jitterMs(int fractionOfInterval) {
        return random.nextLong(intervalMs.getAsLong() / fractionOfInterval + 1);
    }
}
