package org.pdolsr.core.wire;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.pdolsr.core.wire.internal.ChannelUse;
import org.pdolsr.core.wire.internal.Channels;
import org.pdolsr.core.wire.internal.Signature;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/**
 * The two load messages, as docs/wire-format.md defines them. The figures for each channel follow the fields of release
 * 0.1.0, which ignores them, and are left out where they would only repeat the node's.
 */
final class LoadCodec {
    static final int CHANNEL_LOAD = 210;
    static final int NODE_LOAD = 211;

    private static final int HAS_CHANNELS = 0x80;
    private static final int HAS_HERE = 0x40;
    private static final int SENSING_BITS = 0x03;

    private static final int NODE_LOAD_BYTES = 4;
    private static final int CHANNEL_LOAD_FIXED_BYTES = 6;
    private static final int USE_BYTES = 7;

    private LoadCodec() {}

    /** Reads what follows the signature, whose last byte holds the flags. */
    static Body decode(int type, Family family, ByteBuffer in) {
        int flags = in.get(in.position() - 1);
        int trafficPermille = Extension.u16(in);
        int sessions = Extension.u16(in);
        if (type == NODE_LOAD) {
            return readNodeLoad(trafficPermille, sessions, flags, in);
        }
        int transmitPermille = Extension.u16(in);
        int handledSessions = Extension.u16(in);
        int tagCount = Byte.toUnsignedInt(in.get());
        int sendCount = Byte.toUnsignedInt(in.get());
        List<Integer> tags = new ArrayList<>();
        while (tags.size() < tagCount) {
            tags.add(Extension.u16(in));
        }
        List<ChannelLoad.Send> sends = new ArrayList<>();
        while (sends.size() < sendCount) {
            sends.add(new ChannelLoad.Send(Address.read(family, in), Extension.u16(in)));
        }
        NodeLoad node = readNodeLoad(trafficPermille, sessions, flags, in);
        ChannelUse here = (flags & HAS_HERE) == 0 || in.remaining() < USE_BYTES
                ? node.channels().busiest()
                : readUse(in);
        return new ChannelLoad(node, transmitPermille, handledSessions, tags, sends, here);
    }

    private static NodeLoad readNodeLoad(int trafficPermille, int sessions, int flags, ByteBuffer in) {
        if ((flags & HAS_CHANNELS) == 0) {
            return new NodeLoad(trafficPermille, sessions, Channels.one(trafficPermille, sessions, sensing(flags)));
        }
        try {
            return new NodeLoad(trafficPermille, sessions, readChannels(in));
        } catch (BufferUnderflowException e) {
            // Further fields that are cut short count as none, as they do for release 0.1.0.
            in.position(in.limit());
            return new NodeLoad(trafficPermille, sessions);
        }
    }

    private static Channels readChannels(ByteBuffer in) {
        ChannelUse busiest = readUse(in);
        Map<Integer, ChannelUse> quieter = new HashMap<>();
        for (int channels = Byte.toUnsignedInt(in.get()); channels > 0; channels--) {
            ChannelUse use = readUse(in);
            for (int tags = Byte.toUnsignedInt(in.get()); tags > 0; tags--) {
                int tag = Extension.u16(in);
                if (quieter.size() < Channels.MAX_NEIGHBORS) {
                    quieter.put(tag, use);
                }
            }
        }
        return new Channels(busiest, Map.copyOf(quieter));
    }

    private static ChannelUse readUse(ByteBuffer in) {
        return new ChannelUse(Extension.u16(in), Extension.u16(in), Extension.u16(in), sensing(in.get()));
    }

    private static ChannelUse.Sensing sensing(int bits) {
        return ChannelUse.Sensing.of(bits & SENSING_BITS);
    }

    static BodyCodec.Encoded encode(NodeLoad load) {
        ByteBuffer out = start(load, 0);
        Signature.setFlags(out, writeChannels(load, out));
        return new BodyCodec.Encoded(NODE_LOAD, Signature.finish(out));
    }

    static BodyCodec.Encoded encode(ChannelLoad load, Family family) {
        int bytes = CHANNEL_LOAD_FIXED_BYTES
                + load.sessionTags().size() * Short.BYTES
                + load.sends().size() * (family.addressBytes() + Short.BYTES)
                + USE_BYTES;
        ByteBuffer out = start(load.node(), bytes);
        out.putShort((short) load.transmitPermille()).putShort((short) load.handledSessions());
        out.put((byte) load.sessionTags().size()).put((byte) load.sends().size());
        load.sessionTags().forEach(tag -> out.putShort(tag.shortValue()));
        for (ChannelLoad.Send send : load.sends()) {
            send.neighbor().write(out);
            out.putShort((short) send.permille());
        }
        int flags = writeChannels(load.node(), out);
        if (!load.here().equals(load.node().channels().busiest())) {
            flags |= HAS_HERE;
            write(load.here(), out);
        }
        Signature.setFlags(out, flags);
        return new BodyCodec.Encoded(CHANNEL_LOAD, Signature.finish(out));
    }

    private static ByteBuffer start(NodeLoad load, int furtherBytes) {
        int mostChannelBytes = USE_BYTES + 1 + load.channels().quieter().size() * (USE_BYTES + 1 + Short.BYTES);
        return Signature.allocate(NODE_LOAD_BYTES + furtherBytes + mostChannelBytes)
                .putShort((short) load.trafficPermille())
                .putShort((short) load.sessions());
    }

    /** Returns the flags that say what was written. */
    private static int writeChannels(NodeLoad load, ByteBuffer out) {
        ChannelUse busiest = load.channels().busiest();
        if (load.channels().equals(Channels.one(load.trafficPermille(), load.sessions(), busiest.sensing()))) {
            return busiest.sensing().code();
        }
        Map<ChannelUse, List<Integer>> tagsByUse = new LinkedHashMap<>();
        new TreeMap<>(load.channels().quieter())
                .forEach((tag, use) -> tagsByUse
                        .computeIfAbsent(use, unused -> new ArrayList<>())
                        .add(tag));
        write(busiest, out).put((byte) tagsByUse.size());
        tagsByUse.forEach((use, tags) -> {
            write(use, out).put((byte) tags.size());
            tags.forEach(tag -> out.putShort(tag.shortValue()));
        });
        return HAS_CHANNELS;
    }

    private static ByteBuffer write(ChannelUse use, ByteBuffer out) {
        return out.putShort((short) use.trafficPermille())
                .putShort((short) use.sessions())
                .putShort((short) use.foreignPermille())
                .put((byte) use.sensing().code());
    }
}
