package org.pdolsr.core.wire;

import java.nio.ByteBuffer;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** A message with its body still as bytes (RFC 3626 §3.3.2). */
public record Message(
        int type, WireTime vtime, Address originator, int ttl, int hopCount, SequenceNumber sequence, ByteBuffer body) {
    public static final int MAX_TTL = 255;

    public static int headerBytes(Family family) {
        return 8 + family.addressBytes();
    }

    /** A view that the caller may consume. */
    @Override
    public ByteBuffer body() {
        return body.asReadOnlyBuffer();
    }

    public int sizeBytes() {
        return headerBytes(originator.family()) + body.remaining();
    }

    /** This message one hop further on. */
    public Message relayed() {
        return new Message(type, vtime, originator, ttl - 1, hopCount + 1, sequence, body);
    }

    /** This message for one neighbour, who must neither relay it nor hold it for longer than we would. */
    public Message injected(long remainingMs) {
        return new Message(type, WireTime.atMost(remainingMs), originator, 1, 0, sequence, body);
    }

    /** A copy that does not keep the whole datagram in memory. */
    public Message detached() {
        return new Message(
                type,
                vtime,
                originator,
                ttl,
                hopCount,
                sequence,
                ByteBuffer.allocate(body.remaining()).put(body()).flip());
    }

    static Message read(Family family, ByteBuffer in) throws MalformedPacketException {
        int left = in.remaining();
        if (left < headerBytes(family)) {
            throw new MalformedPacketException(left + " bytes are too few for a message header");
        }
        int type = Byte.toUnsignedInt(in.get());
        WireTime vtime = new WireTime(Byte.toUnsignedInt(in.get()));
        int size = Short.toUnsignedInt(in.getShort());
        if (size < headerBytes(family) || size > left || size % 4 != 0) {
            throw new MalformedPacketException("message size " + size + " with " + left + " bytes left");
        }
        Address originator = Address.read(family, in);
        int ttl = Byte.toUnsignedInt(in.get());
        int hopCount = Byte.toUnsignedInt(in.get());
        SequenceNumber sequence = new SequenceNumber(in.getShort());
        ByteBuffer body = in.slice(in.position(), size - headerBytes(family));
        in.position(in.position() + body.remaining());
        return new Message(type, vtime, originator, ttl, hopCount, sequence, body);
    }

    void write(ByteBuffer out) {
        out.put((byte) type).put((byte) vtime.code()).putShort((short) sizeBytes());
        originator.write(out);
        out.put((byte) ttl)
                .put((byte) hopCount)
                .putShort((short) sequence.value())
                .put(body());
    }
}
