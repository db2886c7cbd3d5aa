package org.pdolsr.core.load;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.neighborhood.internal.Rate;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.ip.Address;

/**
 * Spreads a lane's TCP sessions over the next hops that share no channel, each by the airtime that its path has left.
 */
final class Spreader {
    /** TCP gets a share even of a channel that is full. */
    private static final int LEAST_SPARE_PERMILLE = 50;

    /** 802.11 carries no more when it is this busy. */
    private static final int FULL_PERMILLE = 800;

    /** A path that could carry less than this share of the current one's would only slow the sessions that it gets. */
    private static final double LEAST_SHARE = 0.25;

    /** The rates of still faster links say more of the host that timed them than of the link. */
    private static final double LEAST_AIRTIME_SHARE = 0.125;

    private final Map<Lane, Spread> spreads = new HashMap<>();
    private final LocalNode self;
    private final LoadTable loads;
    private final Neighborhood neighborhood;

    Spreader(LocalNode self, LoadTable loads, Neighborhood neighborhood) {
        this.self = self;
        this.loads = loads;
        this.neighborhood = neighborhood;
    }

    /** Whether any lane has paths that share no channel. */
    boolean hasLanes() {
        return !spreads.isEmpty();
    }

    /** Empty for a lane that has one next hop. */
    SortedMap<LinkId, Integer> weights(Lane lane) {
        Spread spread = spreads.get(lane);
        return spread == null ? Collections.emptySortedMap() : spread.weights();
    }

    /** Whether two links can carry packets at the same time. */
    boolean areSeparate(LinkId one, LinkId other) {
        if (one.interfaceName().equals(other.interfaceName())) {
            // Behind a switch, each neighbour has a cable of its own.
            return loads.isCable(one.interfaceName()) && !one.equals(other);
        }
        // Two of our radios that hear the same sender are on the same channel.
        return neighborhood.find(new LinkId(one.interfaceName(), other.remote())) == null
                && neighborhood.find(new LinkId(other.interfaceName(), one.remote())) == null;
    }

    /** Follows a new route calculation. Returns whether the lane's next hops changed. */
    boolean retain(Lane lane, List<Candidate> candidates, Candidate current) {
        Spread spread = spreads.get(lane);
        return spread != null && spread.retain(candidates, current);
    }

    /** Returns whether the lane had several next hops. */
    boolean forget(Lane lane) {
        Spread spread = spreads.remove(lane);
        return spread != null && !spread.weights().isEmpty();
    }

    /**
     * Brings a lane's next hops and weights up to date, and returns whether they changed.
     *
     * @param end the node at which the lane ends
     */
    boolean revise(
            Lane lane,
            Address end,
            Candidate current,
            List<Candidate> options,
            Usage usage,
            Assessor assessor,
            long nowMs) {
        if (options.stream().noneMatch(option -> areSeparate(current.link(), option.link()))) {
            return forget(lane);
        }
        Map<Candidate, Double> capacities = new HashMap<>();
        for (Candidate option : options) {
            Assessor.Own own =
                    new Assessor.Own(option, usage.permilleOn(option.link().interfaceName()));
            for (Assessment path : assessor.assess(end, List.of(option), own)) {
                int sparePermille = FULL_PERMILLE - path.bottleneck().otherTrafficPermille();
                capacities.put(
                        option, Math.max(LEAST_SPARE_PERMILLE, sparePermille) / airtime(option, assessor.candidates()));
            }
        }
        long dearest = options.get(0).cost() + assessor.candidates().costMargin();
        double least = capacities.getOrDefault(current, Double.POSITIVE_INFINITY) * LEAST_SHARE;
        List<Candidate> welcome = options.stream()
                .filter(option -> option.cost() <= dearest && capacities.getOrDefault(option, 0.0) >= least)
                .sorted((one, other) ->
                        Double.compare(capacities.getOrDefault(other, 0.0), capacities.getOrDefault(one, 0.0)))
                .toList();
        Spread spread = spreads.computeIfAbsent(lane, unused -> new Spread());
        return spread.weigh(
                spread.members(current, options, welcome, this::areSeparate),
                member -> capacities.getOrDefault(member, (double) LEAST_SPARE_PERMILLE / member.cost()),
                nowMs);
    }

    /** A path's cost, except that our own link counts for less than a hop if it is faster than the reference. */
    private double airtime(Candidate option, Candidates candidates) {
        Link link = neighborhood.find(option.link());
        Rate rate = link == null ? null : link.rate();
        double referenceUs = Rate.ofBitrate(
                        Rate.Source.SETTING, self.config().linkCosts().referenceMbps())
                .airtimeUs();
        double share = rate == null ? 1 : Math.max(LEAST_AIRTIME_SHARE, Math.min(1, rate.airtimeUs() / referenceUs));
        return option.cost() - (1 - share) * candidates.costTo(option.neighbor());
    }
}
