package org.pdolsr.runtime.internal.socket;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.LongSupplier;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.SocketOptions;
import org.pdolsr.kernel.internal.ArrivalClock;
import org.pdolsr.runtime.internal.thread.Transport;

/**
 * A UDP port on one interface. It needs two sockets. The listener is bound to the wildcard address, since only such a
 * socket hears both the subnet's broadcast and 255.255.255.255. The sender is bound to our address, since only then is
 * that sure to be the source address, by which neighbours identify the link.
 */
public final class MeshSocket {
    private static final Logger LOG = Logger.getLogger(MeshSocket.class.getName());

    /** Network control, as olsrd sends. 802.11 gives it the voice queue, so HELLOs pass on a saturated link. */
    private static final int TYPE_OF_SERVICE = 0xC0;

    /** Room for the HNAs of the most prefixes that the default limit allows. */
    private static final WriteBufferWaterMark SEND_QUEUE = new WriteBufferWaterMark(256 << 10, 512 << 10);

    /**
     * The size of the socket buffers. Unicast probes that wait for ARP occupy the send buffer, and HELLOs must still
     * fit.
     */
    private static final int BUFFER_BYTES = 1 << 20;

    private final String name;
    private final DatagramChannel listener;
    private final DatagramChannel sender;
    private final InetSocketAddress destination;
    private final BroadcastWatch watch;
    private boolean failing;

    /** Takes each datagram. */
    public interface Receiver {
        /**
         * Called on the event loop.
         *
         * @param unicast whether it was for this node alone
         * @param arrivalNs when it reached the kernel, if it is a unicast to OLSR's port, and otherwise 0
         */
        void accept(Address source, boolean unicast, byte[] datagram, long arrivalNs);
    }

    private MeshSocket(
            MeshInterface mesh, int port, DatagramChannel listener, DatagramChannel sender, BroadcastWatch watch) {
        this.watch = watch;
        this.name = mesh.name();
        this.listener = listener;
        this.sender = sender;
        destination = new InetSocketAddress(mesh.broadcast().toInetAddress(), port);
    }

    int port() {
        return destination.getPort();
    }

    /** Opens the port, waiting for {@code loop}, so it must be called on another thread. */
    public static MeshSocket open(Transport transport, EventLoop loop, MeshInterface mesh, int port, Receiver receiver)
            throws IOException {
        BroadcastWatch watch = new BroadcastWatch(mesh);
        Binder binder = new Binder(transport, loop, mesh.name(), port, (source, unicast, datagram, arrivalNs) -> {
            if (!unicast) {
                watch.heard(source);
            }
            receiver.accept(source, unicast, datagram, arrivalNs);
        });
        // The first bind is exclusive, so that it fails if another daemon has the port. The port is then made
        // shareable, but only until the second socket is bound.
        DatagramChannel listener = binder.bind(Address.any(mesh.family()), mesh);
        try {
            listener.config().setReuseAddress(true);
            DatagramChannel sender = binder.bind(mesh.local().address(), null);
            // Broadcast is enabled after the bind. Otherwise Netty warns that this socket will not receive broadcasts,
            // which is the listener's job.
            sender.config().setBroadcast(true).setReuseAddress(false);
            listener.config().setReuseAddress(false);
            if (port == Packet.UDP_PORT && mesh.family() == Family.IPV4) {
                watch.start(loop);
            }
            return new MeshSocket(mesh, port, listener, sender, watch);
        } catch (IOException e) {
            close(listener);
            throw e;
        }
    }

    /**
     * Takes the port on the loopback interface for as long as the process lives. That is the lock against a second
     * daemon: it is per network namespace, needs no file, and no unprivileged user can hold it.
     */
    public static void lockNamespace(Transport transport, EventLoop loop) throws IOException {
        new Binder(transport, loop, "lo", Packet.UDP_PORT, (source, unicast, bytes, arrivalNs) -> {})
                .bind(Address.any(Family.IPV4), null);
    }

