package org.pdolsr.core.ondemand;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.ip.Address;

/**
 * One node's on-demand routing. Feed it packets and messages, then call {@link #poll}, and call that again at the
 * deadline that it returns. All calls must come from one thread.
 */
public final class OnDemand {
    private static final int MAX_SESSIONS = 256;

    /** How many of the sessions may be for destinations that have never answered. */
    private static final int MAX_VENTURES = 16;

    /**
     * What the caller must do next.
     *
     * @param messages to send
     * @param packets for the host
     */
    public record Output(List<LoopMessage> messages, List<ByteBuffer> packets, long nextDeadlineMs) {}

    /**
     * What is known of one destination.
     *
     * @param knownLinks how many links other loops can be spliced from
     */
    public record Destination(Address address, String state, List<CachedLoop> loops, int knownLinks, int queued) {}

    /** A loop through a destination. It is disabled while any of its links may be broken. */
    public record CachedLoop(Loop loop, boolean active, boolean enabled) {}

    /** Ordered, so that a simulation can be repeated. */
    private final Map<Address, Session> sessions = new LinkedHashMap<>();

    /** The sessions that failed last, oldest first. On slow links their requests may yet return. */
    private final Map<Address, Session> failed = new LinkedHashMap<>();

    private final Copies copies = new Copies();
    private final SearchLimits limits = new SearchLimits();
    private final LocalNode self;
    private final RandomGenerator random;
    private final Outlet outlet;
    private final SearchRelay relay;
    private final LoopWatcher watcher;
    private OnDemandConfig config;

    public OnDemand(OnDemandConfig config, LocalNode self, Journal journal, RandomGenerator random) {
        this.config = config;
        this.self = self;
        this.random = random;
        outlet = new Outlet(copies, journal);
        relay = new SearchRelay(self, outlet, random);
        watcher = new LoopWatcher(outlet);
    }

    public OnDemandConfig config() {
        return config;
    }

    public void reconfigure(OnDemandConfig next) {
        config = next;
    }

    /** The destinations that we send to, and then the sources that reach us, which we answer over their loop. */
    public List<Destination> destinations() {
        return Stream.concat(
                        sessions.values().stream().map(Session::describe),
                        watcher.waysBack().stream()
                                .map(loop -> new Destination(
                                        loop.source(), "replying", List.of(new CachedLoop(loop, true, true)), 0, 0)))
                .toList();
    }

    /** Takes an IP packet that the host has no other route for. */
    public void send(ByteBuffer packet, long nowMs) {
        Address destination =
                IpPackets.destinationOf(packet, config.prefix().network().family());
        if (destination == null || !config.prefix().contains(destination) || !self.isPeerAddress(destination)) {
            return;
        }
        Session session = sessions.get(destination);
        if ((session == null || session.state() != Session.State.ROUTING) && watcher.reply(destination, packet)) {
            return;
        }
        if (session == null) {
            if (self.interfaces().isEmpty() || limits.isBarred(destination, nowMs) || !hasRoom()) {
                outlet.refuse(packet, destination, nowMs);
                return;
            }
            session = failed.remove(destination);
            if (session == null) {
                session = new Session(destination, this::config, outlet, random, nowMs);
            } else {
                session.startAgain(nowMs);
            }
            sessions.put(destination, session);
        }
        session.send(packet, nowMs);
    }

    private boolean hasRoom() {
        return sessions.size() < MAX_SESSIONS
                && sessions.values().stream()
                                .filter(session -> !session.hasEverRouted())
                                .count()
                        < MAX_VENTURES;
    }

    /** Takes a received message. One that names another node as its next hop was merely overheard, and is ignored. */
    public void receive(LoopMessage message, long nowMs) {
        Address next = message.next();
        if ((next != null && !self.owns(next)) || !copies.isFirst(message, nowMs)) {
            return;
        }
        if (message instanceof LoopMessage.Request request) {
            requestArrived(request, nowMs);
        } else if (message instanceof LoopMessage.Routed routed
                && routed.place() == routed.loop().size()) {
            cameHome(routed, nowMs);
        } else if (message instanceof LoopMessage.Routed routed) {
            pass(routed, nowMs);
        }
    }

    private void requestArrived(LoopMessage.Request request, long nowMs) {
        Address destination = request.destination();
        if (!self.owns(request.path().get(0))) {
            if (config.prefix().contains(destination)) {
                relay.requestArrived(request, config.keepsAllLoops(), nowMs);
            }
            return;
        }
        Session session = sessions.getOrDefault(destination, failed.get(destination));
        if (session != null && request.path().size() > 1 && session.requestReturned(request, nowMs)) {
            limits.succeeded(destination);
            failed.remove(destination);
            sessions.put(destination, session);
        }
    }

    private void cameHome(LoopMessage.Routed message, long nowMs) {
        Session session = sessions.get(message.loop().destination());
        if (session != null) {
            session.returned(message, nowMs);
        }
        deliver(message);
    }

    private void pass(LoopMessage.Routed message, long nowMs) {
        switch (message.kind()) {
            case LCONF, LSTOP -> {
                // The message is passed on before the waiting requests that it releases, so that the next node already
                // knows what to do with them.
                outlet.send(message.onward());
                relay.verdictPassed(message);
                return;
            }
            case LINIT, EMPTY, LBREAK, CLOSE, DATA -> watcher.passed(message, nowMs);
            case LPROB -> {}
        }
        if (message.kind() == LoopMessage.Kind.DATA
                && message.place() == message.loop().target()) {
            deliver(message);
        } else {
            outlet.send(message.onward());
        }
    }

    /**
     * Delivers a data packet to the host if it is addressed to this node. A loop gives no access to the networks behind
     * a node.
     */
    private void deliver(LoopMessage.Routed message) {
        Address destination = IpPackets.destinationOf(
                message.packet(), message.loop().source().family());
        if (message.kind() == LoopMessage.Kind.DATA && destination != null && self.owns(destination)) {
            outlet.deliver(message.packet());
        }
    }

    public Output poll(long nowMs) {
        long deadlineMs = Math.min(relay.poll(nowMs), watcher.poll(nowMs));
        for (Iterator<Map.Entry<Address, Session>> all = sessions.entrySet().iterator(); all.hasNext(); ) {
            Map.Entry<Address, Session> entry = all.next();
            Session session = entry.getValue();
            deadlineMs = Math.min(deadlineMs, session.poll(nowMs));
            if (session.wantsSearch()) {
                Budget budget = limits.budgetFor(session);
                if (budget.trySpend(nowMs)) {
                    session.search(self.mainAddress(), nowMs);
                }
                deadlineMs = Math.min(deadlineMs, session.wantsSearch() ? budget.availableMs() : session.poll(nowMs));
            } else if (session.state() == Session.State.FAILED) {
                failed.put(entry.getKey(), session);
                if (failed.size() > MAX_VENTURES) {
                    failed.remove(failed.keySet().iterator().next());
                }
                limits.failed(entry.getKey(), nowMs);
                outlet.journal().report(Counter.ON_DEMAND_FAILURES, new Event.NoLoop(entry.getKey()));
                all.remove();
            } else if (session.state() == Session.State.ENDED) {
                all.remove();
            }
        }
        failed.values().removeIf(session -> nowMs >= session.searchesEndMs());
        for (Session session : failed.values()) {
            deadlineMs = Math.min(deadlineMs, session.searchesEndMs());
        }
        return outlet.drain(deadlineMs, nowMs);
    }
}
