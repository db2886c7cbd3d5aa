package org.pdolsr.measure;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import org.pdolsr.core.load.Flow;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.kernel.PacketSocket;

/** Learns from sampled headers which TCP sessions pass an interface, and where its own airtime goes. */
final class FlowSampler implements Closeable {

    /** Ends the reading when a flood starts, until the rates have adapted to it. */
    private static final int MOST_FRAMES_PER_INTERVAL = 16_384;

    private final SamplingRates rates = new SamplingRates();
    private final PacketSocket socket;

    FlowSampler(int linkIndex) throws IOException {
        socket = new PacketSocket(linkIndex, rates.filter());
    }

    Census drain() throws IOException {
        Census census = new Census();
        double[] packets = new double[SamplingRates.STRATA];
        int frames = 0;
        for (; frames < MOST_FRAMES_PER_INTERVAL; frames++) {
            PacketSocket.Frame frame = socket.poll();
            if (frame == null) {
                break;
            }
            SampledPacket packet = SampledPacket.parse(frame.bytes());
            if (packet != null) {
                int stratum = SamplingRates.stratumOf(packet);
                packets[stratum] += rates.oneIn(stratum);
                note(packet, frame.packetType(), rates.oneIn(stratum), census);
            }
        }
        // What the full queue dropped is taken to be like what it held.
        double scale = 1 + (double) socket.takeDropCount() / Math.max(1, frames);
        census.flows().replaceAll((flow, volume) -> volume.times(scale));
        if (rates.adapt(Arrays.stream(packets).map(count -> count * scale).toArray())) {
            socket.setFilter(rates.filter());
        }
        return census;
    }

    private static void note(SampledPacket packet, int packetType, int weight, Census census) {
        if (packet.traffic() == TrafficClass.TCP && packet.carriesData()) {
            boolean overheard = packetType == PacketSocket.PACKET_OTHERHOST;
            (overheard ? census.overheardSessions() : census.handledSessions()).add(packet.sessionTag());
        }
        boolean control = packet.traffic() == TrafficClass.UDP && packet.destinationPort() == Packet.UDP_PORT;
        if (packetType == PacketSocket.PACKET_OUTGOING && !control) {
            Volume volume = Volume.ofIpPackets(1, packet.lengthBytes()).times(weight);
            census.flows().merge(new Flow(packet.destination(), packet.traffic()), volume, Volume::plus);
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
