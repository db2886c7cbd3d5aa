package org.pdolsr.core.model;

import java.util.function.LongSupplier;

/**
 * A token bucket: it allows a burst, and after that one use per period.
 *
 * @deprecated Not API. It is public only for the other packages of the core.
 */
@Deprecated
public final class Budget {
    private final int burst;
    private final LongSupplier periodMs;

    /** When the whole burst will be available again. */
    private long repaidMs = Long.MIN_VALUE / 2;

    public Budget(int burst, LongSupplier periodMs) {
        this.burst = burst;
        this.periodMs = periodMs;
    }

    /** The earliest time of the next use. */
    public long availableMs() {
        return repaidMs - (burst - 1) * periodMs.getAsLong();
    }

    /** Makes a use if one is available now, and says whether it did. */
    public boolean trySpend(long nowMs) {
        boolean available = nowMs >= availableMs();
        if (available) {
            spend(nowMs);
        }
        return available;
    }

    /** Takes back a use that turned out to cost nothing. */
    public void refund() {
        repaidMs -= periodMs.getAsLong();
    }

    /** Notes a use. One that is made before {@link #availableMs} leaves the budget empty, not in debt. */
    public void spend(long nowMs) {
        repaidMs = Math.min(Math.max(repaidMs, nowMs) + periodMs.getAsLong(), nowMs + burst * periodMs.getAsLong());
    }
}
