package org.pdolsr.ip;

import java.nio.ByteBuffer;

/** The checksum of RFC 1071. */
public final class InternetChecksum {
    private InternetChecksum() {}

    /** Of the remaining bytes of these big-endian buffers, of which only the last may have an odd length. */
    public static short of(ByteBuffer... parts) {
        long sum = 0;
        for (ByteBuffer part : parts) {
            for (int at = part.position(); at < part.limit(); at++) {
                sum += (long) Byte.toUnsignedInt(part.get(at)) << ((at - part.position()) % 2 == 0 ? Byte.SIZE : 0);
            }
        }
        while (sum > 0xFFFF) {
            sum = (sum & 0xFFFF) + (sum >>> Short.SIZE);
        }
        return (short) ~sum;
    }
}
