package org.pdolsr.core.load;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.wire.internal.DeflectionNotice;

/**
 * The pledges that this node has given, so that neighbours may {@linkplain Deflections deflect} packets to it. While
 * one holds, its lane uses only next hops that are nearer to the destination than the pledge's bound.
 */
final class Pledges {
    private static final class Pledge {
        long bound = DeflectionNotice.REVOKED;
        long wantedUntilMs = Long.MIN_VALUE;

        /** Until then a neighbour may still rely on what we last announced. */
        long heldUntilMs = Long.MIN_VALUE;
    }

    private final Map<Lane, Pledge> given = new TreeMap<>(Lane.ORDER);

    /** Set when the neighbours should be told at once. */
    boolean news;

    boolean isEmpty() {
        return given.isEmpty();
    }

    boolean binds(Lane lane) {
        return given.containsKey(lane);
    }

    /**
     * Gives or renews a pledge, if it can be kept. The lane's shortest path must keep it, since packets take that one
     * on a host without policy routing.
     */
    void requested(Lane lane, long bound, Candidates candidates, long untilMs) {
        if (canKeep(lane, bound, candidates) && (binds(lane) || given.size() < DeflectionNotice.MAX_PLEDGES)) {
            Pledge pledge = given.computeIfAbsent(lane, unused -> new Pledge());
            news |= bound < pledge.bound;
            pledge.bound = Math.min(pledge.bound, bound);
            pledge.wantedUntilMs = Math.max(pledge.wantedUntilMs, untilMs);
            pledge.heldUntilMs = Math.max(pledge.heldUntilMs, untilMs);
        }
    }

    private static boolean canKeep(Lane lane, long bound, Candidates candidates) {
        List<Candidate> all = candidates.of(lane);
        return !all.isEmpty() && candidates.onwardCost(all.get(0)) < bound;
    }

    /** Revokes the pledges that a new topology does not let us keep. Those who rely on them see that change too. */
    void review(Candidates candidates) {
        given.forEach((lane, pledge) -> {
            if (pledge.bound != DeflectionNotice.REVOKED && !canKeep(lane, pledge.bound, candidates)) {
                pledge.bound = DeflectionNotice.REVOKED;
                news = true;
            }
        });
    }

    /** Returns whether any pledge has ended. */
    boolean expire(long nowMs) {
        return given.values().removeIf(pledge -> pledge.heldUntilMs <= nowMs);
    }

    /** The candidates that a lane may use. After a revocation, which may be lost, that is only the shortest. */
    List<Candidate> allowed(Lane lane, Candidates candidates) {
        List<Candidate> all = candidates.of(lane);
        Pledge pledge = given.get(lane);
        if (pledge == null || all.isEmpty()) {
            return all;
        }
        return pledge.bound == DeflectionNotice.REVOKED
                ? all.subList(0, 1)
                : all.stream()
                        .filter(candidate -> candidates.onwardCost(candidate) < pledge.bound)
                        .toList();
    }

    /** The pledges to announce now. They hold until {@code heldUntilMs} from here on. */
    List<DeflectionNotice.Pledge> announce(long heldUntilMs, long nowMs) {
        return given.entrySet().stream()
                .filter(entry ->
                        nowMs < entry.getValue().wantedUntilMs || entry.getValue().bound == DeflectionNotice.REVOKED)
                .map(entry -> {
                    Pledge pledge = entry.getValue();
                    if (pledge.bound != DeflectionNotice.REVOKED) {
                        pledge.heldUntilMs = Math.max(pledge.heldUntilMs, heldUntilMs);
                    }
                    return entry.getKey().pledge(pledge.bound);
                })
                .toList();
    }
}
