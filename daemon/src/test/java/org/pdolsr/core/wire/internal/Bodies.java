package org.pdolsr.core.wire.internal;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** Bodies in hexadecimal, as docs/wire-format.md writes them, and messages to hold them. */
final class Bodies {
    static final BodyCodec CODEC = new BodyCodec(Family.IPV4, Dialect.ETX);

    private Bodies() {}

    static Message message(BodyCodec.Encoded body) {
        return message(Address.parse("10.77.0.1"), body);
    }

    static Message message(Address originator, BodyCodec.Encoded body) {
        return new Message(body.type(), WireTime.SHORTEST, originator, 1, 0, new SequenceNumber(0), body.bytes());
    }

    static BodyCodec.Encoded body(int type, String hex) {
        return new BodyCodec.Encoded(type, ByteBuffer.wrap(HexFormat.of().parseHex(hex.replace(" ", ""))));
    }
}
