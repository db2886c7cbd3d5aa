package org.pdolsr.status;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Settings;
import org.pdolsr.core.Router;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.fib.FibStatus;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.StatusReply;

/** A status server on loopback, for a node without neighbours. In each family mesh0 is up and wlan1 is down. */
final class ServedNode implements AutoCloseable {
    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final Settings settings;
    private final StatusServer server;

    ServedNode(String... assignments) throws ConfigException {
        settings = Configs.settings(assignments);
        List<Router> routers = new ArrayList<>();
        List<Host.Port> ports = new ArrayList<>();
        for (Family family : settings.families()) {
            Host.Use use = family == Family.IPV4
                    ? use("10.77.0.1", "255.255.0.0", "10.77.255.255")
                    : use("fd77::1", "ffff::", "ff02::6d");
            Router router = new Router(settings.router(family), new Random(1), event -> {}, 0);
            router.interfaceUp(use.local(), 0);
            routers.add(router);
            ports.addAll(List.of(new Host.Port("mesh0", use), new Host.Port("wlan1", null)));
        }
        Host host = new Host("pdolsr 1.2", 7, 0, ports, FibStatus.UNKNOWN, Map.of());
        NodeStatus status = new NodeStatus(routers, Optional.empty(), host, 1000);
        server = new StatusServer(
                new ServerBootstrap().group(loop).channel(NioServerSocketChannel.class),
                query -> CompletableFuture.completedFuture(query.apply(status)));
    }

    private static Host.Use use(String address, String netmask, String broadcast) {
        LocalInterface local = new LocalInterface("mesh0", Address.parse(address), 1500, false);
        return new Host.Use(2, local, Address.parse(netmask), Address.parse(broadcast), false);
    }

    StatusReply ask(Site site, boolean httpHeaders, String request) throws IOException {
        return ask("127.0.0.1", site, httpHeaders, request);
    }

    StatusReply ask(String loopback, Site site, boolean httpHeaders, String request) throws IOException {
        Access access = new Access(null, List.of(), httpHeaders);
        InetSocketAddress address =
                server.listen(new InetSocketAddress(loopback, 0), site, () -> access, () -> settings);
        return StatusReply.ask(new Socket(address.getAddress(), address.getPort()), request);
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 0, TimeUnit.SECONDS);
    }
}
