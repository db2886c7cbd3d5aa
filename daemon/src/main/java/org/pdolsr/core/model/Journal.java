package org.pdolsr.core.model;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;

/** Counts what happens in the core, and hands events to whoever runs it. */
public final class Journal {
    private final Map<Counter, Long> counts = new EnumMap<>(Counter.class);
    private final Consumer<Event> listener;

    public Journal(Consumer<Event> listener) {
        this.listener = listener;
        for (Counter counter : Counter.values()) {
            counts.put(counter, 0L);
        }
    }

    public void count(Counter counter) {
        add(counter, 1);
    }

    public void add(Counter counter, long amount) {
        counts.merge(counter, amount, Long::sum);
    }

    public void report(Event event) {
        listener.accept(event);
    }

    public void report(Counter counter, Event event) {
        count(counter);
        report(event);
    }

    public Map<Counter, Long> counts() {
        return new EnumMap<>(counts);
    }
}
