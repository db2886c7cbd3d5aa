package org.pdolsr.core.neighborhood.internal;

import java.util.OptionalDouble;

/** A link's smoothed round-trip time and its variation, after RFC 6298 §2. */
public final class RoundTrip {
    /** What is assumed before the first sample, as in the RFC. */
    private static final long INITIAL_TIMEOUT_MS = 1000;

    private static final long MAX_TIMEOUT_MS = 3000;

    /** Samples are seconds apart, and so count for more than TCP's. */
    private static final double GAIN = 0.25;

    /** A count of samples would not do: when a stall ends, all the probes that it held up are answered at once. */
    private static final long SETTLED_SPAN_MS = 30_000;

    private double smoothedMs = Double.NaN;
    private double variationMs;
    private long firstSampledMs;
    private boolean settled;
    private long leastMs = INITIAL_TIMEOUT_MS / 2;

    public void sampled(long sampleMs, long nowMs) {
        boolean first = Double.isNaN(smoothedMs);
        leastMs = first ? sampleMs : Math.min(sampleMs, leastMs + (leastMs + 10) / 4);
        firstSampledMs = first ? nowMs : firstSampledMs;
        settled = nowMs - firstSampledMs >= SETTLED_SPAN_MS;
        // A first sample often includes address resolution, so one far below the estimate starts afresh.
        if (first || sampleMs < smoothedMs * GAIN) {
            smoothedMs = (double) sampleMs;
            variationMs = sampleMs * GAIN;
        } else {
            variationMs += GAIN * (Math.abs(sampleMs - smoothedMs) - variationMs);
            smoothedMs += GAIN * (sampleMs - smoothedMs);
        }
    }

    /**
     * The delay of the link itself, without that of queues: the least of the recent samples. Frames for a dead
     * neighbour hold up a radio's queue, so judging by the smoothed time would be slowest just when links are breaking.
     */
    public long leastMs() {
        return leastMs;
    }

    /** Whether the samples span long enough not to be all from one stall, such as that of a node's start. */
    public boolean isSettled() {
        return settled;
    }

    public OptionalDouble smoothedMs() {
        return Double.isNaN(smoothedMs) ? OptionalDouble.empty() : OptionalDouble.of(smoothedMs);
    }

    /** The smoothed time, or 0 before the first sample. */
    public long usualMs() {
        return Math.round(smoothedMs().orElse(0));
    }

    /** How long to wait for an answer. */
    public long timeoutMs() {
        return Double.isNaN(smoothedMs)
                ? INITIAL_TIMEOUT_MS
                : Math.min(MAX_TIMEOUT_MS, Math.round(smoothedMs + 4 * variationMs));
    }
}
