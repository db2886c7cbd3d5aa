package org.pdolsr.kernel.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.MacAddress;

/** The type-length-value attributes ({@code struct nlattr}) of a netlink message. */
public final class Attributes {
    public static final int HEADER_BYTES = 4;
    private static final int MAC_BYTES = 6;
    private static final int NLA_TYPE_MASK = 0x3FFF;

    private final Map<Integer, ByteBuffer> values = new HashMap<>();

    private Attributes() {}

    public static Attributes parse(ByteBuffer payload, int offset) throws IOException {
        Attributes attributes = new Attributes();
        split(payload, offset, attributes.values::put);
        return attributes;
    }

    private static void split(ByteBuffer payload, int offset, BiConsumer<Integer, ByteBuffer> sink) throws IOException {
        if (offset > payload.limit()) {
            throw new IOException("netlink message ends inside its " + offset + "-byte header");
        }
        int at = offset;
        while (payload.limit() - at >= HEADER_BYTES) {
            int length = Short.toUnsignedInt(payload.getShort(at));
            if (length < HEADER_BYTES || length > payload.limit() - at) {
                throw new IOException("netlink attribute of " + length + " bytes does not fit its message");
            }
            sink.accept(
                    payload.getShort(at + 2) & NLA_TYPE_MASK,
                    payload.slice(at + HEADER_BYTES, length - HEADER_BYTES).order(payload.order()));
            at += NetlinkMessage.aligned(length);
        }
    }

    /** The attributes of each entry of a list, in order. The entries' own types say nothing, and may repeat. */
    public List<Attributes> list(int type) throws IOException {
        List<ByteBuffer> entries = new ArrayList<>();
        split(values.getOrDefault(type, ByteBuffer.allocate(0)), 0, (unused, entry) -> entries.add(entry));
        List<Attributes> list = new ArrayList<>();
        for (ByteBuffer entry : entries) {
            list.add(parse(entry, 0));
        }
        return list;
    }

    /** A number in network byte order, as netfilter sends them. */
    public int be32(int type, int ifAbsent) throws IOException {
        ByteBuffer value = struct(type, Integer.BYTES);
        return value == null
                ? ifAbsent
                : value.duplicate().order(ByteOrder.BIG_ENDIAN).getInt(0);
    }

    /** A copy of the value. It is empty if the attribute is absent. */
    public byte[] bytes(int type) {
        ByteBuffer value = values.getOrDefault(type, ByteBuffer.allocate(0));
        byte[] copy = new byte[value.limit()];
        value.get(0, copy);
        return copy;
    }

    public int u8(int type, int ifAbsent) throws IOException {
        ByteBuffer value = struct(type, 1);
        return value == null ? ifAbsent : Byte.toUnsignedInt(value.get(0));
    }

    public boolean has(int type) {
        return values.containsKey(type);
    }

    /** The attributes inside one, or none. */
    public Attributes nested(int type) throws IOException {
        ByteBuffer value = values.get(type);
        return value == null ? new Attributes() : parse(value, 0);
    }

    public int u16(int type, int ifAbsent) throws IOException {
        ByteBuffer value = struct(type, Short.BYTES);
        return value == null ? ifAbsent : Short.toUnsignedInt(value.getShort(0));
    }

    public long u64(int type, long ifAbsent) throws IOException {
        ByteBuffer value = struct(type, Long.BYTES);
        return value == null ? ifAbsent : value.getLong(0);
    }

    /** An unsigned 32-bit value, or 0. */
    public long counter32(int type) throws IOException {
        return Integer.toUnsignedLong(u32(type, 0));
    }

    @Nullable
    public MacAddress mac(int type) throws IOException {
        ByteBuffer value = struct(type, MAC_BYTES);
        return value == null ? null : MacAddress.at(value, 0);
    }

    public int u32(int type, int ifAbsent) throws IOException {
        ByteBuffer value = struct(type, Integer.BYTES);
        return value == null ? ifAbsent : value.getInt(0);
    }

    @Nullable
    public Address address(int type, Family family) throws IOException {
        ByteBuffer value = struct(type, family.addressBytes());
        return value == null ? null : Address.read(family, value.duplicate().order(ByteOrder.BIG_ENDIAN));
    }

    /** A NUL-terminated string, or the empty one. */
    public String string(int type) {
        ByteBuffer value = values.get(type);
        String text = value == null
                ? ""
                : StandardCharsets.UTF_8.decode(value.duplicate()).toString();
        int end = text.indexOf('\0');
        return end < 0 ? text : text.substring(0, end);
    }

    @Nullable
    public ByteBuffer struct(int type, int leastBytes) throws IOException {
        ByteBuffer value = values.get(type);
        if (value != null && value.limit() < leastBytes) {
            throw new IOException("netlink attribute " + type + " is shorter than " + leastBytes + " bytes");
        }
        return value;
    }
}
