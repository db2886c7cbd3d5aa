package org.pdolsr.core.neighborhood.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Turns a link's samples from the driver and from packet trains into one steady rate. */
public final class RateEstimator {
    /** Other traffic and a busy processor can only stretch a train, so the fastest of the last few counts. */
    private static final int TRAINS = 3;

    /** The driver gives the rate of the last frame, which may have been a trial or a retry, so the median counts. */
    private static final int BITRATES = 5;

    private static final int MIN_BITRATES = 3;

    /** A link that is avoided for its bit rate gets no new one, so an old one must not count for ever. */
    private static final long BITRATE_VALIDITY_MS = 600_000;

    /** On a channel with the most collisions, a train may wait for the frames of this many others after each own. */
    private static final double MAX_CONTENDERS = 4;

    private static final double CONTRADICTION = 2.5;

    /** The factor by which the airtime must change for the rate to follow. */
    private static final double STEP = 1.15;

    private final Deque<Double> trainsUs = new ArrayDeque<>();
    private final Deque<Integer> bitratesKbps = new ArrayDeque<>();
    private double reverseUs = Double.POSITIVE_INFINITY;
    private long bitrateMs;
    private long sendingUntilMs = Long.MIN_VALUE;
    private @Nullable Rate rate;

    /** Null until something has been measured. */
    public @Nullable Rate rate() {
        return rate;
    }

    /** Whether a train in our own direction has been timed. */
    public boolean hasOwnTrain() {
        return !trainsUs.isEmpty();
    }

    /** Notes that the link carries our data. Only then has the radio's rate control something to go by. */
    public void sendingUntil(long untilMs) {
        sendingUntilMs = untilMs;
    }

    public boolean isSending(long nowMs) {
        return nowMs < sendingUntilMs;
    }

    /** Takes the driver's transmit bit rate. */
    public void bitrateRead(int kbps, long nowMs) {
        if (isSending(nowMs) && kbps > 0) {
            keep(bitratesKbps, kbps, BITRATES);
            bitrateMs = nowMs;
            revise();
        }
    }

    /**
     * Takes the time per frame of a train that we sent.
     *
     * @param contention from 0 on a quiet channel to 1. What it can explain does not count against the link.
     */
    public void trainTimed(double airtimeUs, double contention) {
        double believedUs = Double.isFinite(measuredUs()) ? measuredUs() : airtimeUs;
        double excusedUs = Math.max(Math.min(airtimeUs, believedUs), airtimeUs / (1 + MAX_CONTENDERS * contention));
        keep(trainsUs, excusedUs, TRAINS);
        revise();
    }

    /** Whether our last train was far slower than the link is thought to be, and slower than this too. */
    public boolean isContradicted(double leastUs) {
        return !trainsUs.isEmpty() && trainsUs.getLast() > Math.max(leastUs, CONTRADICTION * measuredUs());
    }

    /**
     * Takes the time per frame of a train that the neighbour sent. Most links are alike in both directions, so it
     * counts until we have enough of our own.
     */
    public void reverseTrainTimed(double airtimeUs) {
        reverseUs = Math.min(reverseUs, airtimeUs);
        revise();
    }

    /** Forgets bit rates that are too old. */
    public void expire(long nowMs) {
        if (!bitratesKbps.isEmpty() && nowMs - bitrateMs > BITRATE_VALIDITY_MS) {
            bitratesKbps.clear();
            revise();
        }
    }

    private static <T> void keep(Deque<T> samples, T sample, int limit) {
        samples.add(sample);
        if (samples.size() > limit) {
            samples.remove();
        }
    }

    private void revise() {
        Rate latest = latest();
        if (latest == null
                || rate == null
                || latest.source() != rate.source()
                || latest.airtimeUs() > STEP * rate.airtimeUs()
                || STEP * latest.airtimeUs() < rate.airtimeUs()) {
            rate = latest;
        }
    }

    private @Nullable Rate latest() {
        if (bitratesKbps.size() >= MIN_BITRATES) {
            int medianKbps = bitratesKbps.stream().sorted().toList().get(bitratesKbps.size() / 2);
            return Rate.ofBitrate(Rate.Source.DRIVER, medianKbps / 1000.0);
        }
        return Double.isFinite(measuredUs()) ? Rate.ofAirtime(Rate.Source.MEASURED, measuredUs()) : null;
    }

    private double measuredUs() {
        return trainsUs.stream().reduce(trainsUs.size() < TRAINS ? reverseUs : Double.POSITIVE_INFINITY, Math::min);
    }
}
