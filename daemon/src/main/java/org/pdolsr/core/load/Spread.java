package org.pdolsr.core.load;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.ToDoubleFunction;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.routing.Candidate;

/**
 * The next hops over which one lane's TCP sessions are spread, and their weights. The kernel moves the sessions of a
 * next hop that is removed, but not of one that loses weight. So a next hop stays for as long as it is a candidate.
 */
final class Spread {
    private static final int MAX_PATHS = 4;
    private static final int FULL_WEIGHT = 16;

    /** A smaller change of a weight is noise. */
    private static final int NOTABLE_WEIGHT = 3;

    private static final long PATIENCE_MS = 5000;

    /** A new weight can move the sessions that end at this node, whose cached routes the kernel takes for idle. */
    private static final long HOLD_MS = 30_000;

    private SortedMap<LinkId, Integer> weights = Collections.emptySortedMap();
    private long changedMs = Long.MIN_VALUE / 2;
    private long agreedMs;

    /** Empty unless there are at least two next hops. */
    SortedMap<LinkId, Integer> weights() {
        return weights;
    }

    /** Drops the next hops that are candidates no more. Returns whether there were any. */
    boolean retain(List<Candidate> candidates, Candidate current) {
        SortedMap<LinkId, Integer> left = new TreeMap<>(weights);
        left.keySet().retainAll(candidates.stream().map(Candidate::link).toList());
        return adopt(left.containsKey(current.link()) ? left : new TreeMap<>());
    }

    /**
     * The next hops to use: the current one, the earlier ones, and as many further ones as share no channel with those.
     *
     * @param welcome the candidates that may be added, the best first
     */
    List<Candidate> members(
            Candidate current,
            List<Candidate> candidates,
            List<Candidate> welcome,
            BiPredicate<LinkId, LinkId> separate) {
        List<Candidate> queue = new ArrayList<>(candidates);
        queue.removeIf(candidate -> !weights.containsKey(candidate.link()));
        queue.addAll(welcome);
        List<Candidate> members = new ArrayList<>(List.of(current));
        for (Candidate next : queue) {
            if (members.size() < MAX_PATHS
                    && members.stream().allMatch(member -> separate.test(member.link(), next.link()))) {
                members.add(next);
            }
        }
        return members;
    }

    /** Weighs the next hops in proportion to what each could carry. Returns whether anything changed. */
    boolean weigh(List<Candidate> members, ToDoubleFunction<Candidate> capacity, long nowMs) {
        SortedMap<LinkId, Double> capacities = new TreeMap<>();
        members.forEach(member -> capacities.put(member.link(), capacity.applyAsDouble(member)));
        double most = Collections.max(capacities.values(), Comparator.naturalOrder());
        SortedMap<LinkId, Integer> wanted = new TreeMap<>();
        capacities.forEach((link, each) -> wanted.put(link, (int) Math.max(1, Math.round(FULL_WEIGHT * each / most))));
        if (!wanted.keySet().equals(weights.keySet())) {
            agreedMs = nowMs;
            return adopt(wanted);
        }
        if (wanted.entrySet().stream().noneMatch(this::differsNotably)) {
            agreedMs = nowMs;
        }
        if (nowMs - agreedMs < PATIENCE_MS || nowMs - changedMs < HOLD_MS) {
            return false;
        }
        changedMs = nowMs;
        return adopt(wanted);
    }

    private boolean differsNotably(Map.Entry<LinkId, Integer> wanted) {
        return Math.abs(wanted.getValue() - weights.getOrDefault(wanted.getKey(), 0)) >= NOTABLE_WEIGHT;
    }

    private boolean adopt(SortedMap<LinkId, Integer> next) {
        SortedMap<LinkId, Integer> earlier = weights;
        weights = next.size() > 1 ? Collections.unmodifiableSortedMap(next) : Collections.emptySortedMap();
        return !weights.equals(earlier);
    }
}
