package org.pdolsr.runtime.internal.socket;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.internal.interfaces.AddressChoice;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.PacketSocket;
import org.pdolsr.kernel.SocketFilter;
import org.pdolsr.runtime.internal.thread.Worker;

/**
 * Warns of a neighbour whose IPv4 broadcast address does not agree with ours. Linux drops a broadcast to a foreign
 * subnet before it reaches any UDP socket, so only a packet socket can show that such a neighbour exists. The watch
 * runs on the protocol thread.
 */
final class BroadcastWatch {
    private static final Logger LOG = Logger.getLogger(BroadcastWatch.class.getName());

    private static final long ROUND_MS = 1000;

    /** The pause while no sender is being watched, which is nearly always. The socket queues what comes meanwhile. */
    private static final long IDLE_ROUND_MS = 5000;

    /**
     * A sender is judged once it has been seen in this many rounds. That leaves a whole round between the first
     * sighting and the last, in which the UDP socket has had time to deliver the same packets.
     */
    private static final int ROUNDS_TO_JUDGE = 3;

    /** The limit on the frames read in one round, on the senders being watched, and on the warnings logged. */
    private static final int MAX_TRACKED = 256;

    private static final int IPV4_HEADER_BYTES = 20;
    private static final int PROTOCOL_OFFSET = 9;
    private static final int SOURCE_OFFSET = 12;
    private static final int DESTINATION_OFFSET = 16;
    private static final int IPPROTO_UDP = 17;

    private static final class Sender {
        int rounds;
        boolean heard;
    }

    private final Map<Address, Sender> senders = new HashMap<>();

    /** One warning stands for all the neighbours that send to an address. */
    private final Set<Address> reported = new HashSet<>();

    private final MeshInterface mesh;
    private @Nullable PacketSocket socket;
    private boolean stopped;

    BroadcastWatch(MeshInterface mesh) {
        this.mesh = mesh;
    }

    /**
     * Starts watching. Like {@link #stop}, it is called by the thread that opens and closes the interface's sockets.
     */
    void start(EventLoop loop) {
        // The filter passes only OLSR broadcasts to another address than ours, so a consistent mesh costs nothing.
        SocketFilter filter = new SocketFilter()
                .loadInt(SocketFilter.PACKET_TYPE)
                .require(PacketSocket.PACKET_BROADCAST)
                .loadByte(PROTOCOL_OFFSET)
                .require(IPPROTO_UDP)
                .loadInt(DESTINATION_OFFSET)
                .ifEqual(ByteBuffer.wrap(mesh.broadcast().bytes()).getInt(), new SocketFilter().keep(0))
                .loadByte(0)
                .and(0x0F)
                .multiply(Integer.BYTES)
                .setIndex()
                .loadIntAfterIndex(0)
                .and(0xFFFF)
                .require(Packet.UDP_PORT)
                .keep(IPV4_HEADER_BYTES);
        try {
            PacketSocket opened = PacketSocket.arriving(Family.IPV4, mesh.index(), filter);
            socket = opened;
            scheduleRound(loop, opened, ROUND_MS);
        } catch (IOException e) {
            LOG.fine("cannot watch for other broadcast addresses on " + mesh.name() + ": " + e.getMessage());
        }
    }

    /** The wait until the next multiple of the pause, so that the idle watches of all interfaces wake together. */
    private static long untilIdleRoundMs() {
        return IDLE_ROUND_MS - Math.floorMod(Worker.nowMs(), IDLE_ROUND_MS);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A round that comes after the stop does nothing.
    private void scheduleRound(EventLoop loop, PacketSocket from, long pauseMs) {
        loop.schedule(
                () -> {
                    if (!stopped) {
                        round(from);
                        scheduleRound(loop, from, senders.isEmpty() ? untilIdleRoundMs() : ROUND_MS);
                    }
                },
                pauseMs,
                TimeUnit.MILLISECONDS);
    }

    /** Notes that the UDP socket got a broadcast. */
    void heard(Address source) {
        Sender sender = senders.get(source);
        if (sender != null) {
            sender.heard = true;
        }
    }

    private void round(PacketSocket from) {
        Map<Address, Address> destinations = new HashMap<>();
        try {
            for (int count = 0; count < MAX_TRACKED; count++) {
                PacketSocket.Frame frame = from.poll();
                if (frame == null) {
                    break;
                }
                if (frame.bytes().limit() >= IPV4_HEADER_BYTES) {
                    destinations.put(addressAt(frame, SOURCE_OFFSET), addressAt(frame, DESTINATION_OFFSET));
                }
            }
        } catch (IOException e) {
            LOG.fine("cannot read a broadcast on " + mesh.name() + ": " + e.getMessage());
        }
        if (senders.size() > MAX_TRACKED) {
            senders.clear();
        }
        destinations.forEach((source, destination) -> {
            Sender sender = senders.computeIfAbsent(source, any -> new Sender());
            if (++sender.rounds == ROUNDS_TO_JUDGE) {
                judge(source, destination, sender.heard);
                senders.remove(source);
            }
        });
    }

    private static Address addressAt(PacketSocket.Frame frame, int offset) {
        return Address.read(Family.IPV4, frame.bytes().slice(offset, Family.IPV4.addressBytes()));
    }

    private void judge(Address source, Address destination, boolean heard) {
        boolean mayMissUs = !mesh.broadcast().equals(AddressChoice.LIMITED_BROADCAST)
                && !mesh.subnet().contains(source);
        // If a packet to 255.255.255.255 does not arrive, the cause is a packet filter and not the choice of address.
        boolean missed = !heard && !destination.equals(AddressChoice.LIMITED_BROADCAST);
        if (!(missed || mayMissUs) || reported.size() >= MAX_TRACKED || !reported.add(destination)) {
            return;
        }
        LOG.warning(
                missed
                        ? ("%s on %s sends to %s, which this node does not hear; have it send to 255.255.255.255,"
                                        + " give both one subnet, or run here:"
                                        + " ip route add broadcast %3$s dev %2$s table local")
                                .formatted(source, mesh.name(), destination)
                        : ("%s on %s is outside %s, and may not hear what we send to %s;"
                                        + " set interface.%2$s.broadcast to 255.255.255.255")
                                .formatted(source, mesh.name(), mesh.subnet(), mesh.broadcast()));
    }

    /**
     * Closes the packet socket on the calling thread, because that sleeps in the kernel and the protocol thread must
     * not block.
     */
    void stop(EventLoop loop) {
        if (socket != null) {
            // A round that has begun must end first.
            loop.submit(() -> stopped = true).awaitUninterruptibly();
            socket.close();
        }
    }
}
