package org.pdolsr.kernel.internal;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** A netlink request being built: a fixed header, then attributes. */
public final class NetlinkRequest {
    public static final int MAX_BYTES = 256;

    private static final int NLA_F_NESTED = 0x8000;

    private final int type;
    private final int flags;
    private final ByteBuffer payload = Libc.struct(MAX_BYTES - NetlinkMessage.HEADER_BYTES);

    public NetlinkRequest(int type, int flags, ByteBuffer header) {
        this.type = type;
        this.flags = flags;
        payload.put(header);
    }

    public NetlinkRequest u8(int attribute, int value) {
        return bytes(attribute, new byte[] {(byte) value});
    }

    public NetlinkRequest u16(int attribute, int value) {
        return bytes(attribute, Libc.struct(Short.BYTES).putShort((short) value).array());
    }

    public NetlinkRequest u32(int attribute, int value) {
        return bytes(attribute, Libc.struct(Integer.BYTES).putInt(value).array());
    }

    public NetlinkRequest flag(int attribute) {
        return bytes(attribute, new byte[0]);
    }

    public NetlinkRequest string(int attribute, String value) {
        return bytes(attribute, (value + "\0").getBytes(StandardCharsets.UTF_8));
    }

    /** An attribute that holds those which {@code fill} adds. */
    public NetlinkRequest nested(int attribute, Consumer<NetlinkRequest> fill) {
        int start = payload.position();
        flag(attribute | NLA_F_NESTED);
        fill.accept(this);
        payload.putShort(start, (short) (payload.position() - start));
        return this;
    }

    public NetlinkRequest bytes(int attribute, byte[] value) {
        payload.putShort((short) (Attributes.HEADER_BYTES + value.length));
        payload.putShort((short) attribute).put(value);
        payload.position(NetlinkMessage.aligned(payload.position()));
        return this;
    }

    public void write(ByteBuffer out, int sequence, int extraFlags) {
        out.putInt(NetlinkMessage.HEADER_BYTES + payload.position());
        out.putShort((short) type).putShort((short) (NetlinkMessage.NLM_F_REQUEST | flags | extraFlags));
        out.putInt(sequence).putInt(0).put(payload.slice(0, payload.position()));
    }
}
