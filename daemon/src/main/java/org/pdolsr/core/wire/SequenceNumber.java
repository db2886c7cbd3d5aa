package org.pdolsr.core.wire;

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
}
