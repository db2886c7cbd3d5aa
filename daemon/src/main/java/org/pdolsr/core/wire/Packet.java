package org.pdolsr.core.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.pdolsr.ip.Family;

/** The payload of one UDP datagram (RFC 3626 §3.3.1). Nothing in it names the address family. */
public record Packet(SequenceNumber sequence, List<Message> messages) {
    public static final int UDP_PORT = 698;
    public static final int HEADER_BYTES = 4;

    public Packet {
        messages = List.copyOf(messages);
    }

    /** The messages keep views of {@code datagram}, which must not change afterwards. */
    public static Packet decode(Family family, byte[] datagram) throws MalformedPacketException {
        if (datagram.length <= HEADER_BYTES) {
            throw new MalformedPacketException("a datagram of " + datagram.length + " bytes holds no message");
        }
        ByteBuffer in = ByteBuffer.wrap(datagram);
        int length = Short.toUnsignedInt(in.getShort());
        if (length != datagram.length) {
            throw new MalformedPacketException("packet length " + length + " in a datagram of " + datagram.length);
        }
        SequenceNumber sequence = new SequenceNumber(in.getShort());
        List<Message> messages = new ArrayList<>();
        while (in.hasRemaining()) {
            messages.add(Message.read(family, in));
        }
        return new Packet(sequence, messages);
    }

    public byte[] encode() {
        int length = HEADER_BYTES;
        for (Message message : messages) {
            length += message.sizeBytes();
        }
        ByteBuffer out = ByteBuffer.allocate(length).putShort((short) length).putShort((short) sequence.value());
        messages.forEach(message -> message.write(out));
        return out.array();
    }
}
