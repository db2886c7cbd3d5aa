package org.pdolsr.core.internal.gateway;

import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.internal.Exit;

/**
 * The sampling error of ETX: how far a path's measured cost varies while its links stay as they are, because delivery
 * is estimated from only a few packets. A <i>spread</i> is the standard deviation of a cost.
 */
final class Noise {
    /** How many packets our estimate of a link's delivery typically rests on. */
    private static final int OWN_SAMPLE_PACKETS = 64;

    /** olsrd measures over 32 s, in which it may hear no more than the HELLOs. */
    private static final int OLSRD_SAMPLE_PACKETS = 16;

    /**
     * How many standard deviations apart two costs must be to count as different. Costs are compared continually, so a
     * gap of three would still come about by chance.
     */
    private static final int DEVIATIONS = 4;

    private Noise() {}

    /** The spread of one of our own links. */
    static int ofLink(double cost) {
        return spread(cost, 1, OWN_SAMPLE_PACKETS);
    }

    /** The spread of a path that nobody reports on. It may be olsrd that measures it. */
    static int ofPath(long cost, int hops) {
        return spread((double) cost, Math.max(1, hops), OLSRD_SAMPLE_PACKETS);
    }

    /**
     * The standard deviation of a path's cost, assuming that its links are alike. A delivery ratio p that is measured
     * over n packets has the relative variance (1 - p) / np, and a link's cost is the product of 1 / p for its two
     * directions.
     */
    private static int spread(double cost, int hops, int packets) {
        double etx = cost / Dialect.UNIT_COST / hops;
        return etx <= 1 ? 0 : (int) (cost * Math.sqrt(2 * (Math.sqrt(etx) - 1) / packets / hops));
    }

    /** The spread of two paths in a row. */
    static int joined(int first, int second) {
        return (int) Math.hypot(first, second);
    }

    /** The factor by which the measured costs of two equally good paths may differ by chance. It is 1 without loss. */
    static double factor(Exit one, Exit other) {
        return 1 + DEVIATIONS * Math.hypot(relative(one), relative(other));
    }

    private static double relative(Exit exit) {
        return (double) exit.spread() / Math.max(1, exit.cost());
    }
}
