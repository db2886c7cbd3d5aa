package org.pdolsr.core.wire;

import java.util.Optional;
import org.pdolsr.core.internal.metric.LinkMetric;

/** A way of speaking OLSR, which fixes the formats of HELLOs and TCs. All nodes of a mesh must use the same one. */
public enum Dialect {
    /** olsrd's default, etx_ff. Its etx_float and etx_fpm look the same on the wire. */
    ETX("etx"),
    /** olsrd's etx_ffeth, which makes clean Ethernet links ten times cheaper. */
    ETX_ETH("etx-eth"),
    /** RFC 3626 itself. */
    HOPS("hops");

    /** The cost of one perfect hop. */
    public static final int UNIT_COST = 1024;

    private static final int CLEAN_ETHERNET_ABOVE = 242;

    private final String label;

    Dialect(String label) {
        this.label = label;
    }

    public boolean hasLinkQuality() {
        return this != HOPS;
    }

    int helloType() {
        return hasLinkQuality() ? 201 : 1;
    }

    int tcType() {
        return hasLinkQuality() ? 202 : 2;
    }

    /** The cost that olsrd gives a {@linkplain LinkQuality#isUsable usable} link in this dialect. */
    public int cost(LinkQuality quality) {
        return LinkMetric.of(this).cost(quality);
    }

    /** The LQ to advertise for a measured one. etx-eth keeps 255 to mean clean Ethernet. */
    public int advertisedLq(int measured, boolean ethernet) {
        if (this != ETX_ETH) {
            return measured;
        }
        if (ethernet) {
            return measured > CLEAN_ETHERNET_ABOVE ? LinkQuality.FULL : measured;
        }
        return Math.max(0, measured - 1);
    }

    /** Reads the four bytes that follow an address. The two ETX dialects use different halves of them. */
    public LinkQuality quality(int qualityBytes) {
        int pair = this == ETX ? qualityBytes >>> 16 : qualityBytes & 0xFFFF;
        return hasLinkQuality() ? new LinkQuality(pair >>> 8, pair & 0xFF) : LinkQuality.PERFECT;
    }

    public int qualityBytes(LinkQuality quality) {
        int pair = quality.lq() << 8 | quality.nlq();
        return switch (this) {
            case ETX -> pair << 16;
            case ETX_ETH -> pair;
            case HOPS -> 0;
        };
    }

    /** The dialect that a HELLO is in, if it is another one. No field names it, so its contents must tell. */
    public Optional<Dialect> foreignDialect(Message message, Body body) {
        if (body instanceof Hello hello) {
            int used = 0;
            for (Hello.Block block : hello.blocks()) {
                for (LinkEntry entry : block.entries()) {
                    used |= entry.qualityBytes();
                }
            }
            boolean otherHalfOnly = used != 0 && (used & qualityBytes(LinkQuality.PERFECT)) == 0;
            return otherHalfOnly ? Optional.of(this == ETX ? ETX_ETH : ETX) : Optional.empty();
        }
        Dialect other = hasLinkQuality() ? HOPS : ETX;
        return message.type() == other.helloType() ? Optional.of(other) : Optional.empty();
    }

    /** Its name as a value of the {@code metric} setting. */
    @Override
    public String toString() {
        return label;
    }
}
