package org.pdolsr.core.wire.internal;

import java.nio.ByteBuffer;
import java.util.OptionalInt;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;

/**
 * A probe or its answer, with the timestamp that follows the fields of release 0.1.0. That release ignores it.
 *
 * @param stamp the low bits of the asker's clock, in milliseconds. An answer returns it unchanged.
 */
public record Echo(Mobility.Probe probe, OptionalInt stamp) {
    /** The signature and the probe's own two fields. */
    private static final int STAMP_OFFSET = 8;

    /** Completes a probe that has been decoded from this message. */
    public static Echo of(Mobility.Probe probe, Message message) {
        ByteBuffer body = message.body().slice();
        return new Echo(
                probe,
                body.remaining() >= STAMP_OFFSET + Integer.BYTES
                        ? OptionalInt.of(body.getInt(STAMP_OFFSET))
                        : OptionalInt.empty());
    }

    public BodyCodec.Encoded encode(BodyCodec codec) {
        BodyCodec.Encoded plain = codec.encode(probe);
        if (stamp.isEmpty()) {
            return plain;
        }
        ByteBuffer out = ByteBuffer.allocate(STAMP_OFFSET + Integer.BYTES);
        return new BodyCodec.Encoded(
                plain.type(), out.put(plain.bytes()).putInt(stamp.getAsInt()).rewind());
    }
}
