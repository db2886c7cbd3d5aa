package org.pdolsr.core.wire.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;

/**
 * A digest, with the fields that follow those of release 0.1.0. That release ignores them.
 *
 * @param receipts the hashes of the rounds that the sender has lately heard or sent, like the entries of an IS-IS PSNP.
 *     Null from a node that sends none, and so reads no {@link Enclosure} either.
 * @param viewHash the hash of the sender's view, where that has no message of its own
 */
public record Inventory(Mobility.Digest digest, @Nullable List<Integer> receipts, OptionalInt viewHash) {
    /** A list of this length may have been cut short. */
    public static final int MAX_RECEIPTS = 0x3F;

    private static final int HAS_RECEIPTS = 0x80;
    private static final int HAS_VIEW_HASH = 0x40;

    /** The signature and the digest's own two fields. */
    private static final int DIGEST_BYTES = 8;

    /** Completes a digest that has been decoded from this message. Further fields that are cut short count as none. */
    public static Inventory of(Mobility.Digest digest, Message message) {
        ByteBuffer in = message.body().slice();
        int flags = Signature.flags(in);
        if ((flags & HAS_RECEIPTS) == 0 || in.remaining() < bytes(flags)) {
            return new Inventory(digest, null, OptionalInt.empty());
        }
        in.position(DIGEST_BYTES);
        OptionalInt viewHash = (flags & HAS_VIEW_HASH) == 0 ? OptionalInt.empty() : OptionalInt.of(in.getInt());
        List<Integer> receipts = new ArrayList<>();
        while (receipts.size() < (flags & MAX_RECEIPTS)) {
            receipts.add(Short.toUnsignedInt(in.getShort()));
        }
        return new Inventory(digest, receipts, viewHash);
    }

    private static int bytes(int flags) {
        return DIGEST_BYTES + ((flags & HAS_VIEW_HASH) == 0 ? 0 : Integer.BYTES) + (flags & MAX_RECEIPTS) * Short.BYTES;
    }

    public BodyCodec.Encoded encode(BodyCodec codec) {
        BodyCodec.Encoded plain = codec.encode(digest);
        if (receipts == null) {
            return plain;
        }
        int flags = HAS_RECEIPTS | (viewHash.isPresent() ? HAS_VIEW_HASH : 0) | receipts.size();
        ByteBuffer out = ByteBuffer.allocate(bytes(flags)).put(plain.bytes());
        Signature.setFlags(out, flags);
        viewHash.ifPresent(out::putInt);
        receipts.forEach(hash -> out.putShort(hash.shortValue()));
        return new BodyCodec.Encoded(plain.type(), Signature.finish(out));
    }
}
