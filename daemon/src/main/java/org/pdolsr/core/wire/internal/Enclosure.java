package org.pdolsr.core.wire.internal;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.MalformedPacketException;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/**
 * A packet inside a message, so that it can be broadcast without olsrd or release 0.1.0 acting on its contents. They
 * would take an old round for a new one.
 *
 * @param addressee the interface for which this stands in for a unicast, or the all-zero address if it holds rounds
 *     for every neighbour
 */
public record Enclosure(Address addressee, List<Message> messages) {
    public static final int TYPE = 224;

    /** What a message that holds an enclosure takes beyond the enclosed messages. */
    public static int overheadBytes(Family family) {
        return Message.headerBytes(family) + Integer.BYTES + family.addressBytes() + Packet.HEADER_BYTES;
    }

    public boolean isForAll() {
        return addressee.equals(Address.any(addressee.family()));
    }

    public BodyCodec.Encoded encode() {
        byte[] packet = new Packet(new SequenceNumber(0), messages).encode();
        ByteBuffer out = Signature.allocate(addressee.family().addressBytes() + packet.length);
        addressee.write(out);
        return new BodyCodec.Encoded(TYPE, out.put(packet).rewind());
    }

    /** Empty for a message of another type, for one that does not parse, and for one that holds a further enclosure. */
    public static Optional<Enclosure> decode(Message message) {
        ByteBuffer in = message.body();
        Family family = message.originator().family();
        try {
            if (message.type() != TYPE || !Signature.read(in)) {
                return Optional.empty();
            }
            Address addressee = Address.read(family, in);
            byte[] packet = new byte[Short.toUnsignedInt(in.duplicate().getShort())];
            in.get(packet);
            return Optional.of(new Enclosure(
                            addressee, Packet.decode(family, packet).messages()))
                    .filter(enclosure -> enclosure.messages.stream().noneMatch(each -> each.type() == TYPE));
        } catch (BufferUnderflowException | MalformedPacketException e) {
            return Optional.empty();
        }
    }
}
