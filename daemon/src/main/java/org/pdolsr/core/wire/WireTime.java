package org.pdolsr.core.wire;

/** A duration in one byte: mantissa in the high nibble, exponent in the low one (RFC 3626 §18.3). */
public record WireTime(int code) {
    public static final WireTime SHORTEST = new WireTime(0x00);
    public static final WireTime LONGEST = new WireTime(0xFF);

    /** Rounds up, as the RFC does. (olsrd rounds down.) */
    public static WireTime atLeast(long durationMs) {
        for (int exponent = 0; exponent < 16; exponent++) {
            for (int mantissa = 0; mantissa < 16; mantissa++) {
                int code = mantissa << 4 | exponent;
                if (durationMs(code) >= durationMs) {
                    return new WireTime(code);
                }
            }
        }
        return LONGEST;
    }

    /** Rounds down, though not below the shortest. */
    public static WireTime atMost(long durationMs) {
        WireTime above = atLeast(durationMs);
        if (above.durationMs() <= durationMs || above.equals(SHORTEST)) {
            return above;
        }
        return new WireTime(above.code >= 0x10 ? above.code - 0x10 : 0xF0 | (above.code - 1));
    }

    public long durationMs() {
        return durationMs(code);
    }

    private static long durationMs(int code) {
        return ((16L + (code >> 4)) << (code & 0xF)) * 1000 / 256;
    }
}
