package org.pdolsr.runtime.internal;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.pdolsr.config.Endpoint;
import org.pdolsr.config.Settings;
import org.pdolsr.core.Datagram;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.Router;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.fib.FibStatus;
import org.pdolsr.fib.Reconciler;
import org.pdolsr.fib.Surroundings;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.Change;
import org.pdolsr.kernel.KernelRoute;
import org.pdolsr.kernel.KernelRule;
import org.pdolsr.kernel.RouteNetlink;
import org.pdolsr.kernel.RoutingTables;
import org.pdolsr.measure.AirtimeModel;
import org.pdolsr.measure.InterfaceMeter;
import org.pdolsr.runtime.internal.protocol.EventLog;
import org.pdolsr.runtime.internal.service.Logging;
import org.pdolsr.runtime.internal.service.Signals;
import org.pdolsr.runtime.internal.thread.Transport;
import org.pdolsr.runtime.internal.thread.Worker;
import org.pdolsr.status.Access;
import org.pdolsr.status.Host;
import org.pdolsr.status.NodeStatus;
import org.pdolsr.status.Site;
import org.pdolsr.status.StatusServer;

/**
 * Goes through a daemon's usual work with no privilege and no effect on the host, so that the JVM loads the classes
 * that a daemon would. A ring of four routers talks in virtual time, and the only sockets are on loopback.
 */
public final class DryRun {
    private static final long DURATION_MS = 20_000;
    private static final long STEP_MS = 100;
    private static final String INTERFACE = "mesh0";

    /** Reads the kernel's tables, and drops all changes. */
    private record ReadOnly(RouteNetlink netlink) implements RoutingTables {
        @Override
        public List<KernelRoute> routes(Family family) throws IOException {
            return netlink.routes(family);
        }

        @Override
        public void forEachRoute(Family family, int table, int protocol, Consumer<KernelRoute> action)
                throws IOException {
            netlink.forEachRoute(family, table, protocol, action);
        }

        @Override
        public List<KernelRule> rules(Family family) throws IOException {
            return netlink.rules(family);
        }

        @Override
        public Map<Change, String> apply(List<Change> changes) {
            return Map.of();
        }
    }

    private DryRun() {}

    /** Leaves a status server running, and returns its address. */
    public static Endpoint run(Settings settings) throws IOException {
        Logging.start();
        Logging.setLevel("info");
        Signals.handle("HUP", () -> {});
        Transport transport = Transport.best();
        sendToSelf(transport);
        try (RouteNetlink netlink = new RouteNetlink()) {
            netlink.addresses(Family.IPV4);
            Reconciler reconciler = new Reconciler(new ReadOnly(netlink), settings.tables(Family.IPV4));
            reconciler.readKernel();
            InterfaceMeter.Plan plan =
                    new InterfaceMeter.Plan(new AirtimeModel(1, false), settings.families(), false, false, false);
            try (InterfaceMeter meter = new InterfaceMeter(netlink.links().get(0), plan, Worker::nowMs)) {
                Router router =
                        converse(settings, meter.measure(LoadSample.INTERVAL_MS).sample());
                plan(reconciler, router);
                Host host = new Host("pdolsr", 0, 0, List.of(), FibStatus.UNKNOWN, Map.of());
                NodeStatus status = new NodeStatus(List.of(router), Optional.empty(), host, DURATION_MS);
                InetSocketAddress bound = new StatusServer(
                                transport.newServer("status"),
                                query -> CompletableFuture.completedFuture(query.apply(status)))
                        .listen(loopback(), Site.OWN, () -> new Access(null, List.of(), true));
                return new Endpoint(Address.of(bound.getAddress().getAddress()), bound.getPort());
            }
        }
    }

    private static void plan(Reconciler reconciler, Router router) throws IOException {
        Map<Prefix, NextHops> routes = new HashMap<>();
        for (Prefix prefix : router.table().owners().keySet()) {
            routes.put(prefix, router.nextHopsFor(prefix));
            reconciler.reconcile(routes, new Surroundings(Map.of(INTERFACE, 1), false, null));
        }
        reconciler.status();
    }

    private static InetSocketAddress loopback() {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    }

    private static void sendToSelf(Transport transport) throws IOException {
        DatagramChannel channel = transport.newUdpSocket(Family.IPV4).channel();
        transport.newThread("protocol").register(channel).syncUninterruptibly();
        channel.bind(loopback()).syncUninterruptibly();
        channel.writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(new byte[1]), channel.localAddress()))
                .syncUninterruptibly();
    }

    private static Router converse(Settings settings, LoadSample sample) {
        EventLog log = new EventLog();
        Map<Address, Router> routers = new TreeMap<>();
        for (String address : List.of("192.0.2.1", "192.0.2.2", "192.0.2.3", "192.0.2.4")) {
            Router router = new Router(settings.router(), new Random(), event -> log.log(event, 0), 0);
            router.interfaceUp(new LocalInterface(INTERFACE, Address.parse(address), 1500, false), 0);
            routers.put(Address.parse(address), router);
        }
        LongStream.iterate(0, ms -> ms < DURATION_MS, ms -> ms + STEP_MS)
                .forEach(nowMs -> routers.forEach((source, router) -> {
                    router.loadMeasured(INTERFACE, sample, nowMs);
                    for (Datagram datagram : router.poll(nowMs).datagrams()) {
                        byte[] bytes = ByteBufUtil.getBytes(Unpooled.wrappedBuffer(datagram.payload()));
                        routers.forEach((address, hearer) -> {
                            if (((address.bytes()[3] ^ source.bytes()[3]) & 1) != 0) {
                                hearer.receive(INTERFACE, source, bytes, nowMs);
                            }
                        });
                    }
                }));
        return routers.values().iterator().next();
    }
}
