package org.pdolsr.core.wire.internal;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.MalformedPacketException;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** The messages by which a node fetches the names that it has missed from a neighbour. */
public sealed interface NameExchange {
    int TYPE = 226;

    /** The flag in the signature that marks a {@link Handover}. */
    int HANDOVER = 1;

    BodyCodec.Encoded encode();

    /** Asks the neighbour with the interface address {@code addressee} for the name messages of these nodes. */
    record Request(Address addressee, List<Address> nodes) implements NameExchange {
        @Override
        public BodyCodec.Encoded encode() {
            ByteBuffer out =
                    Signature.allocate((1 + nodes.size()) * addressee.family().addressBytes());
            addressee.write(out);
            nodes.forEach(node -> node.write(out));
            return new BodyCodec.Encoded(TYPE, out.rewind());
        }
    }

    /**
     * Stored name messages, for any neighbour that lacks them. They are wrapped because olsrd would take an old one
     * for new.
     */
    record Handover(List<Message> messages) implements NameExchange {
        @Override
        public BodyCodec.Encoded encode() {
            byte[] packet = new Packet(new SequenceNumber(0), messages).encode();
            ByteBuffer out = Signature.allocate(packet.length).put(packet);
            Signature.setFlags(out, HANDOVER);
            return new BodyCodec.Encoded(TYPE, out.rewind());
        }
    }

    /** Empty for a message of another type, and for one that does not parse. */
    static Optional<NameExchange> decode(Message message) {
        ByteBuffer in = message.body();
        Family family = message.originator().family();
        try {
            if (message.type() != TYPE || !Signature.read(in)) {
                return Optional.empty();
            }
            if ((Signature.flags(message.body()) & HANDOVER) != 0) {
                byte[] packet = new byte[in.remaining()];
                in.get(packet);
                return Optional.of(new Handover(Packet.decode(family, packet).messages()));
            }
            Address addressee = Address.read(family, in);
            List<Address> nodes = new ArrayList<>();
            while (in.hasRemaining()) {
                nodes.add(Address.read(family, in));
            }
            return Optional.of(new Request(addressee, nodes));
        } catch (BufferUnderflowException | MalformedPacketException e) {
            return Optional.empty();
        }
    }
}
