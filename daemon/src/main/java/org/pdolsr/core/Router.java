package org.pdolsr.core;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.pdolsr.core.internal.engine.Engine;
import org.pdolsr.core.internal.gateway.GatewayStatus;
import org.pdolsr.core.internal.link.ReadyPacket;
import org.pdolsr.core.internal.names.NameService;
import org.pdolsr.core.load.Flow;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.topology.View;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/**
 * One OLSR node, for one address family. Feed it events, then call {@link #poll}, and call that again at the
 * deadline that it returns. All calls must come from one thread, with a time that never goes back.
 */
public final class Router {
    /**
     * What the caller must do next.
     *
     * @param routes all wanted routes, present only when they changed
     */
    public record Output(List<Datagram> datagrams, Optional<Map<Prefix, NextHops>> routes, long nextDeadlineMs) {}

    private final Engine engine;
    private final RouterState state;
    private Map<Prefix, NextHops> routes = Map.of();

    public Router(RouterConfig config, RandomGenerator random, Consumer<Event> listener, long nowMs) {
        engine = new Engine(config, random, listener, nowMs);
        Engine.Tables tables = engine.tables();
        state = new RouterState(
                tables.self(),
                tables.neighborhood(),
                tables.topology(),
                tables.loads(),
                tables.selector(),
                tables.journal());
    }

    public RouterState state() {
        return state;
    }

    /** The latest route calculation. */
    public RoutingTable table() {
        return engine.table();
    }

    /**
     * The gateway in use for a prefix and the reasons for that choice. Empty unless several nodes announce the prefix.
     */
    public Optional<GatewayStatus> gatewayOf(Prefix prefix, long nowMs) {
        return engine.gatewayOf(prefix, nowMs);
    }

    /** Not API: the names that this node announces and has heard, for the daemon's own use. */
    public NameService names() {
        return engine.names();
    }

    /** What this node tells its neighbours of the mesh. It is empty in flood mode. */
    public View view() {
        return engine.view();
    }

    /** Starts to use an interface, or adopts its new properties. Its links survive unless the address changed. */
    public void interfaceUp(LocalInterface local, long nowMs) {
        engine.interfaceUp(local, nowMs);
    }

    public void interfaceDown(String name) {
        engine.interfaceDown(name);
    }

    /** Takes a UDP payload from port 698. The router may keep the array. */
    public void receive(String interfaceName, Address source, byte[] datagram, long nowMs) {
        receive(interfaceName, source, datagram, nowMs * 1_000_000, nowMs);
    }

    /**
     * Takes a payload whose time of arrival is known more exactly, which lets fast links be told apart.
     *
     * @param arrivalNs on any clock, since it is compared only with that of other unicast packets
     */
    public void receive(String interfaceName, Address source, byte[] datagram, long arrivalNs, long nowMs) {
        engine.receive(interfaceName, source, datagram, arrivalNs, nowMs);
    }

    /** Takes a measurement. Each interface should have one every {@link LoadSample#INTERVAL_MS}. */
    public void loadMeasured(String interfaceName, LoadSample sample, long nowMs) {
        engine.loadMeasured(interfaceName, sample, nowMs);
    }

    /** Takes what the kernel says of a neighbour. */
    public void linkObserved(LinkId id, LinkEvidence evidence, long nowMs) {
        engine.linkObserved(id, evidence, nowMs);
    }

    /**
     * Adopts new settings and keeps all that the router has learnt. The address family, dialect, topology mode, main
     * address and limits must stay the same.
     */
    public void reconfigure(RouterConfig config, long nowMs) {
        engine.reconfigure(config, nowMs);
    }

    public Output poll(long nowMs) {
        List<Datagram> datagrams = datagrams(engine.poll(nowMs));
        return new Output(
                datagrams, engine.takeRoutesChanged(nowMs) ? changedRoutes() : Optional.empty(), engine.dueMs());
    }

    private static List<Datagram> datagrams(List<ReadyPacket> packets) {
        List<Datagram> datagrams = new ArrayList<>(packets.size());
        for (ReadyPacket packet : packets) {
            datagrams.add(new Datagram(packet.interfaceName(), packet.neighbor(), packet.payload()));
        }
        return Collections.unmodifiableList(datagrams);
    }

    /**
     * The last packets to send before a shutdown, so that the mesh routes round this node at once. Each message is sent
     * twice, in case one copy is lost.
     */
    public List<Datagram> farewell(long nowMs) {
        return datagrams(engine.farewell(nowMs));
    }

    /**
     * The last packets to send before a graceful restart. They ask the neighbours to keep their links to this node
     * through {@code graceMs} of silence.
     */
    public List<Datagram> pause(long graceMs, long nowMs) {
        return datagrams(engine.pause(graceMs, nowMs));
    }

    /**
     * Tells the router that the previous run's routes are still in the kernel. For two HELLO intervals it then reports
     * no routes, and originates HELLOs but no TCs or views.
     */
    public void resume(long nowMs) {
        engine.resume(nowMs);
    }

    private Optional<Map<Prefix, NextHops>> changedRoutes() {
        Map<Prefix, NextHops> wanted = new HashMap<>();
        table().owners().keySet().forEach(prefix -> wanted.put(prefix, nextHopsFor(prefix)));
        if (wanted.equals(routes)) {
            return Optional.empty();
        }
        routes = Collections.unmodifiableMap(wanted);
        return Optional.of(routes);
    }

    /** The next hops towards a reachable node. */
    public NextHops nextHops(Address node) {
        return new NextHops(
                table().towards(node).get(0).link(),
                state.selector().chosen(new Flow(node, TrafficClass.TCP)).link(),
                state.selector().chosen(new Flow(node, TrafficClass.UDP)).link(),
                state.selector().tcpWeights(node));
    }

    /** The next hops of a reachable prefix. They are those of its node, unless several announce it. */
    public NextHops nextHopsFor(Prefix prefix) {
        return new NextHops(
                table().candidatesFor(prefix).get(0).link(),
                state.selector().chosen(prefix, TrafficClass.TCP).link(),
                state.selector().chosen(prefix, TrafficClass.UDP).link(),
                state.selector().tcpWeights(prefix));
    }
}
