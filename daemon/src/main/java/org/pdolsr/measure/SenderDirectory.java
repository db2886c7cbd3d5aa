package org.pdolsr.measure;

import java.io.Closeable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.ip.Address;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.PacketSocket;
import org.pdolsr.kernel.SocketFilter;

/** Learns which station has which IP address from its OLSR packets. ARP knows only those that traffic went to. */
final class SenderDirectory implements Closeable {
    private static final int MOST_STATIONS = 2048;
    private static final int MOST_FRAMES_PER_INTERVAL = 4096;

    /** The one heard longest ago is first. */
    private final Map<MacAddress, Address> addresses = new LinkedHashMap<>();

    private final PacketSocket socket;

    SenderDirectory(int linkIndex) throws IOException {
        socket = new PacketSocket(
                linkIndex,
                new SocketFilter()
                        .loadInt(SocketFilter.PACKET_TYPE)
                        .require(PacketSocket.PACKET_BROADCAST)
                        .loadInt(SocketFilter.ETHER_TYPE)
                        .require(SampledPacket.ETH_P_IP)
                        .loadByte(SampledPacket.PROTOCOL_FIELD)
                        .require(TrafficClass.UDP.ipProtocol())
                        .loadIntAfterIpv4Header()
                        .and(0xFFFF)
                        .require(Packet.UDP_PORT)
                        .keep(SampledPacket.HEADER_BYTES));
    }

    void update() throws IOException {
        for (int frames = 0; frames < MOST_FRAMES_PER_INTERVAL; frames++) {
            PacketSocket.Frame frame = socket.poll();
            if (frame == null) {
                return;
            }
            SampledPacket packet = SampledPacket.parse(frame.bytes());
            if (packet != null) {
                addresses.remove(frame.sender());
                addresses.put(frame.sender(), packet.source());
            }
            if (addresses.size() > MOST_STATIONS) {
                addresses.remove(addresses.keySet().iterator().next());
            }
        }
    }

    @Nullable
    Address addressOf(MacAddress station) {
        return addresses.get(station);
    }

    @Override
    public void close() {
        socket.close();
    }
}
