package org.pdolsr.measure;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.pdolsr.ip.Address;

/** A TCP session's name in load messages, the same in both directions (docs/wire-format.md). */
public final class SessionTag {
    private SessionTag() {}

    public static int of(Address source, int sourcePort, Address destination, int destinationPort) {
        byte[] from = endpoint(source, sourcePort);
        byte[] to = endpoint(destination, destinationPort);
        boolean ascending = Arrays.compareUnsigned(from, to) < 0;
        CRC32 crc = new CRC32();
        crc.update(ascending ? from : to);
        crc.update(ascending ? to : from);
        return (int) (crc.getValue() & 0xFFFF);
    }

    private static byte[] endpoint(Address address, int port) {
        ByteBuffer bytes = ByteBuffer.allocate(address.family().addressBytes() + Short.BYTES);
        address.write(bytes);
        return bytes.putShort((short) port).array();
    }
}
