package org.pdolsr.measure;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/**
 * The headers of an IPv4 packet.
 *
 * @param traffic null for a protocol other than TCP and UDP
 * @param ports both, as the first 32 bits of the transport header; zero in a later fragment
 * @param carriesData false for a bare TCP acknowledgement
 */
record SampledPacket(
        @Nullable TrafficClass traffic,
        Address source,
        Address destination,
        int ports,
        int lengthBytes,
        boolean carriesData) {
    static final int ETH_P_IP = 0x0800;
    static final int FRAGMENT_FIELD = 6;
    static final int FRAGMENT_OFFSET_MASK = 0x1FFF;
    static final int PROTOCOL_FIELD = 9;

    /** The longest IPv4 header, and a TCP header without options. */
    static final int HEADER_BYTES = 80;

    private static final int LEAST_HEADER_BYTES = 20;
    private static final int TCP_DATA_OFFSET_FIELD = 12;

    /** Null unless the bytes start with enough of an IPv4 packet. */
    static @Nullable SampledPacket parse(ByteBuffer ip) {
        if (ip.limit() < LEAST_HEADER_BYTES || ((ip.get(0) >> 4) & 0xF) != 4) {
            return null;
        }
        int ipHeaderBytes = 4 * (ip.get(0) & 0xF);
        int lengthBytes = Short.toUnsignedInt(ip.getShort(2));
        boolean first = (ip.getShort(FRAGMENT_FIELD) & FRAGMENT_OFFSET_MASK) == 0;
        Address source = Address.read(Family.IPV4, ip.slice(12, 4));
        Address destination = Address.read(Family.IPV4, ip.slice(16, 4));
        int transportBytes = ipHeaderBytes < LEAST_HEADER_BYTES || !first ? 0 : ip.limit() - ipHeaderBytes;
        int ports = transportBytes >= Integer.BYTES ? ip.getInt(ipHeaderBytes) : 0;
        if (ip.get(PROTOCOL_FIELD) == TrafficClass.UDP.ipProtocol()) {
            return new SampledPacket(TrafficClass.UDP, source, destination, ports, lengthBytes, true);
        }
        if (ip.get(PROTOCOL_FIELD) != TrafficClass.TCP.ipProtocol()) {
            return new SampledPacket(null, source, destination, 0, lengthBytes, true);
        }
        if (transportBytes <= TCP_DATA_OFFSET_FIELD) {
            return null;
        }
        int tcpHeaderBytes = 4 * ((ip.get(ipHeaderBytes + TCP_DATA_OFFSET_FIELD) >> 4) & 0xF);
        return new SampledPacket(
                TrafficClass.TCP,
                source,
                destination,
                ports,
                lengthBytes,
                lengthBytes > ipHeaderBytes + tcpHeaderBytes);
    }

    int destinationPort() {
        return ports & 0xFFFF;
    }

    int sessionTag() {
        return SessionTag.of(source, ports >>> Short.SIZE, destination, destinationPort());
    }
}
