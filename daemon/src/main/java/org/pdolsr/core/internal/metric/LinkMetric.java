package org.pdolsr.core.internal.metric;

import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.LinkQuality;

/**
 * What a link costs, given its quality in both directions. Every cost in the core comes from here.
 *
 * <p>All nodes must arrive at the same cost for a directed link, or their routes could form a loop. These therefore
 * equal olsrd's to the last bit.
 */
public enum LinkMetric {
    /** Every link costs the same, as in RFC 3626. */
    HOP_COUNT {
        @Override
        public int cost(LinkQuality quality) {
            return Dialect.UNIT_COST;
        }
    },

    /** The expected number of transmissions, 1 / (LQ × NLQ). */
    ETX {
        @Override
        public int cost(LinkQuality quality) {
            return etx(quality.lq(), quality.nlq());
        }
    },

    /**
     * ETX, except that a loss-free Ethernet link costs a tenth of a hop. Only Ethernet links advertise the top quality
     * of 255. Other links advertise one less than they measure, which is added back here.
     */
    ETX_WITH_ETHERNET {
        @Override
        public int cost(LinkQuality quality) {
            return quality.equals(LinkQuality.PERFECT)
                    ? Dialect.UNIT_COST / 10
                    : etx(plusOne(quality.lq()), plusOne(quality.nlq()));
        }
    };

    /** The worst quality of a usable link. With it in both directions a link costs 104 hops. */
    public static final int LEAST_QUALITY = 25;

    /**
     * What a link that is only the last resort costs on top. It leaves room below the limit of 104 hops to rank such
     * links among themselves.
     */
    public static final int LAST_RESORT_COST = 64 * Dialect.UNIT_COST;

    /**
     * A smaller change of a cost may spread slowly. Two nodes send packets to each other only if they disagree by the
     * cost of their link in both directions, which is at least this on a radio.
     */
    public static final int SLIGHT_COST = 2 * Dialect.UNIT_COST;

    private static final int LEAP_FACTOR = 4;

    /** The metric that olsrd uses with a dialect. */
    public static LinkMetric of(Dialect dialect) {
        return switch (dialect) {
            case HOPS -> HOP_COUNT;
            case ETX -> ETX;
            case ETX_ETH -> ETX_WITH_ETHERNET;
        };
    }

    /** The cost of a {@linkplain LinkQuality#isUsable usable} link. A perfect hop costs {@link Dialect#UNIT_COST}. */
    public abstract int cost(LinkQuality quality);

    /**
     * The qualities to advertise for a link that is to cost {@code factor} times as much as its measured ones say. TCs
     * have no field for a cost, so both are scaled down alike, as far as they stay usable.
     */
    public static LinkQuality dearer(LinkQuality measured, double factor) {
        if (factor <= 1 || !measured.isUsable()) {
            return measured;
        }
        double product = measured.lq() * measured.nlq() / factor;
        int lq = usable(Math.min(measured.lq() / Math.sqrt(factor), product / LEAST_QUALITY));
        int nlq = usable(product / lq);
        return new LinkQuality(lq, Math.min(nlq, measured.nlq()));
    }

    /** The nearest quality that olsrd still routes over. */
    public static int usable(double quality) {
        return (int) Math.max(LEAST_QUALITY, Math.round(quality));
    }

    /** Whether a cost has changed so much that it matters as much as a link that has come or gone. */
    public static boolean isLeap(int before, int after) {
        return Math.max(before, after) >= LEAP_FACTOR * Math.min(before, after);
    }

    private static int etx(int lq, int nlq) {
        return Dialect.UNIT_COST * LinkQuality.FULL * LinkQuality.FULL / (lq * nlq);
    }

    private static int plusOne(int share) {
        return Math.min(share + 1, LinkQuality.FULL);
    }
}
