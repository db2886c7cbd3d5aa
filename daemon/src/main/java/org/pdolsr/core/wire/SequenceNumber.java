package org.pdolsr.core.wire;

import org.jspecify.annotations.Nullable;

/** A 16-bit counter that wraps (RFC 3626 §19). */
public record SequenceNumber(int value) {
    private static final int MODULUS = 1 << 16;

    public SequenceNumber {
        value = Math.floorMod(value, MODULUS);
    }

    public SequenceNumber next() {
        return new SequenceNumber(value + 1);
    }

    /** The steps from {@code other} to this number the shorter way round: negative if this one is older. */
    public int minus(SequenceNumber other) {
        return (short) (value - other.value);
    }

    /** Written out, since the generated methods are slow without the optimising compiler. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SequenceNumber that && value == that.value;
    }

    @Override
    public int hashCode() {
        return value;
    }
}
