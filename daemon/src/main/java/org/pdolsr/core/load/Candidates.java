package org.pdolsr.core.load;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LoadRule;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.routing.internal.Terrain;
import org.pdolsr.ip.Address;

/**
 * The next hops that one route calculation allows each lane. The table has only the best link to each neighbour. A
 * further link to the same neighbour is as free of loops, and may be on a quieter channel, so it is added here.
 */
final class Candidates {
    /** A further link to a neighbour, and how much more it costs than the best. */
    private record Parallel(LinkId link, int extraCost) {}

    private final Map<Address, Candidate> firstHops = new HashMap<>();
    private final Map<Address, List<Parallel>> parallels = new HashMap<>();
    private final RoutingTable table;
    private final Terrain terrain;
    private final RouterConfig.Load settings;
    private final int costMargin;
    private final int keepMargin;

    Candidates(RoutingTable table, Terrain terrain, LocalNode self, Neighborhood neighborhood) {
        this.table = table;
        settings = self.config().load();
        costMargin = self.inHops(settings.costMargin());
        keepMargin = self.inHops(settings.keepMargin());
        this.terrain = settings.rule() == LoadRule.DAMPED ? terrain : Terrain.UNKNOWN;
        this.terrain.firstHops().forEach(first -> firstHops.put(first.neighbor(), first));
        for (Link link : neighborhood.links()) {
            Candidate first = firstHops.get(link.neighbor());
            Link best = first == null || first.link().equals(link.id()) ? null : neighborhood.find(first.link());
            if (best != null && works(link) && link.cost() - best.cost() <= keepMargin) {
                parallels
                        .computeIfAbsent(link.neighbor(), unused -> new ArrayList<>())
                        .add(new Parallel(link.id(), Math.max(0, link.cost() - best.cost())));
            }
        }
    }

    static boolean works(Link link) {
        return link.isUsable() && !link.standing().isDiscredited();
    }

    RoutingTable table() {
        return table;
    }

    Terrain.Links links() {
        return terrain.links();
    }

    List<Candidate> firstHops() {
        return terrain.firstHops();
    }

    /** The cost of our best link to a neighbour. */
    long costTo(Address neighbor) {
        Candidate first = firstHops.get(neighbor);
        return first == null ? 0 : first.cost();
    }

    /** How much more than the shortest a path may cost and still count as equally short. */
    int costMargin() {
        return costMargin;
    }

    /** How much more it may cost to be used at all. */
    int keepMargin() {
        return keepMargin;
    }

    /** Whether equal lists in the two tables give equal candidates. */
    boolean isDerivedLike(Candidates other) {
        return settings.equals(other.settings) && parallels.equals(other.parallels);
    }

    /** Whether {@link #of} may give more than one candidate, for a lane that has these in the table. */
    boolean mayOfferChoice(List<Candidate> inTable) {
        Candidate shortest = inTable.get(0);
        return settings.enabled()
                && ((inTable.size() > 1 && shortest.hops() > 1) || parallels.containsKey(shortest.neighbor()));
    }

    /**
     * A lane's candidates, shortest first, or none if the table has no such lane. A neighbour is reached only directly,
     * if that is the shortest path: a way round would add a transmission and avoid nothing.
     */
    List<Candidate> of(Lane lane) {
        List<Candidate> found = lane.candidatesIn(table);
        if (found.isEmpty() || !mayOfferChoice(found)) {
            return found.size() > 1 ? found.subList(0, 1) : found;
        }
        if (parallels.isEmpty()) {
            return found;
        }
        Candidate shortest = found.get(0);
        List<Candidate> all = new ArrayList<>(shortest.hops() == 1 ? List.of(shortest) : found);
        for (Candidate best : List.copyOf(all)) {
            for (Parallel parallel : parallels.getOrDefault(best.neighbor(), List.of())) {
                long cost = best.cost() + parallel.extraCost();
                if (cost <= shortest.cost() + keepMargin) {
                    all.add(new Candidate(parallel.link(), best.neighbor(), cost, best.hops()));
                }
            }
        }
        all.subList(1, all.size()).sort(Comparator.comparingLong(Candidate::cost));
        return all;
    }

    /** How far a candidate's neighbour is from the lane's end. For a further link to it, this is a little too much. */
    long onwardCost(Candidate candidate) {
        return candidate.cost() - costTo(candidate.neighbor());
    }
}
