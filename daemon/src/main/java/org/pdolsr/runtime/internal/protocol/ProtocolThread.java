package org.pdolsr.runtime.internal.protocol;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.pdolsr.auth.Authenticator;
import org.pdolsr.config.Settings;
import org.pdolsr.core.Router;
import org.pdolsr.core.internal.names.OwnNames;
import org.pdolsr.core.internal.snapshot.NodeSnapshot;
import org.pdolsr.core.internal.snapshot.Part;
import org.pdolsr.core.internal.snapshot.Snapshots;
import org.pdolsr.core.internal.snapshot.Summary;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.ondemand.OnDemandConfig;
import org.pdolsr.core.topology.AssociationSet;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.measure.InterfaceMeter;
import org.pdolsr.runtime.internal.socket.MeshSocket;
import org.pdolsr.runtime.internal.thread.Transport;
import org.pdolsr.runtime.internal.thread.Worker;
import org.pdolsr.status.Host;
import org.pdolsr.status.NodeStatus;

/**
 * Runs a router for each address family on one Netty event loop. Its methods may be called from any other thread.
 */
public final class ProtocolThread {
    private final Map<Family, Speaker> speakers = new EnumMap<>(Family.class);
    private final EventLog log = new EventLog();
    private final Transport transport;
    private final EventLoop loop;
    private final Worker worker;
    private Consumer<LinkId> suspectSink = link -> {};

    public ProtocolThread(Transport transport, Settings settings, Consumer<Throwable> onFatal) {
        this.transport = transport;
        loop = transport.newThread("protocol").next();
        worker = new Worker(loop, onFatal);
        for (Family family : settings.families()) {
            speakers.put(family, new Speaker(transport, loop, worker, settings.router(family), this::report));
        }
    }

    private void report(Event event) {
        log.log(event, Worker.nowMs());
        if (event instanceof Event.LinkSuspect suspect) {
            suspectSink.accept(suspect.link());
        }
    }

    public Speaker speaker(Family family) {
        return requireNonNull(speakers.get(family));
    }

    public void lockNamespace() throws IOException {
        MeshSocket.lockNamespace(transport, loop);
    }

    public void startOnDemand(Settings settings) throws IOException {
        for (Family family : settings.families()) {
            Optional<OnDemandConfig> config = settings.onDemand(family);
            if (config.isPresent()) {
                speaker(family).startOnDemand(config.get());
            }
        }
    }

    public void authenticate(Optional<Authenticator.Config> config) {
        speakers.values().forEach(speaker -> speaker.authenticate(config.orElse(null)));
    }

    /** The protocol's half of a reload: keys, timers, filters and all else that does not depend on the host. */
    public void reload(Settings next, Optional<Authenticator.Config> keys) {
        authenticate(keys);
        speakers.forEach((family, speaker) -> speaker.reload(next.router(family), next.onDemand(family)));
    }

    /** Has the routers announce these names. {@code onChange} is called on the protocol thread, and must not block. */
    public void announce(OwnNames own, Runnable onChange) {
        speakers.values().forEach(speaker -> speaker.announce(own, onChange));
    }

    /** Gives the log the name to put after each address. */
    public void labelLog(Map<String, String> labels) {
        worker.execute(() -> log.label(labels));
    }

    /** Names who hears of links that may have died. It is called on the protocol thread, and must not block. */
    public void sendSuspectsTo(Consumer<LinkId> sink) {
        worker.execute(() -> suspectSink = sink);
    }

    /**
     * Hands over the findings on all interfaces at once, so that the routers wake once. Both address families use the
     * same channels, so each router gets the whole samples.
     */
    public void measured(List<InterfaceMeter.Evidence> evidence, Map<String, LoadSample> samples) {
        if (evidence.isEmpty() && samples.isEmpty()) {
            return;
        }
        for (Speaker speaker : speakers.values()) {
            speaker.submit(() -> {
                long nowMs = Worker.nowMs();
                evidence.forEach(each -> speaker.router().linkObserved(each.link(), each.evidence(), nowMs));
                samples.forEach((name, sample) -> speaker.router().loadMeasured(name, sample, nowMs));
            });
        }
    }

    private List<Router> routers() {
        return speakers.values().stream().map(Speaker::router).toList();
    }

    /** Gives an observer a summary of the routers now and after each interval. It is called on the protocol thread. */
    public void repeat(long intervalMs, Consumer<Summary> observer) {
        worker.execute(() -> {
            observer.accept(Snapshots.summary(routers()));
            worker.timer(() -> repeat(intervalMs, observer)).runBy(Worker.nowMs() + intervalMs);
        });
    }

    /** Takes a snapshot of these parts of each router. */
    public CompletableFuture<NodeSnapshot> snapshot(Set<Part> parts) {
        return CompletableFuture.supplyAsync(() -> Snapshots.take(routers(), parts, Worker.nowMs()), loop);
    }

    /** Finds the addresses and networks of other nodes that cover an address. */
    public CompletableFuture<List<AssociationSet.Association>> offersCovering(Address address) {
        Speaker speaker = speaker(address.family());
        return CompletableFuture.supplyAsync(() -> Snapshots.offersCovering(speaker.router(), address), loop);
    }

    /** Runs the first step of a status query, in which it takes its snapshot. */
    public <T> CompletableFuture<T> query(Host host, Function<NodeStatus, T> query) {
        return CompletableFuture.supplyAsync(
                () -> query.apply(new NodeStatus(
                        routers(),
                        speakers.values().stream()
                                .flatMap(speaker -> speaker.onDemand().stream())
                                .findFirst(),
                        host,
                        Worker.nowMs())),
                loop);
    }

    /** Says farewell, and nothing after that. */
    public void stop() throws IOException {
        worker.awaitAtExit(() -> speakers.values().forEach(Speaker::stop));
    }

    /** Asks the neighbours to wait for the next run, and says nothing after that. */
    public void pause(long graceMs) throws IOException {
        worker.awaitAtExit(() -> speakers.values().forEach(speaker -> speaker.pause(graceMs)));
    }
}
