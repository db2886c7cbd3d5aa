package org.pdolsr.core.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** All the timers of a router. Those that are due together run in the order in which they were added. */
final class TimerTable {
    private record Timer(LongSupplier dueMs, LongConsumer action) {}

    private final List<Timer> timers = new ArrayList<>();

    /** A timer whose owner knows when it is due, and says {@link Long#MAX_VALUE} while it is not set. */
    void add(LongSupplier dueMs, LongConsumer action) {
        timers.add(new Timer(dueMs, action));
    }

    /** A timer that runs some actions in order at the first poll, and then at this interval. */
    void every(long intervalMs, LongConsumer... actions) {
        long[] dueMs = {Long.MIN_VALUE};
        add(() -> dueMs[0], nowMs -> {
            dueMs[0] = nowMs + intervalMs;
            for (LongConsumer action : actions) {
                action.accept(nowMs);
            }
        });
    }

    /** Goes through the timers once, in order, and runs each that is due when its turn comes. */
    void run(long nowMs) {
        for (Timer timer : timers) {
            if (nowMs >= timer.dueMs().getAsLong()) {
                timer.action().accept(nowMs);
            }
        }
    }

    long dueMs() {
        long dueMs = Long.MAX_VALUE;
        for (Timer timer : timers) {
            dueMs = Math.min(dueMs, timer.dueMs().getAsLong());
        }
        return dueMs;
    }
}
