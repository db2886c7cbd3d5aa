package org.pdolsr.core.wire.internal;

import java.nio.ByteBuffer;

/** The magic number that the bodies of all pdolsr's own message types start with. It is not cryptographic. */
public final class Signature {
    private static final int BYTES = 4;

    /** "PD", version 1 and a reserved byte. Our type numbers are for private use, so other programs may use them. */
    private static final int VALUE = 0x5044_0100;

    private static final int RESERVED_BYTE = 0xFF;

    private Signature() {}

    /** Reads the start of a body, and says whether it is ours. */
    public static boolean read(ByteBuffer in) {
        return (in.getInt() & ~RESERVED_BYTE) == VALUE;
    }

    /** The last byte of a body's signature, which release 0.1.0 sends as zero and ignores. */
    static int flags(ByteBuffer body) {
        return body.getInt(body.position()) & RESERVED_BYTE;
    }

    public static void setFlags(ByteBuffer body, int flags) {
        body.putInt(0, VALUE | flags);
    }

    /** A buffer that starts with the signature, with room for this many further bytes and for padding. */
    public static ByteBuffer allocate(int bytes) {
        return ByteBuffer.allocate((BYTES + bytes + 3) & ~3).putInt(VALUE);
    }

    /** Ends a body that had more room than it needed. */
    public static ByteBuffer finish(ByteBuffer out) {
        return ByteBuffer.allocate((out.position() + 3) & ~3).put(out.flip()).rewind();
    }
}
