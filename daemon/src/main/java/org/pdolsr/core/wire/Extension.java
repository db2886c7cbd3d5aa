package org.pdolsr.core.wire;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import org.pdolsr.ip.Family;

/** What the bodies of all our own message types start with. */
final class Extension {
    private static final int SIGNATURE_BYTES = 4;

    /** "PD", version 1 and a reserved byte. The types are for private use, so another program may have them too. */
    private static final int SIGNATURE = 0x5044_0100;

    private static final int RESERVED_BYTE = 0xFF;

    private Extension() {}

    /**
     * Whatever does not parse is opaque, not malformed. olsrd relays these types unread, so one bad originator
     * would otherwise spoil its relays' packets, and their HELLOs with them.
     */
    static Body decode(int type, Family family, ByteBuffer in) {
        try {
            if ((in.getInt() & ~RESERVED_BYTE) != SIGNATURE) {
                return new Body.Opaque();
            }
            return switch (type) {
                case LoadCodec.CHANNEL_LOAD, LoadCodec.NODE_LOAD -> LoadCodec.decode(type, family, in);
                case ViewCodec.VIEW -> ViewCodec.decode(family, in);
                default -> MobilityCodec.decode(type, family, in);
            };
        } catch (BufferUnderflowException | MalformedPacketException e) {
            return new Body.Opaque();
        }
    }

    /** A signed body with room for this many further bytes, and padding. */
    static ByteBuffer allocate(int bytes) {
        return ByteBuffer.allocate((SIGNATURE_BYTES + bytes + 3) & ~3).putInt(SIGNATURE);
    }

    /** Ends a body that had more room than it needed. */
    static ByteBuffer finish(ByteBuffer out) {
        return ByteBuffer.allocate((out.position() + 3) & ~3).put(out.flip()).rewind();
    }

    static int u16(ByteBuffer in) {
        return Short.toUnsignedInt(in.getShort());
    }
}
