package org.pdolsr.core.internal.flooding;

import org.pdolsr.core.wire.WireTime;

/**
 * The exponential back-off of a node's refresh interval. While the node has nothing new to say, each pause between its
 * rounds, or between its open markers, is longer than the last, up to a limit.
 */
final class BackOff {
    private static final int FACTOR = 4;
    private static final int MAX_PAUSE_INTERVALS = 64;

    /** What is sent stays valid for this many pauses. */
    private static final int VALID_PAUSES = 3;

    private BackOff() {}

    static long nextPauseMs(long pauseMs, long intervalMs) {
        return Math.min(longestPauseMs(intervalMs), FACTOR * Math.max(pauseMs, intervalMs));
    }

    static long longestPauseMs(long intervalMs) {
        return Math.min(MAX_PAUSE_INTERVALS * intervalMs, WireTime.LONGEST.durationMs() / VALID_PAUSES - intervalMs);
    }

    static long validityMs(long pauseMs, long intervalMs) {
        return VALID_PAUSES * (pauseMs + intervalMs);
    }
}
