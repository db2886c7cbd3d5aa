package org.pdolsr.core.internal.flooding;

import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.metric.LinkMetric;
import org.pdolsr.core.internal.metric.Relevance;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.TopologySet;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.ip.Address;

/** Decides how soon the mesh must hear of the difference between our links and those that we last advertised. */
record LinkNews(LocalNode self, Neighborhood neighborhood, TopologySet topology, Relevance relevance) {
    /** The factor by which a cost must change to be worth a flood of its own. */
    private static final double DRIFT_FACTOR = 1.3;

    /** The factor below which a change of cost is mostly noise. */
    private static final double NOISE_FACTOR = 1.1;

    /** The least urgent first. */
    enum Urgency {
        /** It can wait for the next refresh. */
        NONE,
        /** It goes when the pause since the last round is over. */
        SLIGHT,
        /** It goes at the next turn of the TC timer. */
        DRIFT,
        /** A link has come, gone or leapt in cost, which triggers a TC. */
        LEAP
    }

    /**
     * The links to advertise now. A last resort is left out while there is a better way to its far end. That takes the
     * opposite direction out of use too, whose own end may not yet have noticed the failure.
     */
    SortedMap<Address, LinkQuality> current() {
        SortedMap<Address, LinkQuality> links = neighborhood.advertisedSet();
        links.entrySet()
                .removeIf(link -> cost(link.getValue()) >= LinkMetric.LAST_RESORT_COST - Dialect.UNIT_COST
                        && relevance.isBypassed(link.getKey(), cost(link.getValue())));
        return links;
    }

    Urgency between(Map<Address, LinkQuality> advertised, Map<Address, LinkQuality> current) {
        Set<Address> neighbors = new HashSet<>(advertised.keySet());
        neighbors.addAll(current.keySet());
        Urgency highest = Urgency.NONE;
        for (Address neighbor : neighbors) {
            Urgency urgency = of(neighbor, advertised.get(neighbor), current.get(neighbor));
            highest = urgency.compareTo(highest) > 0 ? urgency : highest;
        }
        return highest;
    }

    private Urgency of(Address neighbor, @Nullable LinkQuality before, @Nullable LinkQuality now) {
        int least = Math.min(cost(before), cost(now));
        if (before == null) {
            // Nobody uses the link from the neighbour to us until we advertise ours, and that may be the cheaper one.
            least = Math.min(least, cost(topology.quality(neighbor, self.mainAddress())));
        }
        if (Objects.equals(before, now) || !relevance.matters(neighbor, least)) {
            return Urgency.NONE;
        }
        if (before == null || now == null || LinkMetric.isLeap(cost(before), cost(now))) {
            return Urgency.LEAP;
        }
        // A link that is as good as can be will stay so, and equal paths should come out equal.
        boolean best = cost(now) <= Dialect.UNIT_COST;
        double factor = (double) Math.max(cost(before), cost(now)) / least;
        return best || factor > DRIFT_FACTOR ? Urgency.DRIFT : factor > NOISE_FACTOR ? Urgency.SLIGHT : Urgency.NONE;
    }

    private int cost(@Nullable LinkQuality quality) {
        return quality == null ? Integer.MAX_VALUE : self.metric().cost(quality);
    }
}
