package org.pdolsr.runtime;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.pdolsr.core.Datagram;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.Router;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.ip.Prefix;
import org.pdolsr.measure.InterfaceMeter;

/** Runs the router on a Netty event loop. Its methods may be called from any other thread. */
final class ProtocolThread {
    private final Map<String, OlsrSocket> sockets = new HashMap<>();
    private final Transport transport;
    private final EventLoop loop;
    private final Worker worker;
    private final Worker.Timer deadline;
    private final Router router;
    private Consumer<Map<Prefix, NextHops>> routeSink = routes -> {};
    private Consumer<LinkId> suspectSink = link -> {};
    private boolean stopped;

    ProtocolThread(Transport transport, RouterConfig config, Consumer<Throwable> onFatal) {
        this.transport = transport;
        loop = transport.newThread("protocol").next();
        worker = new Worker(loop, onFatal);
        EventLog log = new EventLog();
        router = new Router(
                config,
                new Random(),
                event -> {
                    log.log(event, Worker.nowMs());
                    if (event instanceof Event.LinkSuspect suspect) {
                        suspectSink.accept(suspect.link());
                    }
                },
                Worker.nowMs());
        deadline = worker.timer(this::poll);
    }

    void lockNamespace() throws IOException {
        OlsrSocket.lockNamespace(transport, loop);
    }

    /** Names who gets the wanted routes. It is called on the protocol thread, and must not block. */
    void sendRoutesTo(Consumer<Map<Prefix, NextHops>> sink) {
        worker.execute(() -> routeSink = sink);
    }

    /** Likewise for the links that may have died. */
    void sendSuspectsTo(Consumer<LinkId> sink) {
        worker.execute(() -> suspectSink = sink);
    }

    /** Opens the port on an interface and has the router use it. The caller closes the socket. */
    OlsrSocket attach(MeshInterface mesh) throws IOException {
        OlsrSocket socket = OlsrSocket.open(
                transport,
                loop,
                mesh,
                (source, bytes) -> worker.guard(() -> {
                    router.receive(mesh.name(), source, bytes, Worker.nowMs());
                    poll();
                }));
        submit(() -> {
            sockets.put(mesh.name(), socket);
            router.interfaceUp(mesh.local(), Worker.nowMs());
        });
        return socket;
    }

    /** Stops sending on an interface, but keeps its links: it is about to be attached again. */
    void suspend(String interfaceName) {
        submit(() -> sockets.remove(interfaceName));
    }

    void detach(String interfaceName) {
        submit(() -> {
            sockets.remove(interfaceName);
            router.interfaceDown(interfaceName);
        });
    }

    void loadMeasured(String interfaceName, LoadSample sample) {
        submit(() -> router.loadMeasured(interfaceName, sample, Worker.nowMs()));
    }

    void linksObserved(List<InterfaceMeter.Evidence> evidence) {
        if (!evidence.isEmpty()) {
            submit(() -> evidence.forEach(each -> router.linkObserved(each.link(), each.evidence(), Worker.nowMs())));
        }
    }

    void reconfigure(RouterConfig config) {
        submit(() -> router.reconfigure(config, Worker.nowMs()));
    }

    /** Shows the router to an observer at once, and then again and again. */
    void repeat(long intervalMs, Consumer<Router> observer) {
        worker.execute(() -> {
            observer.accept(router);
            worker.timer(() -> repeat(intervalMs, observer)).runBy(Worker.nowMs() + intervalMs);
        });
    }

    <T> CompletableFuture<T> query(Function<Router, T> query) {
        return CompletableFuture.supplyAsync(() -> query.apply(router), loop);
    }

    /** Says farewell, and nothing after that. */
    void stop() throws IOException {
        worker.awaitAtExit(() -> {
            stopped = true;
            send(router.farewell(Worker.nowMs()));
        });
    }

    private void submit(Runnable event) {
        worker.execute(() -> {
            event.run();
            poll();
        });
    }

    private void poll() {
        if (!stopped) {
            Router.Output output = router.poll(Worker.nowMs());
            send(output.datagrams());
            output.routes().ifPresent(routeSink);
            deadline.runBy(output.nextDeadlineMs());
        }
    }

    private void send(List<Datagram> datagrams) {
        for (Datagram datagram : datagrams) {
            OlsrSocket socket = sockets.get(datagram.interfaceName());
            if (socket != null) {
                socket.send(datagram);
            }
        }
    }
}
