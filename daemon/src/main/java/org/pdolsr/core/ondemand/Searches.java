package org.pdolsr.core.ondemand;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** The tries of a source's searches for one destination. On slow links an earlier try returns during a later one. */
final class Searches {
    /** How long the first try is given. Later ones are {@linkplain Copies repeated}, and get twice as long. */
    static final long FIRST_TRY_MS = 1000;

    private static final int TRIES = 3;

    /** Oldest first. */
    private final Deque<Search> recent = new ArrayDeque<>();

    private int failedTries;
    private long tryEndMs = Long.MIN_VALUE;

    boolean isRetry() {
        return failedTries > 0;
    }

    /** Adds a try that has just begun. It is given at least {@code leastMs}. */
    void add(Search search, long leastMs) {
        if (recent.size() == 2 * TRIES) {
            recent.remove();
        }
        recent.add(search);
        tryEndMs = search.startMs() + Math.max(leastMs, isRetry() ? 2 * FIRST_TRY_MS : FIRST_TRY_MS);
    }

    long tryEndMs() {
        return tryEndMs;
    }

    /** Whether the last try has time left, and has found no loop through the destination yet. */
    boolean isUnderWay(long nowMs) {
        return nowMs < tryEndMs && !recent.getLast().hasFound();
    }

    /** Counts a try that has run out of time, and returns whether there is to be another. */
    boolean tryAgain() {
        return ++failedTries < TRIES;
    }

    void resetTries() {
        failedTries = 0;
    }

    Optional<Search> find(int id, long nowMs) {
        return recent.stream()
                .filter(search -> search.id() == id && nowMs < expiresMs(search))
                .findFirst();
    }

    /** When no request can return any more. */
    long expiresMs() {
        return recent.isEmpty() ? Long.MIN_VALUE : expiresMs(recent.getLast());
    }

    private static long expiresMs(Search search) {
        return search.startMs() + SearchRelay.LIFETIME_MS;
    }
}
