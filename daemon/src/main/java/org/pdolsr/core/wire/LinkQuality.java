package org.pdolsr.core.wire;

import org.jspecify.annotations.Nullable;

/**
 * How well a link delivers, seen from one end, where 255 is all packets.
 *
 * @param lq the share of the neighbour's packets that this end hears
 * @param nlq the share of this end's packets that the neighbour hears
 */
public record LinkQuality(int lq, int nlq) {
    public static final int FULL = 255;
    public static final LinkQuality PERFECT = new LinkQuality(FULL, FULL);

    /** olsrd neither routes over nor advertises a link that is worse than this in either direction. */
    private static final int MIN_USABLE = 25;

    public boolean isUsable() {
        return lq >= MIN_USABLE && nlq >= MIN_USABLE;
    }

    /** The chance that a broadcast from this end reaches the neighbour. */
    public double delivery() {
        return (double) nlq / FULL;
    }

    /** The same chance in the other direction. */
    public double reception() {
        return (double) lq / FULL;
    }

    /** Written out, since the generated methods are slow without the optimising compiler. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LinkQuality that && lq == that.lq && nlq == that.nlq;
    }

    @Override
    public int hashCode() {
        return 31 * lq + nlq;
    }
}
