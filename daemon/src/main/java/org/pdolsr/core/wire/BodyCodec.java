package org.pdolsr.core.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** Reads and writes message bodies for one address family and dialect. */
public record BodyCodec(Family family, Dialect dialect) {
    static final int MID = 3;
    static final int HNA = 4;

    /** The fixed part of a HELLO, of each of its blocks, and of a TC. */
    static final int PREAMBLE_BYTES = 4;

    /** The HELLOs and TCs of another dialect are opaque, as they are to olsrd. */
    public Body decode(Message message) throws MalformedPacketException {
        ByteBuffer in = message.body();
        int type = message.type();
        if (type == dialect.helloType()) {
            return readHello(in);
        }
        if (type == dialect.tcType()) {
            return readTc(in);
        }
        return switch (type) {
            case MID -> new Mid(readAll(in, "MID", family.addressBytes(), this::readAddress));
            case HNA -> new Hna(readAll(in, "HNA", 2 * family.addressBytes(), this::readNetwork));
            default -> Extension.decode(type, family, in);
        };
    }

    /** The body, if the message is a well-formed MID or HNA. */
    public Optional<Body> decodeClaim(Message message) {
        try {
            return message.type() == MID || message.type() == HNA ? Optional.of(decode(message)) : Optional.empty();
        } catch (MalformedPacketException e) {
            return Optional.empty();
        }
    }

    private Hello readHello(ByteBuffer in) throws MalformedPacketException {
        requirePreamble(in, "HELLO");
        in.getShort();
        WireTime htime = new WireTime(Byte.toUnsignedInt(in.get()));
        int willingness = Byte.toUnsignedInt(in.get());
        List<Hello.Block> blocks = new ArrayList<>();
        while (in.hasRemaining()) {
            requirePreamble(in, "HELLO block");
            int linkCode = Byte.toUnsignedInt(in.get());
            in.get();
            int entriesBytes = Short.toUnsignedInt(in.getShort()) - PREAMBLE_BYTES;
            if (entriesBytes < 0 || entriesBytes > in.remaining()) {
                throw new MalformedPacketException("HELLO block size " + (entriesBytes + PREAMBLE_BYTES));
            }
            ByteBuffer entries = in.slice(in.position(), entriesBytes);
            blocks.add(new Hello.Block(linkCode, readAll(entries, "HELLO block", entryBytes(), this::readEntry)));
            in.position(in.position() + entriesBytes);
        }
        return new Hello(htime, willingness, blocks);
    }

    private Tc readTc(ByteBuffer in) throws MalformedPacketException {
        requirePreamble(in, "TC");
        SequenceNumber ansn = new SequenceNumber(in.getShort());
        int borders = Short.toUnsignedInt(in.getShort());
        return new Tc(ansn, borders, readAll(in, "TC", entryBytes(), this::readEntry));
    }

    private static void requirePreamble(ByteBuffer in, String what) throws MalformedPacketException {
        if (in.remaining() < PREAMBLE_BYTES) {
            throw new MalformedPacketException(what + " is cut short");
        }
    }

    private static <T> List<T> readAll(ByteBuffer in, String what, int itemBytes, Function<ByteBuffer, T> reader)
            throws MalformedPacketException {
        if (in.remaining() % itemBytes != 0) {
            throw new MalformedPacketException(what + " ends inside an entry");
        }
        List<T> items = new ArrayList<>(in.remaining() / itemBytes);
        while (in.hasRemaining()) {
            items.add(reader.apply(in));
        }
        return items;
    }

    private Address readAddress(ByteBuffer in) {
        return Address.read(family, in);
    }

    private Hna.Network readNetwork(ByteBuffer in) {
        return new Hna.Network(readAddress(in), readAddress(in));
    }

    private LinkEntry readEntry(ByteBuffer in) {
        return new LinkEntry(readAddress(in), dialect.hasLinkQuality() ? in.getInt() : 0);
    }

    int entryBytes() {
        return family.addressBytes() + (dialect.hasLinkQuality() ? Integer.BYTES : 0);
    }

    /** The message type that a body travels under, and its bytes. */
    public record Encoded(int type, ByteBuffer bytes) {}

    public Encoded encode(Body body) {
        if (body instanceof Hello hello) {
            return new Encoded(dialect.helloType(), writeHello(hello));
        }
        if (body instanceof Tc tc) {
            ByteBuffer out = ByteBuffer.allocate(PREAMBLE_BYTES + tc.entries().size() * entryBytes());
            out.putShort((short) tc.ansn().value()).putShort((short) tc.borders());
            writeEntries(tc.entries(), out);
            return new Encoded(dialect.tcType(), out.flip());
        }
        if (body instanceof Mid mid) {
            return new Encoded(MID, writeAddresses(mid.aliases()));
        }
        if (body instanceof Hna hna) {
            Stream<Address> pairs = hna.networks().stream().flatMap(pair -> Stream.of(pair.address(), pair.netmask()));
            return new Encoded(HNA, writeAddresses(pairs.toList()));
        }
        if (body instanceof NodeLoad load) {
            return LoadCodec.encode(load);
        }
        if (body instanceof ChannelLoad load) {
            return LoadCodec.encode(load, family);
        }
        if (body instanceof Mobility mobility) {
            return MobilityCodec.encode(mobility, family);
        }
        if (body instanceof ViewPart part) {
            return ViewCodec.encode(part, family);
        }
        throw new IllegalArgumentException("an opaque body is relayed, never encoded");
    }

    private ByteBuffer writeHello(Hello hello) {
        int bytes = PREAMBLE_BYTES;
        for (Hello.Block block : hello.blocks()) {
            bytes += blockBytes(block);
        }
        ByteBuffer out = ByteBuffer.allocate(bytes);
        out.putShort((short) 0).put((byte) hello.htime().code()).put((byte) hello.willingness());
        for (Hello.Block block : hello.blocks()) {
            out.put((byte) block.linkCode()).put((byte) 0).putShort((short) blockBytes(block));
            writeEntries(block.entries(), out);
        }
        return out.flip();
    }

    private int blockBytes(Hello.Block block) {
        return PREAMBLE_BYTES + block.entries().size() * entryBytes();
    }

    private void writeEntries(List<LinkEntry> entries, ByteBuffer out) {
        for (LinkEntry entry : entries) {
            entry.address().write(out);
            if (dialect.hasLinkQuality()) {
                out.putInt(entry.qualityBytes());
            }
        }
    }

    private ByteBuffer writeAddresses(List<Address> addresses) {
        ByteBuffer out = ByteBuffer.allocate(addresses.size() * family.addressBytes());
        addresses.forEach(address -> address.write(out));
        return out.flip();
    }
}
