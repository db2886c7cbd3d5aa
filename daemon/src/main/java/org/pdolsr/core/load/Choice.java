package org.pdolsr.core.load;

import java.util.List;
import java.util.OptionalLong;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.routing.Candidate;

/** The next hop of one flow, and the timers that keep it from changing too readily. */
final class Choice {
    private static final long UDP_PATIENCE_MS = 3000;
    private static final long UDP_HOLD_MS = 10_000;

    /**
     * Every move reorders a TCP stream, which the sender takes for loss. That costs a light flow least, and one of
     * acknowledgements nothing. So the wait grows with the flow's airtime, and the two directions of a session part
     * ways without the data having to move.
     */
    private static final long TCP_LEAST_PATIENCE_MS = 500;

    private static final long TCP_PATIENCE_MS_PER_PERMILLE = 20;
    private static final long TCP_MOST_PATIENCE_MS = 6000;
    private static final long TCP_HOLD_MS = 30_000;
    private static final int MAX_HOLD_FACTOR = 16;

    /** One node's move takes about this long to show in the figures of the others that wait to follow it. */
    private static final long LEAST_SPREAD_MS = 2000;

    /** A move within this many hold times of the last one doubles the hold time. */
    private static final int RESTLESS_FACTOR = 3;

    private final TrafficClass traffic;
    private final long shortestHoldMs;
    private Candidate current;
    private @Nullable String detourReason;
    private OptionalLong moveDueMs = OptionalLong.empty();
    private long movedMs = Long.MIN_VALUE;
    private long holdMs;

    Choice(TrafficClass traffic, Candidate shortest) {
        this.traffic = traffic;
        shortestHoldMs = traffic == TrafficClass.TCP ? TCP_HOLD_MS : UDP_HOLD_MS;
        current = shortest;
    }

    Candidate current() {
        return current;
    }

    /** Why load moved the flow off the shortest path, or null if it did not. */
    @Nullable
    String detourReason() {
        return detourReason;
    }

    OptionalLong moveDueMs() {
        return moveDueMs;
    }

    /**
     * Follows a new route calculation. A flow in use stays with its next hop for as long as that is a candidate.
     * Returns whether the next hop changed.
     */
    boolean rebase(List<Candidate> candidates, boolean inUse) {
        LinkId link = current.link();
        boolean stay = inUse || detourReason != null;
        current = candidates.stream()
                .filter(candidate -> stay && candidate.link().equals(link))
                .findFirst()
                .orElse(candidates.get(0));
        boolean moved = !current.link().equals(link);
        if (moved) {
            detourReason = null;
            settle();
        }
        return moved;
    }

    boolean isAtRestOn(Candidate shortest) {
        return moveDueMs.isEmpty() && detourReason == null && current.equals(shortest);
    }

    /** Notes that no move is called for. */
    void settle() {
        moveDueMs = OptionalLong.empty();
    }

    /**
     * Notes that a move is called for, and says whether it has been so for long enough. The wait is random, so that
     * when several nodes see the same quieter relay, one moves first and the others see the result.
     */
    boolean isMoveDue(double flowPermille, RandomGenerator random, long nowMs) {
        if (moveDueMs.isEmpty()) {
            long patienceMs = patienceMs(flowPermille);
            // Nodes that moved together have hold times that end together. So the random part is added after the hold
            // time, and grows with it.
            long spreadMs = isRestless(nowMs) ? holdMs / 2 : Math.max(patienceMs, LEAST_SPREAD_MS);
            moveDueMs = OptionalLong.of(Math.max(nowMs + patienceMs, movedMs + holdMs) + random.nextLong(spreadMs));
        }
        return nowMs >= moveDueMs.getAsLong();
    }

    private long patienceMs(double flowPermille) {
        return traffic == TrafficClass.UDP
                ? UDP_PATIENCE_MS
                : Math.min(
                        TCP_MOST_PATIENCE_MS,
                        TCP_LEAST_PATIENCE_MS + Math.round(TCP_PATIENCE_MS_PER_PERMILLE * flowPermille));
    }

    void move(Candidate next, @Nullable String reason, boolean inUse, long nowMs) {
        current = next;
        detourReason = reason;
        settle();
        if (inUse) {
            holdMs = isRestless(nowMs) ? Math.min(2 * holdMs, MAX_HOLD_FACTOR * shortestHoldMs) : shortestHoldMs;
            movedMs = nowMs;
        }
    }

    private boolean isRestless(long nowMs) {
        return nowMs < movedMs + RESTLESS_FACTOR * holdMs;
    }
}
