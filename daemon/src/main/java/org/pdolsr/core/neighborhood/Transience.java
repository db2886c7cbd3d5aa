package org.pdolsr.core.neighborhood;

import org.jspecify.annotations.Nullable;

/**
 * Whether a link is <i>transient</i>, and what it then costs. A young link on a moving interface will be gone before
 * its loss and rate have been measured, and each change of its cost is a chance for two nodes to disagree. So all such
 * links cost the same, except those that show signs of being at the edge of their range.
 */
final class Transience {
    /** A link that has lasted this long joins nodes that stand still or travel together. */
    private static final long LASTING_MS = 60_000;

    /** With beats, that is two to six seconds. */
    private static final int RECENT_PACKETS = 12;

    /** Collisions alone often take three. */
    private static final int WEAK_LOSSES = 4;

    private static final int FADING_LOSSES = 6;

    /** 802.11 requires a receiver to take its lowest OFDM rate at -82 dBm, and real ones do some 8 dB better. */
    private static final int WEAK_DBM = -85;

    private static final int FADING_DBM = -89;

    private static final double WEAK_FACTOR = 3;
    private static final double FADING_FACTOR = 9;

    /** Bit n is set if the packet n before the latest was lost. */
    private int losses;

    private long sinceMs;
    private boolean on;
    private double factor = 1;

    boolean isOn() {
        return on;
    }

    /** By how much it is dearer than a link with no such signs. It is 1 unless the link is transient. */
    double factor() {
        return factor;
    }

    /** Counts a packet, which followed so many lost ones. What was lost before an interruption is forgotten. */
    void packetArrived(int lost, boolean interrupted) {
        int run = Math.min(lost, RECENT_PACKETS);
        losses = interrupted ? 0 : (losses << run | ((1 << run) - 1)) << 1 & ((1 << RECENT_PACKETS) - 1);
    }

    /** Returns whether anything changed. */
    boolean revise(boolean symmetric, boolean moving, @Nullable Integer signalDbm, long nowMs) {
        boolean wasOn = on;
        double earlierFactor = factor;
        sinceMs = symmetric ? sinceMs : nowMs;
        on = moving && nowMs - sinceMs < LASTING_MS;
        int lost = Integer.bitCount(losses);
        int dbm = signalDbm == null ? 0 : signalDbm;
        if (on && (lost >= FADING_LOSSES || dbm < FADING_DBM)) {
            factor = FADING_FACTOR;
        } else {
            factor = on && (lost >= WEAK_LOSSES || dbm < WEAK_DBM) ? WEAK_FACTOR : 1;
        }
        return on != wasOn || factor != earlierFactor;
    }
}