    private record Binder(Transport transport, EventLoop loop, String device, int port, Receiver receiver) {
        /** With {@code listening}, it hears what is sent to all nodes on that interface. */
        DatagramChannel bind(Address address, @Nullable MeshInterface listening) throws IOException {
            boolean own = !address.equals(Address.any(address.family()));
            Transport.UdpSocket socket = transport.newUdpSocket(address.family());
            DatagramChannel channel = socket.channel();
            channel.config().setReuseAddress(own).setTrafficClass(port == Packet.UDP_PORT ? TYPE_OF_SERVICE : 0);
            channel.config().setOption(ChannelOption.RECVBUF_ALLOCATOR, new ReceiveBuffer());
            channel.config().setWriteBufferWaterMark(SEND_QUEUE);
            LongSupplier arrivalNs = () -> 0;
            if (own && port == Packet.UDP_PORT) {
                arrivalNs = new ArrivalClock(socket.fd())::lastArrivalNs;
            }
            channel.pipeline().addLast(new Inbound(receiver, own, arrivalNs));
            loop.register(channel).syncUninterruptibly();
            try {
                SocketOptions.bindToInterface(socket.fd(), device);
                // A probe must take the link that it tests, even where the route to that neighbour does not.
                SocketOptions.bypassGateways(socket.fd());
                SocketOptions.enlargeBuffers(socket.fd(), BUFFER_BYTES);
                if (address.family() == Family.IPV6) {
                    SocketOptions.confineToIpv6Link(socket.fd());
                    if (listening != null) {
                        SocketOptions.joinIpv6Group(socket.fd(), listening.broadcast(), listening.index());
                    }
                }
                ChannelFuture bound = channel.bind(new InetSocketAddress(address.toInetAddress(), port))
                        .awaitUninterruptibly();
                if (!bound.isSuccess()) {
                    throw new IOException(
                            bindFailure(String.valueOf(bound.cause().getMessage())), bound.cause());
                }
                return channel;
            } catch (IOException e) {
                close(channel);
                throw e;
            }
        }

        private String bindFailure(String cause) {
            if (port == Packet.UDP_PORT && cause.contains("in use")) {
                return "UDP port 698 is in use" + (device.equals("lo") ? "" : " on " + device)
                        + ": another pdolsr or olsrd is already running in this network namespace;"
                        + " stop it first (ss -ulpn 'sport = 698' names it)";
            }
            return cause.contains("Permission denied")
                    ? "cannot bind UDP port " + port
                            + " without CAP_NET_BIND_SERVICE; run with sudo, or grant that capability"
                    : "cannot bind UDP port " + port + " on " + device + ": " + cause;
        }
    }

    /**
     * Queues a packet until the next {@link #flush}. It is dropped if the interface is stuck: a late HELLO is worth no
     * more than a lost one.
     */
    void write(@Nullable Address neighbor, ByteBuffer datagram) {
        if (!sender.isWritable()) {
            // What fills the queue may be only the packets of this batch.
            flush();
        }
        if (!sender.isWritable()) {
            noteResult("its queue is full");
            return;
        }
        InetSocketAddress to = neighbor == null ? destination : new InetSocketAddress(neighbor.toInetAddress(), port());
        sender.write(new DatagramPacket(Unpooled.wrappedBuffer(datagram), to))
                .addListener(sent -> noteResult(
                        sent.isSuccess() ? null : String.valueOf(sent.cause().getMessage())));
    }

    /**
     * Hands the queued packets to the kernel, in one system call where Netty can, so that a train leaves close-coupled.
     */
    void flush() {
        sender.flush();
    }

    private void noteResult(@Nullable String failure) {
        // Only OLSR's port warns. The on-demand port carries user data, for which a full queue is normal.
        if (failure != null && !failing && port() == Packet.UDP_PORT) {
            // ENOKEY is how WireGuard says that no peer's AllowedIPs cover the destination.
            String cure = failure.contains("Required key not available")
                    ? "; on WireGuard, give the interface one peer, whose AllowedIPs are 0.0.0.0/0 and ::/0"
                    : "";
            LOG.warning("cannot send on " + name + ": " + failure + cure);
        }
        failing = failure != null;
    }

    /** Waits until the port is free, so it must not be called on the event loop. */
    public void close() {
        watch.stop(listener.eventLoop());
        close(sender);
        close(listener);
    }

    private static void close(Channel channel) {
        channel.close().awaitUninterruptibly();
    }

    private static final class Inbound extends SimpleChannelInboundHandler<DatagramPacket> {
        private final Receiver receiver;
        private final boolean unicast;
        private final LongSupplier arrivalNs;

        Inbound(Receiver receiver, boolean unicast, LongSupplier arrivalNs) {
            this.arrivalNs = arrivalNs;
            this.unicast = unicast;
            this.receiver = receiver;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
            receiver.accept(
                    Address.of(packet.sender().getAddress().getAddress()),
                    unicast,
                    ByteBufUtil.getBytes(packet.content()),
                    arrivalNs.getAsLong());
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            LOG.fine("cannot read a datagram: " + cause.getMessage());
        }
    }
}
