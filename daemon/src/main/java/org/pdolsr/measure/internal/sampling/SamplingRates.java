package org.pdolsr.measure.internal.sampling;

import java.io.IOException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.kernel.PacketSocket;
import org.pdolsr.kernel.SocketFilter;

/**
 * The rates at which the kernel's filter samples packets. Sampling is stratified: TCP packets are hashed by their ports
 * into strata, each with its own rate. With a single rate, a bulk transfer would hide the light sessions, which count
 * just as much towards load. UDP is one more stratum, and all other protocols another.
 */
final class SamplingRates {
    private static final int TCP_STRATUM_BITS = 6;
    private static final int UDP_STRATUM = 1 << TCP_STRATUM_BITS;
    private static final int OTHER_STRATUM = UDP_STRATUM + 1;
    static final int STRATA = OTHER_STRATUM + 1;

    /** Samples per interval, shared among the strata in use. */
    private static final int BUDGET = 320;

    private static final int FIBONACCI_HASH = 0x9E3779B1;

    private static final int MAX_ONE_IN = 1 << 24;

    /** Bounds the work of an interval in which a flood starts, before the rates have adapted to it. */
    private static final int MAX_FRAMES_PER_INTERVAL = 16_384;

    /** Takes note of a frame, and returns the packet in it, if any. */
    interface Reader {
        @Nullable
        SampledPacket read(PacketSocket.Frame frame);
    }

    /** For each stratum, the filter passes one packet in this many. Each is a power of two. */
    private final int[] oneIn = IntStream.generate(() -> 1).limit(STRATA).toArray();

    /** The stratum that {@link #filter} puts a packet in. */
    static int stratumOf(SampledPacket packet) {
        if (packet.traffic() == null) {
            return OTHER_STRATUM;
        }
        return packet.traffic() == TrafficClass.UDP
                ? UDP_STRATUM
                : (packet.ports() * FIBONACCI_HASH) >>> (Integer.SIZE - TCP_STRATUM_BITS);
    }

    /** How many packets one sample of this stratum stands for. */
    int oneIn(int stratum) {
        return oneIn[stratum];
    }

    /**
     * Reads an interval's samples, and then adapts the socket's filter to the traffic that they show.
     *
     * @return the factor that corrects for samples lost to a full queue, which are assumed to be like those that were
     *     read
     */
    double drain(PacketSocket socket, Supplier<SocketFilter> filter, Reader reader) throws IOException {
        double[] packets = new double[STRATA];
        int frames = 0;
        for (; frames < MAX_FRAMES_PER_INTERVAL; frames++) {
            PacketSocket.Frame frame = socket.poll();
            if (frame == null) {
                break;
            }
            SampledPacket packet = reader.read(frame);
            if (packet != null) {
                packets[stratumOf(packet)] += oneIn[stratumOf(packet)];
            }
        }
        // An empty queue has dropped nothing.
        double scale = frames == 0 ? 1 : 1 + (double) socket.takeDropCount() / frames;
        for (int stratum = 0; stratum < STRATA; stratum++) {
            packets[stratum] *= scale;
        }
        if (adapt(packets)) {
            socket.setFilter(filter.get());
        }
        return scale;
    }

    /** Fits the rates to the packets that each stratum had in the last interval. Returns whether any changed. */
    boolean adapt(double[] packets) {
        int strataInUse = 0;
        for (double count : packets) {
            strataInUse += count > 0 ? 1 : 0;
        }
        double share = (double) BUDGET / Math.max(1, strataInUse);
        boolean changed = false;
        for (int stratum = 0; stratum < STRATA; stratum++) {
            int next = 1;
            while (packets[stratum] / next > share && next < MAX_ONE_IN) {
                next *= 2;
            }
            changed |= next != oneIn[stratum];
            oneIn[stratum] = next;
        }
        return changed;
    }

    /** Passes samples of all TCP, and of whatever else this node sends. */
    SocketFilter filter() {
        SocketFilter rest = new SocketFilter()
                .loadInt(SocketFilter.PACKET_TYPE)
                .require(PacketSocket.PACKET_OUTGOING)
                .recall()
                .ifEqual(
                        TrafficClass.UDP.ipProtocol(),
                        thenSample(new SocketFilter(), UDP_STRATUM, SampledPacket.HEADER_BYTES));
        SocketFilter filter = SampledPacket.skipIpHeader()
                .unlessEqual(TrafficClass.TCP.ipProtocol(), thenSample(rest, OTHER_STRATUM, SampledPacket.HEADER_BYTES))
                .loadIntAfterIndex(0);
        return thenSampleTcp(filter, SampledPacket.HEADER_BYTES);
    }

    /** Ends a filter that has a TCP packet's two ports in its accumulator. */
    SocketFilter thenSampleTcp(SocketFilter filter, int keepBytes) {
        filter.multiply(FIBONACCI_HASH).shiftRight(Integer.SIZE - TCP_STRATUM_BITS);
        for (int stratum = 0; stratum < UDP_STRATUM; stratum++) {
            if (oneIn[stratum] > 1) {
                filter.ifEqual(stratum, thenSample(new SocketFilter(), stratum, keepBytes));
            }
        }
        return filter.keep(keepBytes);
    }

    private SocketFilter thenSample(SocketFilter block, int stratum, int keepBytes) {
        return block.loadInt(SocketFilter.RANDOM)
                .and(oneIn[stratum] - 1)
                .require(0)
                .keep(keepBytes);
    }
}
