package org.pdolsr.core.internal.names;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.pdolsr.core.model.ExpiringMap;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.Quota;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.core.wire.internal.NameEntry;
import org.pdolsr.core.wire.internal.NameMessage;
import org.pdolsr.ip.Address;

/**
 * The latest name message of each other node. A message replaces the last one whole, so that a name which is given up
 * goes at once. The plugin keeps it for as long as the node sends any.
 */
final class NameSet {
    private final ExpiringMap<Address, List<NameEntry>> tuples;
    private boolean changed;

    NameSet(int limit, Journal journal) {
        tuples = new ExpiringMap<>(new Quota("names", limit, "limits.nodes", journal));
    }

    void put(Message message, NameMessage names, long nowMs) {
        changed |= tuples.put(
                message.originator(), names.entries(), nowMs + message.vtime().durationMs());
    }

    boolean has(Address node) {
        return tuples.containsKey(node);
    }

    boolean isEmpty() {
        return tuples.isEmpty();
    }

    void forEach(BiConsumer<Address, List<NameEntry>> action) {
        tuples.forEach(action);
    }

    /** A node's message for a neighbour, who must not hold it for longer than we do. */
    Optional<Message> messageOf(Address node, long nowMs) {
        return Optional.ofNullable(tuples.get(node))
                .map(entries -> forNeighbor(node, entries, tuples.expiresMs(node) - nowMs));
    }

    static Message forNeighbor(Address node, List<NameEntry> entries, long remainingMs) {
        return new Message(
                NameMessage.TYPE,
                WireTime.atMost(remainingMs),
                node,
                1,
                0,
                new SequenceNumber(0),
                new NameMessage(entries).encode().bytes());
    }

    void expire(long nowMs) {
        changed |= tuples.expire(nowMs);
    }

    boolean takeChanged() {
        boolean was = changed;
        changed = false;
        return was;
    }
}
