package org.pdolsr.measure;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.pdolsr.core.load.Flow;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.kernel.PacketSocket;

/** Learns from sampled headers which TCP sessions pass an interface, and where its own airtime goes. */
final class FlowSampler implements Closeable {
    /** Interface counters include the link header, and samples do not. */
    private static final int LINK_HEADER_BYTES = 14;

    /** Ends the reading when a flood starts, until the rates have adapted to it. */
    private static final int MOST_FRAMES_PER_INTERVAL = 16_384;

    /** The findings of one interval. */
    record Findings(Set<Integer> handledSessions, Set<Integer> overheardSessions, Map<Flow, Double> flowsPermille) {
        static Findings none() {
            return new Findings(new HashSet<>(), new HashSet<>(), new HashMap<>());
        }
    }

    private final SamplingRates rates = new SamplingRates();
    private final PacketSocket socket;
    private final AirtimeModel airtime;

    FlowSampler(int linkIndex, AirtimeModel airtime) throws IOException {
        this.airtime = airtime;
        socket = new PacketSocket(linkIndex, rates.filter());
    }

    Findings drain(long elapsedMs) throws IOException {
        Findings findings = Findings.none();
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
                note(packet, frame.packetType(), rates.oneIn(stratum), elapsedMs, findings);
            }
        }
        // What the full queue dropped is taken to be like what it held.
        double scale = 1 + (double) socket.takeDropCount() / Math.max(1, frames);
        findings.flowsPermille().replaceAll((flow, permille) -> permille * scale);
        if (rates.adapt(Arrays.stream(packets).map(count -> count * scale).toArray())) {
            socket.setFilter(rates.filter());
        }
        return findings;
    }

    private void note(SampledPacket packet, int packetType, int weight, long elapsedMs, Findings findings) {
        if (packet.traffic() == TrafficClass.TCP && packet.carriesData()) {
            boolean overheard = packetType == PacketSocket.PACKET_OTHERHOST;
            (overheard ? findings.overheardSessions() : findings.handledSessions()).add(packet.sessionTag());
        }
        boolean control = packet.traffic() == TrafficClass.UDP && packet.destinationPort() == Packet.UDP_PORT;
        if (packetType == PacketSocket.PACKET_OUTGOING && !control) {
            double permille = weight * airtime.permille(1, packet.lengthBytes() + LINK_HEADER_BYTES, elapsedMs);
            findings.flowsPermille().merge(new Flow(packet.destination(), packet.traffic()), permille, Double::sum);
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
