package org.pdolsr.kernel;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** The type-length-value attributes ({@code struct nlattr}) of a netlink message. */
final class Attributes {
    static final int HEADER_BYTES = 4;
    private static final int NLA_TYPE_MASK = 0x3FFF;

    private final Map<Integer, ByteBuffer> values = new HashMap<>();

    private Attributes() {}

    static Attributes parse(ByteBuffer payload, int offset) throws IOException {
        if (offset > payload.limit()) {
            throw new IOException("netlink message ends inside its " + offset + "-byte header");
        }
        Attributes attributes = new Attributes();
        int at = offset;
        while (payload.limit() - at >= HEADER_BYTES) {
            int length = Short.toUnsignedInt(payload.getShort(at));
            if (length < HEADER_BYTES || length > payload.limit() - at) {
                throw new IOException("netlink attribute of " + length + " bytes does not fit its message");
            }
            attributes.values.put(
                    payload.getShort(at + 2) & NLA_TYPE_MASK,
                    payload.slice(at + HEADER_BYTES, length - HEADER_BYTES).order(payload.order()));
            at += NetlinkMessage.aligned(length);
        }
        return attributes;
    }

    int u8(int type, int ifAbsent) throws IOException {
        ByteBuffer value = struct(type, 1);
        return value == null ? ifAbsent : Byte.toUnsignedInt(value.get(0));
    }

    boolean has(int type) {
        return values.containsKey(type);
    }

    /** The attributes inside one, or none. */
    Attributes nested(int type) throws IOException {
        ByteBuffer value = values.get(type);
        return value == null ? new Attributes() : parse(value, 0);
    }

    int u16(int type, int ifAbsent) throws IOException {
        ByteBuffer value = struct(type, Short.BYTES);
        return value == null ? ifAbsent : Short.toUnsignedInt(value.getShort(0));
    }

    long u64(int type, long ifAbsent) throws IOException {
        ByteBuffer value = struct(type, Long.BYTES);
        return value == null ? ifAbsent : value.getLong(0);
    }

    /** An unsigned 32-bit value, or 0. */
    long counter32(int type) throws IOException {
        return Integer.toUnsignedLong(u32(type, 0));
    }

    @Nullable
    MacAddress mac(int type) throws IOException {
        ByteBuffer value = struct(type, MacAddress.BYTES);
        return value == null ? null : MacAddress.at(value, 0);
    }

    int u32(int type, int ifAbsent) throws IOException {
        ByteBuffer value = struct(type, Integer.BYTES);
        return value == null ? ifAbsent : value.getInt(0);
    }

    @Nullable
    Address address(int type, Family family) throws IOException {
        ByteBuffer value = struct(type, family.addressBytes());
        return value == null ? null : Address.read(family, value.duplicate().order(ByteOrder.BIG_ENDIAN));
    }

    /** A NUL-terminated string, or the empty one. */
    String string(int type) {
        ByteBuffer value = values.get(type);
        String text = value == null
                ? ""
                : StandardCharsets.UTF_8.decode(value.duplicate()).toString();
        int end = text.indexOf('\0');
        return end < 0 ? text : text.substring(0, end);
    }

    @Nullable
    ByteBuffer struct(int type, int leastBytes) throws IOException {
        ByteBuffer value = values.get(type);
        if (value != null && value.limit() < leastBytes) {
            throw new IOException("netlink attribute " + type + " is shorter than " + leastBytes + " bytes");
        }
        return value;
    }
}
