package org.pdolsr.core.ondemand;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pdolsr.core.model.Counter;
import org.pdolsr.ip.Address;

/**
 * A node's part in the loops that other nodes use. It reports a break when a loop falls silent. If this node is a
 * loop's destination, it also keeps the rest of that loop as its route back to the source.
 */
final class LoopWatcher {
    /** The source sends an empty message round its loop this often. */
    static final long EMPTY_INTERVAL_MS = 150;

    /** A source that numbers its keepalives judges breaks for itself, and wants to know early where one may be. */
    private static final long EARLY_SILENCE_MS = 190;

    /** A source of release 0.1.0 believes every report, and its relays always wait this long. */
    private static final long SILENCE_MS = 500;

    /**
     * Each node along the loop waits this much longer than the one before it, so that the first report usually comes
     * from the node just after the break.
     */
    private static final long STAGGER_MS = 4;

    /** How long the route back outlasts a silence. It gives the source time to change loops or search again. */
    private static final long WAY_BACK_MS = 3000;

    private static final int MAX_LOOPS = 1024;

    /** A node may be on both the way out and the way home. */
    private record Key(Address source, Address destination, boolean outward) {
        static Key of(LoopMessage.Routed message) {
            Loop loop = message.loop();
            return new Key(loop.source(), loop.destination(), message.place() <= loop.target());
        }
    }

    private record Use(int id, Loop loop, int place, boolean early, long heardMs) {
        long reportMs() {
            return heardMs + silenceMs(place, early);
        }
    }

    /** Ordered, so that a simulation can be repeated. */
    private final Map<Key, Use> watched = new LinkedHashMap<>();

    private final Map<Address, Use> waysBack = new LinkedHashMap<>();
    private final Outlet outlet;
    private long dueMs = Long.MAX_VALUE;

    LoopWatcher(Outlet outlet) {
        this.outlet = outlet;
    }

    /** How long the node at this place lets a loop be silent. */
    static long silenceMs(int place, boolean early) {
        return (early ? EARLY_SILENCE_MS : SILENCE_MS) + STAGGER_MS * place;
    }

    /** Takes note of a message of a loop in use as it passes. */
    void passed(LoopMessage.Routed message, long nowMs) {
        Key key = Key.of(message);
        Use before = watched.get(key);
        boolean same = before != null && before.id() == message.id();
        boolean ending = message.kind() == LoopMessage.Kind.CLOSE || message.kind() == LoopMessage.Kind.LBREAK;
        if (ending && same) {
            watched.remove(key);
        }
        if (message.kind() == LoopMessage.Kind.CLOSE
                && message.place() == message.loop().target()) {
            waysBack.remove(key.source());
        }
        if (ending) {
            return;
        }
        // A data packet passes only a part of the loop, so it counts as heard one interval earlier. Otherwise the nodes
        // further on, which do not see it, would report a break first.
        long heardMs = message.kind() != LoopMessage.Kind.DATA
                ? nowMs
                : Math.max(nowMs - EMPTY_INTERVAL_MS, before == null ? Long.MIN_VALUE : before.heardMs());
        boolean early = message.kind() != LoopMessage.Kind.DATA
                ? message.packet().hasRemaining()
                : before != null && before.early();
        Use use = new Use(message.id(), message.loop(), message.place(), early, heardMs);
        // Replies can go on after the source has left a loop, so data alone must not start the watch again.
        if (same || message.kind() != LoopMessage.Kind.DATA) {
            remember(watched, key, use);
        }
        if (message.place() == message.loop().target()) {
            remember(waysBack, key.source(), use);
        }
        dueMs = Math.min(dueMs, use.reportMs());
    }

    private <K> void remember(Map<K, Use> table, K key, Use use) {
        if (table.size() < MAX_LOOPS || table.containsKey(key)) {
            table.put(key, use);
        } else {
            outlet.journal().count(Counter.REFUSED_AT_LIMIT);
        }
    }

    /** Sends a packet by the rest of a loop that its destination uses to reach us, if there is one. */
    boolean reply(Address source, ByteBuffer packet) {
        Use use = waysBack.get(source);
        if (use != null) {
            outlet.send(
                    new LoopMessage.Routed(LoopMessage.Kind.DATA, use.id(), use.loop(), use.place() + 1, 0, packet));
        }
        return use != null;
    }

    /** The loops by which other nodes reach us. */
    List<Loop> waysBack() {
        return waysBack.values().stream().map(Use::loop).toList();
    }

    /** Returns when it is next due. */
    long poll(long nowMs) {
        if (nowMs >= dueMs) {
            waysBack.values().removeIf(use -> nowMs >= use.heardMs() + WAY_BACK_MS);
            dueMs = waysBack.values().stream()
                    .mapToLong(use -> use.heardMs() + WAY_BACK_MS)
                    .reduce(Long.MAX_VALUE, Math::min);
            for (Iterator<Use> all = watched.values().iterator(); all.hasNext(); ) {
                Use use = all.next();
                if (nowMs < use.reportMs()) {
                    dueMs = Math.min(dueMs, use.reportMs());
                } else {
                    all.remove();
                    outlet.send(new LoopMessage.Routed(
                            LoopMessage.Kind.LBREAK,
                            use.id(),
                            use.loop(),
                            use.place() + 1,
                            use.place(),
                            ByteBuffer.allocate(0)));
                }
            }
        }
        return dueMs;
    }
}
