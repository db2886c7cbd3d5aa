package org.pdolsr.core;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.pdolsr.core.load.Flow;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.load.NextHopSelector;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.RouteCalculation;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/**
 * One OLSR node, for one address family. Feed it events, then call {@link #poll}, and call that again at the deadline
 * that it returns. All calls must come from one thread, with a time that never goes back.
 */
public final class Router {
    /** How finely tuples expire. */
    private static final long TICK_MS = 500;

    /**
     * What the caller must do next.
     *
     * @param routes all wanted routes, present only when they changed
     */
    public record Output(List<Datagram> datagrams, Optional<Map<Prefix, NextHops>> routes, long nextDeadlineMs) {}

    private final Outdated outdated = new Outdated();
    private final RouterState state;
    private final Transmitter transmitter;
    private final Announcer announcer;
    private final Receiver receiver;
    private RoutingTable table = RoutingTable.EMPTY;
    private Map<Prefix, NextHops> routes = Map.of();
    private long tickDueMs;
    private long selectionDueMs;

    public Router(RouterConfig config, RandomGenerator random, Consumer<Event> listener, long nowMs) {
        LocalNode self = new LocalNode(config);
        Journal journal = new Journal(listener);
        Topology topology = new Topology(self, journal);
        Neighborhood neighborhood = new Neighborhood(self, topology.aliases()::mainAddressOf, journal, outdated);
        LoadTable loads = new LoadTable(config.limits(), journal);
        NextHopSelector selector = new NextHopSelector(self, loads, neighborhood, random, journal);
        state = new RouterState(self, neighborhood, topology, loads, selector, journal);

        BodyCodec codec = new BodyCodec(config.family(), config.dialect());
        transmitter = new Transmitter(self, codec, random, journal);
        announcer = new Announcer(state, transmitter, random, nowMs);
        receiver = new Receiver(state, codec, transmitter, outdated);
        tickDueMs = nowMs;
        selectionDueMs = nowMs;
    }

    public RouterState state() {
        return state;
    }

    /** The latest route calculation. */
    public RoutingTable table() {
        return table;
    }

    /** Starts to use an interface, or adopts its new properties. Its links survive unless the address changed. */
    public void interfaceUp(LocalInterface local, long nowMs) {
        LocalInterface before = state.self().find(local.name());
        if (local.equals(before)) {
            return;
        }
        if (before != null && !before.address().equals(local.address())) {
            state.neighborhood().removeLinksOn(local.name(), "our address changed");
        }
        state.self().put(local);
        transmitter.open(local);
        announcer.open(local.name(), nowMs);
        outdated.linksChanged();
    }

    public void interfaceDown(String name) {
        state.neighborhood().removeLinksOn(name, "the interface went down");
        state.self().remove(name);
        state.loads().forget(name);
        transmitter.close(name);
        announcer.close(name);
    }

    /** Takes a UDP payload from port 698. The router may keep the array. */
    public void receive(String interfaceName, Address source, byte[] datagram, long nowMs) {
        LocalInterface local = state.self().find(interfaceName);
        // Linux hands a socket its own broadcasts too.
        if (local != null && state.self().isPeerAddress(source)) {
            receiver.receive(local, source, datagram, nowMs);
        }
    }

    /** Takes a measurement. Each interface should have one every {@link LoadSample#INTERVAL_MS}. */
    public void loadMeasured(String interfaceName, LoadSample sample, long nowMs) {
        if (state.self().find(interfaceName) != null) {
            state.loads().measured(interfaceName, sample, nowMs);
            announcer.loadChanged(nowMs);
        }
    }

    /** Takes what the radio says of a neighbour. */
    public void linkObserved(LinkId link, LinkEvidence evidence) {
        state.neighborhood().observed(link, evidence);
    }

    /** Adopts new settings and keeps all that it knows. Family, dialect, main address and limits must stay the same. */
    public void reconfigure(RouterConfig config, long nowMs) {
        List<Prefix> announced = state.self().config().announce();
        state.self().reconfigure(config);
        announcer.prefixesChanged(announced, config.announce(), nowMs);
        outdated.linksChanged();
    }

    public Output poll(long nowMs) {
        if (nowMs >= tickDueMs) {
            tickDueMs = nowMs + TICK_MS;
            expire(nowMs);
        }
        boolean nextHopsChanged = false;
        if (nowMs >= outdated.calculationDueMs()) {
            calculate(nowMs);
            nextHopsChanged = true;
        }
        if (nowMs >= selectionDueMs) {
            selectionDueMs = nowMs + LoadSample.INTERVAL_MS;
            nextHopsChanged |= state.selector().reconsider(nowMs);
        }
        if (outdated.takeHello()) {
            announcer.hastenHellos(nowMs);
        }
        if (announcer.poll(nowMs)) {
            outdated.routesChanged();
        }
        return new Output(transmitter.drain(nowMs), nextHopsChanged ? changedRoutes() : Optional.empty(), deadlineMs());
    }

    /** The last packets to send, so that the mesh routes round this node at once. They say it twice, against loss. */
    public List<Datagram> farewell(long nowMs) {
        List<Datagram> datagrams = new ArrayList<>();
        for (int copy = 0; copy < 2; copy++) {
            announcer.sendFarewell(nowMs);
            datagrams.addAll(transmitter.drain(nowMs));
        }
        return datagrams;
    }

    private void expire(long nowMs) {
        state.neighborhood().expire(nowMs);
        state.loads().expire(nowMs);
        receiver.expire(nowMs);
        if (state.topology().expire(nowMs)) {
            outdated.routesChanged();
        }
    }

    private void calculate(long nowMs) {
        if (outdated.takeLinks()) {
            state.neighborhood().selectMprs();
            announcer.linksChanged(nowMs);
        }
        RoutingTable earlier = table;
        table = new RouteCalculation(state.self(), state.neighborhood(), state.topology())
                .calculate(announcer.advertised());
        outdated.routesCalculated(nowMs);
        state.journal().count(Counter.ROUTE_COMPUTATIONS);
        table.reportChangesSince(earlier, state.journal());
        state.selector().rebase(table);
    }

    private Optional<Map<Prefix, NextHops>> changedRoutes() {
        Map<Prefix, NextHops> wanted = new HashMap<>();
        table.owners().forEach((prefix, node) -> wanted.put(prefix, nextHops(node)));
        if (wanted.equals(routes)) {
            return Optional.empty();
        }
        routes = Collections.unmodifiableMap(wanted);
        return Optional.of(routes);
    }

    /** The next hops towards a reachable node. */
    public NextHops nextHops(Address node) {
        return new NextHops(
                table.towards(node).get(0).link(),
                state.selector().chosen(new Flow(node, TrafficClass.TCP)).link(),
                state.selector().chosen(new Flow(node, TrafficClass.UDP)).link());
    }

    private long deadlineMs() {
        long timersMs = Math.min(Math.min(tickDueMs, selectionDueMs), Math.min(announcer.dueMs(), transmitter.dueMs()));
        return Math.min(timersMs, outdated.calculationDueMs());
    }
}
