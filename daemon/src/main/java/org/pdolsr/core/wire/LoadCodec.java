package org.pdolsr.core.wire;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** The two load messages, as docs/wire-format.md defines them. */
final class LoadCodec {
    static final int CHANNEL_LOAD = 210;
    static final int NODE_LOAD = 211;

    /** "PD", version 1 and a reserved byte. The types are for private use, so another program may have them too. */
    private static final int SIGNATURE = 0x5044_0100;

    private static final int RESERVED_BYTE = 0xFF;
    private static final int NODE_LOAD_BYTES = 8;
    private static final int CHANNEL_LOAD_FIXED_BYTES = NODE_LOAD_BYTES + 6;

    private LoadCodec() {}

    /**
     * Whatever does not parse is opaque, not malformed. olsrd relays these types unread, so one bad originator would
     * otherwise spoil its relays' packets, and their HELLOs with them.
     */
    static Body decode(int type, Family family, ByteBuffer in) {
        if ((type != CHANNEL_LOAD && type != NODE_LOAD)
                || in.remaining() < NODE_LOAD_BYTES
                || (in.getInt() & ~RESERVED_BYTE) != SIGNATURE) {
            return new Body.Opaque();
        }
        NodeLoad node = new NodeLoad(u16(in), u16(in));
        try {
            return type == NODE_LOAD ? node : readChannelLoad(node, family, in);
        } catch (BufferUnderflowException e) {
            return new Body.Opaque();
        }
    }

    private static ChannelLoad readChannelLoad(NodeLoad node, Family family, ByteBuffer in) {
        int transmitPermille = u16(in);
        int handledSessions = u16(in);
        int tagCount = Byte.toUnsignedInt(in.get());
        int sendCount = Byte.toUnsignedInt(in.get());
        List<Integer> tags = new ArrayList<>();
        while (tags.size() < tagCount) {
            tags.add(u16(in));
        }
        List<ChannelLoad.Send> sends = new ArrayList<>();
        while (sends.size() < sendCount) {
            sends.add(new ChannelLoad.Send(Address.read(family, in), u16(in)));
        }
        return new ChannelLoad(node, transmitPermille, handledSessions, tags, sends);
    }

    private static int u16(ByteBuffer in) {
        return Short.toUnsignedInt(in.getShort());
    }

    static BodyCodec.Encoded encode(NodeLoad load) {
        return new BodyCodec.Encoded(NODE_LOAD, start(load, NODE_LOAD_BYTES).rewind());
    }

    static BodyCodec.Encoded encode(ChannelLoad load, Family family) {
        int bytes = CHANNEL_LOAD_FIXED_BYTES
                + load.sessionTags().size() * Short.BYTES
                + load.sends().size() * (family.addressBytes() + Short.BYTES);
        ByteBuffer out = start(load.node(), (bytes + 3) & ~3);
        out.putShort((short) load.transmitPermille()).putShort((short) load.handledSessions());
        out.put((byte) load.sessionTags().size()).put((byte) load.sends().size());
        load.sessionTags().forEach(tag -> out.putShort(tag.shortValue()));
        for (ChannelLoad.Send send : load.sends()) {
            send.neighbor().write(out);
            out.putShort((short) send.permille());
        }
        return new BodyCodec.Encoded(CHANNEL_LOAD, out.rewind());
    }

    private static ByteBuffer start(NodeLoad load, int bytes) {
        return ByteBuffer.allocate(bytes)
                .putInt(SIGNATURE)
                .putShort((short) load.trafficPermille())
                .putShort((short) load.sessions());
    }
}
