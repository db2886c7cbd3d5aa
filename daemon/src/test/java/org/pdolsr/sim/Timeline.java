package org.pdolsr.sim;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** Virtual time, and what is to happen in it. */
final class Timeline {
    private record Step(long atMs, long order, Runnable action) {}

    private final Queue<Step> steps =
            new PriorityQueue<>(Comparator.comparingLong(Step::atMs).thenComparingLong(Step::order));
    private long nowMs;
    private long order;

    Timeline(long startMs) {
        nowMs = startMs;
    }

    long nowMs() {
        return nowMs;
    }

    void at(long atMs, Runnable action) {
        steps.add(new Step(atMs, order++, action));
    }

    void run(long durationMs) {
        long endMs = nowMs + durationMs;
        while (!steps.isEmpty() && steps.peek().atMs() <= endMs) {
            Step step = steps.remove();
            nowMs = step.atMs();
            step.action().run();
        }
        nowMs = endMs;
    }
}
