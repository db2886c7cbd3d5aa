package org.pdolsr.measure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.kernel.PacketSocket;
import org.pdolsr.kernel.SocketFilter;

/**
 * How sparsely the kernel samples. TCP is split into strata by its ports, each with a rate of its own: with one rate
 * for all, a bulk transfer would hide every light session, and those count just as much. UDP is one more stratum.
 */
final class SamplingRates {
    private static final int TCP_STRATUM_BITS = 6;
    private static final int UDP_STRATUM = 1 << TCP_STRATUM_BITS;
    static final int STRATA = UDP_STRATUM + 1;

    /** Samples per interval, shared among the strata in use. */
    private static final int BUDGET = 320;

    private static final int FIBONACCI_HASH = 0x9E3779B1;
    private static final int ETH_P_IP = 0x0800;
    private static final int SPARSEST = 1 << 24;

    /** Powers of two. */
    private final int[] oneIn = IntStream.generate(() -> 1).limit(STRATA).toArray();

    /** The stratum that {@link #filter} puts a packet in. */
    static int stratumOf(SampledPacket packet) {
        return packet.traffic() == TrafficClass.UDP
                ? UDP_STRATUM
                : (packet.ports() * FIBONACCI_HASH) >>> (Integer.SIZE - TCP_STRATUM_BITS);
    }

    /** How many packets one sample of this stratum stands for. */
    int oneIn(int stratum) {
        return oneIn[stratum];
    }

    /** Fits the rates to the packets that each stratum had in the last interval. Returns whether any changed. */
    boolean adapt(double[] packets) {
        double share = (double) BUDGET
                / Math.max(1, Arrays.stream(packets).filter(count -> count > 0).count());
        boolean changed = false;
        for (int stratum = 0; stratum < STRATA; stratum++) {
            int next = 1;
            while (packets[stratum] / next > share && next < SPARSEST) {
                next *= 2;
            }
            changed |= next != oneIn[stratum];
            oneIn[stratum] = next;
        }
        return changed;
    }

    /** Passes samples of all TCP, and of the UDP that this node sends. */
    SocketFilter filter() {
        SocketFilter udp = new SocketFilter().loadInt(SocketFilter.PACKET_TYPE).require(PacketSocket.PACKET_OUTGOING);
        SocketFilter filter = new SocketFilter()
                .loadInt(SocketFilter.ETHER_TYPE)
                .require(ETH_P_IP)
                .loadByte(SampledPacket.PROTOCOL_FIELD)
                .ifEqual(TrafficClass.UDP.ipProtocol(), thenSample(udp, UDP_STRATUM))
                .require(TrafficClass.TCP.ipProtocol())
                .loadShort(SampledPacket.FRAGMENT_FIELD)
                .and(SampledPacket.FRAGMENT_OFFSET_MASK)
                .require(0)
                .loadIntAfterIpv4Header()
                .multiply(FIBONACCI_HASH)
                .shiftRight(Integer.SIZE - TCP_STRATUM_BITS);
        for (int stratum = 0; stratum < UDP_STRATUM; stratum++) {
            if (oneIn[stratum] > 1) {
                filter.ifEqual(stratum, thenSample(new SocketFilter(), stratum));
            }
        }
        return filter.keep(SampledPacket.HEADER_BYTES);
    }

    private SocketFilter thenSample(SocketFilter block, int stratum) {
        return block.loadInt(SocketFilter.RANDOM)
                .and(oneIn[stratum] - 1)
                .require(0)
                .keep(SampledPacket.HEADER_BYTES);
    }
}
