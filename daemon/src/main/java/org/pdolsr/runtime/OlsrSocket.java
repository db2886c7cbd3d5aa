package org.pdolsr.runtime;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.BiConsumer;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.Datagram;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.SocketOptions;

/**
 * UDP port 698 on one interface. It takes two sockets: only one bound to no address hears both forms of broadcast, and
 * only one bound to our address is sure to send from it, which is how neighbours know the link.
 */
final class OlsrSocket {
    private static final Logger LOG = Logger.getLogger(OlsrSocket.class.getName());

    /** Network control, as olsrd sends. 802.11 gives it the voice queue, so HELLOs pass on a saturated link. */
    private static final int TYPE_OF_SERVICE = 0xC0;

    /** Room for a jumbo frame. Anything longer is cut short, and fails the length check. */
    private static final int DATAGRAM_BYTES = 9216;

    /** Room for the HNAs of the most prefixes that the default limit allows. */
    private static final WriteBufferWaterMark SEND_QUEUE = new WriteBufferWaterMark(256 << 10, 512 << 10);

    /** Probes that wait for ARP take up this buffer, and HELLOs must still fit. */
    private static final int SEND_BUFFER_BYTES = 1 << 20;

    private final String name;
    private final DatagramChannel listener;
    private final DatagramChannel sender;
    private final InetSocketAddress destination;
    private boolean failing;

    private OlsrSocket(MeshInterface mesh, DatagramChannel listener, DatagramChannel sender) {
        this.name = mesh.name();
        this.listener = listener;
        this.sender = sender;
        destination = new InetSocketAddress(mesh.broadcast().toInetAddress(), Packet.UDP_PORT);
    }

    /** Opens the port, waiting for {@code loop}, so it must be called on another thread. */
    static OlsrSocket open(
            Transport transport, EventLoop loop, MeshInterface mesh, BiConsumer<Address, byte[]> receiver)
            throws IOException {
        ChannelHandler inbound = new Inbound(receiver);
        // The first bind is exclusive, to find another daemon. The port is shared only for as long as the second takes.
        DatagramChannel listener = bind(transport, loop, mesh.name(), Address.any(Family.IPV4), false, inbound);
        try {
            listener.config().setReuseAddress(true);
            DatagramChannel sender =
                    bind(transport, loop, mesh.name(), mesh.local().address(), true, inbound);
            // Only now, or Netty warns that this socket will hear no broadcast, which it need not.
            sender.config().setBroadcast(true).setReuseAddress(false);
            listener.config().setReuseAddress(false);
            return new OlsrSocket(mesh, listener, sender);
        } catch (IOException e) {
            close(listener);
            throw e;
        }
    }

    /**
     * Takes the port on the loopback interface for as long as the process lives. That is the lock against a second
     * daemon: it is per network namespace, needs no file, and no unprivileged user can hold it.
     */
    static void lockNamespace(Transport transport, EventLoop loop) throws IOException {
        bind(transport, loop, "lo", Address.any(Family.IPV4), false, new Inbound((source, bytes) -> {}));
    }

    private static DatagramChannel bind(
            Transport transport, EventLoop loop, String device, Address address, boolean shared, ChannelHandler inbound)
            throws IOException {
        Transport.UdpSocket socket = transport.newUdpSocket();
        DatagramChannel channel = socket.channel();
        channel.config().setReuseAddress(shared).setTrafficClass(TYPE_OF_SERVICE);
        channel.config().setOption(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(DATAGRAM_BYTES));
        channel.config().setWriteBufferWaterMark(SEND_QUEUE);
        channel.pipeline().addLast(inbound);
        loop.register(channel).syncUninterruptibly();
        try {
            SocketOptions.bindToInterface(socket.fd(), device);
            // A probe must take the link that it tests, even where the route to that neighbour does not.
            SocketOptions.bypassGateways(socket.fd());
            SocketOptions.enlargeSendBuffer(socket.fd(), SEND_BUFFER_BYTES);
            ChannelFuture bound = channel.bind(new InetSocketAddress(address.toInetAddress(), Packet.UDP_PORT))
                    .awaitUninterruptibly();
            if (!bound.isSuccess()) {
                throw new IOException(
                        bindFailure(device, String.valueOf(bound.cause().getMessage())), bound.cause());
            }
            return channel;
        } catch (IOException e) {
            close(channel);
            throw e;
        }
    }

    private static String bindFailure(String device, String cause) {
        if (cause.contains("in use")) {
            return "UDP port 698 is in use" + (device.equals("lo") ? "" : " on " + device)
                    + ": another pdolsr or olsrd is already running in this network namespace;"
                    + " stop it first (ss -ulpn 'sport = 698' names it)";
        }
        return cause.contains("Permission denied")
                ? "cannot bind UDP port 698 without CAP_NET_BIND_SERVICE; run with sudo, or grant that capability"
                : "cannot bind UDP port 698 on " + device + ": " + cause;
    }

    /** Drops the packet if the interface is stuck: a late HELLO is worth no more than a lost one. */
    void send(Datagram datagram) {
        if (!sender.isWritable()) {
            noteResult("its queue is full");
            return;
        }
        Address neighbor = datagram.neighbor();
        InetSocketAddress to =
                neighbor == null ? destination : new InetSocketAddress(neighbor.toInetAddress(), Packet.UDP_PORT);
        sender.writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(datagram.payload()), to))
                .addListener(sent -> noteResult(
                        sent.isSuccess() ? null : String.valueOf(sent.cause().getMessage())));
    }

    private void noteResult(@Nullable String failure) {
        if (failure != null && !failing) {
            LOG.warning("cannot send on " + name + ": " + failure);
        }
        failing = failure != null;
    }

    /** Waits until the port is free, so it must not be called on the event loop. */
    void close() {
        close(sender);
        close(listener);
    }

    private static void close(Channel channel) {
        channel.close().awaitUninterruptibly();
    }

    @ChannelHandler.Sharable
    private static final class Inbound extends SimpleChannelInboundHandler<DatagramPacket> {
        private final BiConsumer<Address, byte[]> receiver;

        Inbound(BiConsumer<Address, byte[]> receiver) {
            this.receiver = receiver;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
            receiver.accept(
                    Address.of(packet.sender().getAddress().getAddress()), ByteBufUtil.getBytes(packet.content()));
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            LOG.fine("cannot read from port 698: " + cause.getMessage());
        }
    }
}
