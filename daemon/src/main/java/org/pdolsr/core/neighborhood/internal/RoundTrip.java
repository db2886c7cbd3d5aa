package org.pdolsr.core.neighborhood.internal;

import java.util.OptionalDouble;

/** A link's smoothed round-trip time and its variation, after RFC 6298 §2. */
public final class RoundTrip {
    /** What is assumed before the first sample, as in the RFC. */
    private static final long INITIAL_TIMEOUT_MS = 1000;

    private static final long MAX_TIMEOUT_MS = 3000;

    /** Samples are seconds apart, and so count for more than TCP's. */
    private static final double GAIN = 0.25;

    private static final int SETTLED_SAMPLES = 3;

    private double smoothedMs = Double.NaN;
    private double variationMs;
    private int samples;
    private long leastMs = INITIAL_TIMEOUT_MS / 2;

    public void sampled(long sampleMs) {
        leastMs = samples == 0 ? sampleMs : Math.min(sampleMs, leastMs + (leastMs + 10) / 4);
        samples = Math.min(SETTLED_SAMPLES, samples + 1);
        // A first sample often includes address resolution, so one far below the estimate starts afresh.
        if (Double.isNaN(smoothedMs) || sampleMs < smoothedMs * GAIN) {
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

    public boolean isSettled() {
        return samples == SETTLED_SAMPLES;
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
