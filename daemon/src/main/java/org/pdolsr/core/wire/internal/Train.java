package org.pdolsr.core.wire.internal;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Message;

/** The messages that measure a link's rate with a packet train. docs/wire-format.md defines them. */
public sealed interface Train {
    int TYPE = 223;

    /** The signature, the train's number, and a car's place and count. */
    int CAR_FIELD_BYTES = 8;

    /** The number by which the sender tells its trains apart, in 16 bits. */
    int number();

    BodyCodec.Encoded encode();

    /**
     * One packet of a train.
     *
     * @param place from 0, and less than {@code count}
     * @param paddingBytes a multiple of four
     */
    record Car(int number, int place, int count, int paddingBytes) implements Train {
        @Override
        public BodyCodec.Encoded encode() {
            ByteBuffer out = Signature.allocate(Integer.BYTES + paddingBytes);
            return new BodyCodec.Encoded(
                    TYPE,
                    out.putShort((short) number)
                            .put((byte) place)
                            .put((byte) count)
                            .rewind());
        }
    }

    /**
     * What the receiver found. On the wire it is a car of a train that has none.
     *
     * @param airtimeUs the time from one car to the next, scaled to a frame of 1,100 bytes. It is at least 1.
     */
    record Report(int number, int airtimeUs) implements Train {
        @Override
        public BodyCodec.Encoded encode() {
            ByteBuffer out = Signature.allocate(2 * Integer.BYTES);
            return new BodyCodec.Encoded(
                    TYPE,
                    out.putShort((short) number)
                            .putShort((short) 0)
                            .putInt(airtimeUs)
                            .rewind());
        }
    }

    /** Empty for a message of another type, and for one that does not parse. */
    static Optional<Train> decode(Message message) {
        ByteBuffer in = message.body();
        try {
            if (message.type() != TYPE || !Signature.read(in)) {
                return Optional.empty();
            }
            int number = Short.toUnsignedInt(in.getShort());
            int place = Byte.toUnsignedInt(in.get());
            int count = Byte.toUnsignedInt(in.get());
            if (count > 0) {
                return place < count ? Optional.of(new Car(number, place, count, in.remaining())) : Optional.empty();
            }
            int airtimeUs = in.getInt();
            return airtimeUs > 0 ? Optional.of(new Report(number, airtimeUs)) : Optional.empty();
        } catch (BufferUnderflowException e) {
            return Optional.empty();
        }
    }
}
