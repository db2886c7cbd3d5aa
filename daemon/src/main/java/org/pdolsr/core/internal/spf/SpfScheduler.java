package org.pdolsr.core.internal.spf;

import java.util.EnumSet;
import java.util.Set;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.LocalNode;

/** Decides when the routes are calculated. Changes come in bursts, so they are noted here and dealt with together. */
public final class SpfScheduler {
    private static final long CALCULATION_GAP_MS = 40;
    private static final long LONGEST_PERIOD_MS = 5000;

    /**
     * Limits the rate of calculations, since in a large, lossy mesh some cost is always changing. After a burst,
     * changes reported by other nodes wait for the next whole period, as they always do in olsrd. From 500 nodes on,
     * the period grows with the size of the mesh. A calculation for one of our own links going up or down does not wait
     * for this budget.
     */
    private final Budget calculations = new Budget(20, () -> Math.max(1000, periodBySizeMs()));

    /**
     * A separate, usually faster budget for links that come or go elsewhere. Those should not wait as long as changes
     * of cost, but a large mesh must not spend all its time on them either.
     */
    private final Budget reshapings = new Budget(20, this::reshapingPeriodMs);

    /** In a very large mesh, leaps of cost use up {@link #reshapings}. A node that has no route at all goes first. */
    private final Budget newcomers = new Budget(10, () -> LONGEST_PERIOD_MS);

    private final Set<Change> pending = EnumSet.noneOf(Change.class);
    private final LocalNode self;
    private boolean newsPending;
    private int nodes;
    private long calculatedMs = Long.MIN_VALUE / 2;

    public SpfScheduler(LocalNode self) {
        this.self = self;
    }

    public void note(Change change) {
        pending.add(change);
        newsPending |= change.isNews();
    }

    /** Whether one of our own links went up or down since the last calculation. */
    public boolean isUrgent() {
        return pending.contains(Change.OWN_LINK);
    }

    private long reshapingPeriodMs() {
        return self.config().mobility().enabled() ? Math.min(1000, periodBySizeMs()) : periodBySizeMs();
    }

    private long periodBySizeMs() {
        return Math.min(LONGEST_PERIOD_MS, Math.max(200, 2L * nodes));
    }

    public long dueMs() {
        if (pending.isEmpty()) {
            return Long.MAX_VALUE;
        }
        long soonestMs = calculatedMs + CALCULATION_GAP_MS;
        long allowedMs = (newsPending ? reshapings : calculations).availableMs();
        if (pending.contains(Change.NEWCOMER)) {
            allowedMs = Math.min(allowedMs, newcomers.availableMs());
        }
        return isUrgent() ? soonestMs : Math.max(soonestMs, allowedMs);
    }

    /** The changes that a calculation is about to deal with. Any that are noted from now on call for another. */
    public Set<Change> take() {
        Set<Change> changes = Set.copyOf(pending);
        pending.clear();
        newsPending = false;
        return changes;
    }

    /** Charges a calculation to the budgets, whose periods grow with the number of nodes that it reached. */
    public void calculated(Set<Change> changes, int reachableNodes, long nowMs) {
        nodes = reachableNodes;
        if (changes.stream().anyMatch(Change::isNews)) {
            reshapings.spend(nowMs);
        }
        if (changes.contains(Change.NEWCOMER)) {
            newcomers.spend(nowMs);
        }
        calculations.spend(nowMs);
        calculatedMs = nowMs;
    }
}
