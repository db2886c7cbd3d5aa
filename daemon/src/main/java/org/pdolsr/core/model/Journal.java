package org.pdolsr.core.model;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;

/** Counts what happens in the core, and hands events to whoever runs it. */
@SuppressWarnings("EnumOrdinal") // A map would box a number for each count, several times a packet.
public final class Journal {
    private final long[] counts = new long[Counter.values().length];
    private final Consumer<Event> listener;

    public Journal(Consumer<Event> listener) {
        this.listener = listener;
    }

    public void count(Counter counter) {
        add(counter, 1);
    }

    public void add(Counter counter, long amount) {
        counts[counter.ordinal()] += amount;
    }

    public void report(Event event) {
        listener.accept(event);
    }

    public void report(Counter counter, Event event) {
        count(counter);
        report(event);
    }

    public Map<Counter, Long> counts() {
        Map<Counter, Long> copy = new EnumMap<>(Counter.class);
        for (Counter counter : Counter.values()) {
            copy.put(counter, counts[counter.ordinal()]);
        }
        return copy;
    }
}
