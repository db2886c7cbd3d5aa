package org.pdolsr.runtime.internal.protocol;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.auth.Authenticator;
import org.pdolsr.auth.Envelope;
import org.pdolsr.core.Datagram;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.Router;
import org.pdolsr.core.internal.names.OwnNames;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.ondemand.OnDemand;
import org.pdolsr.core.ondemand.OnDemandConfig;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;
import org.pdolsr.runtime.internal.socket.AuthenticatedSockets;
import org.pdolsr.runtime.internal.socket.MeshInterface;
import org.pdolsr.runtime.internal.socket.MeshSocket;
import org.pdolsr.runtime.internal.thread.Transport;
import org.pdolsr.runtime.internal.thread.Worker;

/**
 * The OLSR router of one address family, with its on-demand router if there is one, and their sockets. All of them live
 * on the protocol thread. Other threads may call the public methods.
 */
public final class Speaker {
    private final Transport transport;
    private final EventLoop loop;
    private final Worker worker;
    private final Worker.Timer deadline;
    private final Router router;
    private final AuthenticatedSockets authenticated;
    private volatile @Nullable Tunnel tunnel;
    private Consumer<Map<Prefix, NextHops>> routeSink = routes -> {};
    private Runnable namesSink = () -> {};
    private volatile Address mainAddress;
    private RouterConfig configured;
    private HostDecision decision;
    private boolean stopped;

    Speaker(Transport transport, EventLoop loop, Worker worker, RouterConfig config, Consumer<Event> listener) {
        this.transport = transport;
        this.loop = loop;
        this.worker = worker;
        configured = config;
        // Nothing is announced until the kernel thread has seen the host's routes.
        decision = HostDecision.of(config, List.of());
        router = new Router(decision.applyTo(config), new Random(), listener, Worker.nowMs());
        authenticated =
                new AuthenticatedSockets(router.state().self(), router.state().journal());
        mainAddress = router.state().self().mainAddress();
        deadline = worker.timer(this::poll);
    }

    /** For the protocol thread alone. */
    Router router() {
        return router;
    }

    /** The main address as it was when the router last handed on its routes. */
    public Address mainAddress() {
        return mainAddress;
    }

    /** Names who gets the wanted routes. It is called on the protocol thread, and must not block. */
    public void sendRoutesTo(Consumer<Map<Prefix, NextHops>> sink) {
        worker.execute(() -> routeSink = sink);
    }

    /** For the protocol thread alone. */
    Optional<OnDemand> onDemand() {
        return Optional.ofNullable(tunnel).map(Tunnel::onDemand);
    }

    /** Starts on-demand routing. It must be called before any interface is attached. */
    void startOnDemand(OnDemandConfig config) throws IOException {
        worker.await(() -> tunnel = new Tunnel(
                config,
                router.state(),
                worker,
                (name, neighbor, datagram) ->
                        authenticated.send(name, config.port(), neighbor, ByteBuffer.wrap(datagram))));
    }

    void announce(OwnNames own, Runnable onChange) {
        worker.execute(() -> {
            namesSink = onChange;
            router.names().configure(own, Worker.nowMs());
        });
    }

    void authenticate(Authenticator.@Nullable Config config) {
        worker.execute(() -> authenticated.authenticate(config));
    }

    /** Opens the ports on an interface and has the router use it. The caller closes the sockets. */
    public List<MeshSocket> attach(MeshInterface mesh) throws IOException {
        List<MeshSocket> sockets = new ArrayList<>();
        sockets.add(open(mesh, Packet.UDP_PORT, (source, unicast, payload, arrivalNs) -> {
            router.receive(mesh.name(), source, payload, arrivalNs, Worker.nowMs());
            poll();
        }));
        Tunnel sibling = tunnel;
        try {
            if (sibling != null) {
                sockets.add(
                        open(mesh, sibling.port(), (source, unicast, payload, arrivalNs) -> sibling.receive(payload)));
            }
        } catch (IOException e) {
            sockets.forEach(MeshSocket::close);
            throw e;
        }
        submit(() -> {
            sockets.forEach(socket -> authenticated.add(mesh.name(), socket));
            router.interfaceUp(mesh.local(), Worker.nowMs());
        });
        return sockets;
    }

    private MeshSocket open(MeshInterface mesh, int port, MeshSocket.Receiver user) throws IOException {
        return MeshSocket.open(
                transport,
                loop,
                mesh,
                port,
                (source, unicast, datagram, arrivalNs) -> worker.guard(() -> {
                    byte[] payload = authenticated.admit(
                            new Envelope(
                                    mesh.name(), source, unicast ? mesh.local().address() : null, port),
                            datagram);
                    if (payload != null) {
                        user.accept(source, unicast, payload, arrivalNs);
                    }
                }));
    }

    /** Stops sending on an interface, but keeps its links: it is about to be attached again. */
    public void suspend(String interfaceName) {
        submit(() -> authenticated.remove(interfaceName));
    }

    public void detach(String interfaceName) {
        submit(() -> {
            authenticated.remove(interfaceName);
            router.interfaceDown(interfaceName);
        });
    }

    /**
     * Adopts reloaded settings. The host's last decision stays in force until the kernel thread has made the next, so a
     * prefix that is announced both before and after the reload is never withdrawn in between.
     */
    void reload(RouterConfig next, Optional<OnDemandConfig> nextOnDemand) {
        submit(() -> {
            nextOnDemand.ifPresent(config -> onDemand().ifPresent(sibling -> sibling.reconfigure(config)));
            boolean changed = !decision.applyTo(next).equals(decision.applyTo(configured));
            configured = next;
            if (changed) {
                reconfigure();
            }
        });
    }

    /** Adopts the kernel thread's decision on what to announce and on the settings of each interface. */
    public void hostDecided(HostDecision next) {
        submit(() -> {
            decision = next;
            reconfigure();
        });
    }

    private void reconfigure() {
        router.reconfigure(decision.applyTo(configured), Worker.nowMs());
    }

    /** Tells the router that the routes of the last run are still in the kernel. */
    public void resume() {
        submit(() -> router.resume(Worker.nowMs()));
    }

    /** Says farewell, and nothing after that. For the protocol thread alone. */
    void stop() {
        stopped = true;
        send(router.farewell(Worker.nowMs()));
    }

    /**
     * Asks the neighbours to wait for a graceful restart, and sends nothing after that. For the protocol thread alone.
     */
    void pause(long graceMs) {
        stopped = true;
        send(router.pause(graceMs, Worker.nowMs()));
    }

    void submit(Runnable event) {
        worker.execute(() -> {
            event.run();
            poll();
        });
    }

    private void poll() {
        if (!stopped) {
            Router.Output output = router.poll(Worker.nowMs());
            send(output.datagrams());
            mainAddress = router.state().self().mainAddress();
            output.routes().ifPresent(routeSink);
            if (router.names().takeChanged()) {
                namesSink.run();
            }
            deadline.runBy(output.nextDeadlineMs());
        }
    }

    private void send(List<Datagram> datagrams) {
        if (!datagrams.isEmpty()) {
            authenticated.send(Packet.UDP_PORT, datagrams);
        }
    }
}
