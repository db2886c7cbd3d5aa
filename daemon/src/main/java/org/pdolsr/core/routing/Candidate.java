package org.pdolsr.core.routing;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.ip.Address;

/**
 * A loop-free next hop towards one node.
 *
 * @param neighbor the next hop's main address
 * @param cost of the cheapest path that starts with it
 */
public record Candidate(LinkId link, Address neighbor, long cost, int hops) {
    /** The order of ordinary shortest-path routing: by cost, then by hops, then by link. */
    public static final Comparator<Candidate> SHORTEST_FIRST = Comparator.comparingLong(Candidate::cost)
            .thenComparingInt(Candidate::hops)
            .thenComparing(Candidate::link);

    /** Written out, since the generated methods are slow without the optimising compiler. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Candidate that
                && cost == that.cost
                && hops == that.hops
                && link.equals(that.link)
                && neighbor.equals(that.neighbor);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * (31 * link.hashCode() + neighbor.hashCode()) + Long.hashCode(cost)) + hops;
    }
}
