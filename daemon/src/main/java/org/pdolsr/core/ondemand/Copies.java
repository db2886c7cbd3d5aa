package org.pdolsr.core.ondemand;

import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * Stands in for the link-layer retries that a one-way link cannot have. Every hop sends a {@linkplain
 * LoopMessage#repeated repeated} message three times, and takes it once. A hop that loses 20 % of its frames then loses
 * under 1 % of such messages.
 */
final class Copies {
    private static final int COPIES = 3;

    /** Longer than a full frame takes at the lowest rate of 802.11b, so that one collision destroys one copy. */
    private static final long SPACING_MS = 13;

    /** Less than the time between two equal reports of a break. */
    private static final long MEMORY_MS = 190;

    private static final int MAX_REMEMBERED = 4096;

    private record Copy(long dueMs, long order, LoopMessage message) {}

    private final Queue<Copy> pending =
            new PriorityQueue<>(Comparator.comparingLong(Copy::dueMs).thenComparingLong(Copy::order));

    /** When each message first came, oldest first. */
    private final Map<LoopMessage, Long> taken = new LinkedHashMap<>();

    private long order;

    /** Notes a received message, and returns whether it has not come before. */
    boolean isFirst(LoopMessage message, long nowMs) {
        for (Iterator<Long> oldest = taken.values().iterator();
                oldest.hasNext() && (oldest.next() + MEMORY_MS <= nowMs || taken.size() > MAX_REMEMBERED); ) {
            oldest.remove();
        }
        return !message.repeated() || taken.putIfAbsent(message, nowMs) == null;
    }

    void sent(LoopMessage message, long nowMs) {
        for (int copy = 1; copy < COPIES && message.repeated(); copy++) {
            pending.add(new Copy(nowMs + copy * SPACING_MS, order++, message));
        }
    }

    /** Hands over the copies that are due, and returns when the next one is. */
    long poll(long nowMs, Consumer<LoopMessage> send) {
        while (!pending.isEmpty() && pending.element().dueMs() <= nowMs) {
            send.accept(pending.remove().message());
        }
        return pending.isEmpty() ? Long.MAX_VALUE : pending.element().dueMs();
    }
}
