package org.pdolsr.core.load;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.LoadRule;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.routing.Candidate;

/**
 * One lane's paths side by side: which move their loads call for, and how to put that in words. A candidate that
 * reports no load counts as neither idle nor busy, so load moves a route only between two candidates that both report
 * theirs.
 *
 * @param ownPermille the airtime that we spend on the lane, or 0 if it is not in use
 * @param assessments those of the next hops that the lane could move to, and of its own
 */
record Comparison(
        LocalNode self,
        Candidates candidates,
        Lane lane,
        Choice choice,
        double ownPermille,
        Candidate shortest,
        List<Assessment> assessments) {
    /**
     * A further hop takes airtime from others, so it is worth taking only to avoid this much traffic, and the flow's
     * own again.
     */
    private static final int TOLL_PERMILLE_PER_HOP = 200;

    /** A move, and whether it leads away from the shortest path. */
    record Move(Candidate to, String reason, boolean detour) {}

    private RouterConfig.Load settings() {
        return self.config().load();
    }

    private boolean isLonger(Candidate candidate) {
        return candidate.cost() > shortest.cost() + candidates.costMargin();
    }

    private int tollPermille(Candidate candidate) {
        int furtherHops = isLonger(candidate) ? Math.max(0, candidate.hops() - shortest.hops()) : 0;
        return (int) (furtherHops * (TOLL_PERMILLE_PER_HOP + ownPermille));
    }

    private @Nullable Assessment find(Candidate candidate) {
        for (Assessment assessment : assessments) {
            if (assessment.candidate().equals(candidate)) {
                return assessment;
            }
        }
        return null;
    }

    /** Whether the current path is so busy that an idle one of one more hop might beat it. */
    boolean isWorthADetour() {
        Assessment here = find(choice.current());
        return here != null && here.bottleneck().otherTrafficPermille() > TOLL_PERMILLE_PER_HOP / 2;
    }

    /** Null if the lane is to stay. */
    @Nullable
    Move wantedMove() {
        Candidate current = choice.current();
        Assessment here = find(current);
        Preference preference = new Preference(lane.traffic(), settings().trafficMarginPermille(), this::tollPermille);
        if (here != null && settings().rule() == LoadRule.PAPER) {
            Candidate to =
                    Collections.min(assessments, preference.lowestFigureFirst()).candidate();
            return to.equals(current) ? null : new Move(to, "the lowest figure", !to.equals(shortest));
        }
        if (here != null) {
            Optional<Assessment> better = assessments.stream()
                    .filter(other -> settings().detours() || !isLonger(other.candidate()))
                    .filter(other -> preference.isClearlyBetter(
                            other, here, choice.moveDueMs().isPresent()))
                    .min(preference.bestFirst());
            if (better.isPresent()) {
                Candidate to = better.get().candidate();
                return new Move(to, preference.advantage(better.get(), here), !to.equals(shortest));
            }
        }
        if (current.equals(shortest) || (ownPermille > 0 && !isLonger(current))) {
            return null;
        }
        Assessment home = find(shortest);
        if (here == null || home == null) {
            return new Move(shortest, "the shortest path, with no load to compare", false);
        }
        return preference.isNoWorse(home, here) ? new Move(shortest, "the shortest path is no busier", false) : null;
    }

    /** Why the lane has the next hop that it has, and where it is about to move. */
    String describe(long nowMs) {
        Move move = wantedMove();
        if (move == null || choice.moveDueMs().isEmpty()) {
            return whyChosen();
        }
        long seconds = Math.max(0, choice.moveDueMs().getAsLong() - nowMs + 999) / 1000;
        return whyChosen() + "; moves to " + move.to().link().remote() + " in " + seconds + " s if this lasts: "
                + move.reason();
    }

    private String whyChosen() {
        Candidate current = choice.current();
        if (choice.detourReason() != null) {
            return (isLonger(current) ? "a longer way round, taken for " : "moved here for ") + choice.detourReason();
        }
        if (!current.equals(shortest)) {
            return "in use, and kept when another path became the shortest";
        }
        if (!settings().detours() && candidates.of(lane).stream().skip(1).allMatch(this::isLonger)) {
            return "the only candidate within load.cost-margin";
        }
        if (find(current) == null) {
            return "the shortest path; this neighbor reports no load to compare";
        }
        return choice.moveDueMs().isPresent()
                ? "the shortest path"
                : "the shortest path; no other is clearly less busy";
    }
}
