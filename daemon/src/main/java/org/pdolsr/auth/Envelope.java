package org.pdolsr.auth;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.ip.Address;

/**
 * Where a datagram travels. The MAC covers the addresses and the port, so that it is of no use anywhere else.
 *
 * @param destination null for all neighbours
 */
public record Envelope(
        String interfaceName, Address source, @Nullable Address destination, int port) {
    boolean isOlsr() {
        return port == Packet.UDP_PORT;
    }

    byte[] context() {
        ByteBuffer out = ByteBuffer.allocate(2 * source.family().addressBytes() + Short.BYTES);
        source.write(out);
        Objects.requireNonNullElse(destination, Address.any(source.family())).write(out);
        return out.putShort((short) port).array();
    }
}
