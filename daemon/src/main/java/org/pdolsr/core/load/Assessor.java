package org.pdolsr.core.load;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pdolsr.core.load.internal.Relay;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.wire.ChannelLoad;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.internal.ChannelUse;
import org.pdolsr.ip.Address;

/**
 * Finds the load of the relays behind each candidate, and subtracts the flow's own airtime from it. Without that, the
 * path in use always looks busier than the others, and the flow oscillates between them.
 *
 * <p>Where the flow's share is uncertain, the estimate favours the path in use. From its relays' traffic we subtract
 * the most of the flow that they can hear, and from the others' only what they are likely to hear.
 */
record Assessor(LoadTable loads, Neighborhood neighborhood, LocalNode self, Candidates candidates, Ways ways) {
    /** A relay hears a flow from the node before it, from itself and from the node after it. */
    private static final int TRANSMISSIONS_HEARD = 3;

    /** How many times as long a packet takes on a radio as on a cable. It errs on the high side. */
    private static final int RADIO_SLOWNESS = 50;

    /**
     * A relay, with the channels by which packets come and go.
     *
     * @param linkCost the greater cost of those two links
     */
    private record Stop(Address node, ChannelUse in, ChannelUse out, long linkCost) {}

    /**
     * A flow that is to be subtracted.
     *
     * @param permille the airtime that we send it with
     */
    record Own(Candidate via, double permille) {}

    /** Assesses those of the candidates whose load is known. They all lead to the node {@code end}. */
    List<Assessment> assess(Address end, List<Candidate> options, Own own) {
        Map<Candidate, List<Stop>> paths = new HashMap<>();
        Map<String, Integer> foreignPermille = new HashMap<>();
        for (Candidate candidate : options) {
            ChannelLoad report = loads.reportOn(candidate.link());
            if (report != null) {
                List<Stop> stops = stops(candidate, report, end);
                paths.put(candidate, stops);
                stops.forEach(stop -> foreignPermille.merge(
                        candidate.link().interfaceName(), stop.in().foreignPermille(), Math::max));
            }
        }
        Map<Address, Integer> earshot = own.permille() > 0 ? earshot(own.via(), end) : Map.of();
        List<Assessment> assessments = new ArrayList<>();
        for (Candidate candidate : options) {
            ChannelLoad report = loads.reportOn(candidate.link());
            List<Stop> stops = paths.get(candidate);
            if (report != null && stops != null) {
                int unseenPermille =
                        foreignPermille.getOrDefault(candidate.link().interfaceName(), 0);
                List<Relay> relays = new ArrayList<>();
                stops.forEach(stop -> relays.add(relay(stop, candidate, own, earshot, unseenPermille)));
                assessments.add(
                        new Assessment(candidate, report.node(), relays.get(0).otherTrafficPermille(), relays));
            }
        }
        return assessments;
    }

    private List<Ways.Way> steps(Candidate candidate, Address end) {
        Ways.Way way = candidate.hops() > 1 ? ways.quietest(candidate.neighbor(), end) : null;
        return way == null ? List.of() : way.steps();
    }

    /** The next hop's figures come with its HELLOs, and are fresher than the flooded ones of the other relays. */
    private List<Stop> stops(Candidate candidate, ChannelLoad report, Address end) {
        List<Ways.Way> steps = steps(candidate, end);
        if (steps.size() < 2) {
            return List.of(new Stop(candidate.neighbor(), report.here(), report.here(), 0));
        }
        List<Stop> stops = new ArrayList<>();
        ChannelUse onward = report.node().channels().towards(steps.get(1).node());
        stops.add(new Stop(
                candidate.neighbor(), report.here(), onward, steps.get(1).linkCost()));
        for (int hop = 1; hop < steps.size() - 1; hop++) {
            Ways.Way step = steps.get(hop);
            Ways.Way next = steps.get(hop + 1);
            NodeLoad load = loads.reportOf(step.node());
            if (load != null) {
                stops.add(new Stop(
                        step.node(),
                        load.channels().towards(steps.get(hop - 1).node()),
                        load.channels().towards(next.node()),
                        Math.max(step.linkCost(), next.linkCost())));
            }
        }
        return stops;
    }

    /** For each node beside the path in use, from how many of its relays it hears the flow. */
    private Map<Address, Integer> earshot(Candidate via, Address end) {
        Map<Address, Integer> senders = new HashMap<>();
        for (Ways.Way step : steps(via, end)) {
            int sends = step.node().equals(end) ? 0 : 1;
            senders.merge(step.node(), sends, Integer::sum);
            candidates.links().forEachFrom(step.node(), (hearer, cost) -> senders.merge(hearer, sends, Integer::sum));
        }
        return senders;
    }

    private Relay relay(Stop stop, Candidate candidate, Own own, Map<Address, Integer> earshot, int unseenPermille) {
        boolean first = stop.node().equals(candidate.neighbor());
        double inPermille;
        double outPermille;
        if (candidate.equals(own.via())) {
            inPermille = mostHeard(stop, stop.in(), own);
            outPermille = mostHeard(stop, stop.out(), own);
        } else {
            int senders = isBeside(candidate, own) ? earshot.getOrDefault(stop.node(), 0) : 0;
            inPermille = first ? overheard(candidate, own) : own.permille() * Math.min(senders, TRANSMISSIONS_HEARD);
            outPermille = stop.out().equals(stop.in()) ? inPermille : 0;
        }
        int otherIn = otherPermille(stop.in(), inPermille, unseenPermille);
        int otherOut = otherPermille(stop.out(), outPermille, unseenPermille);
        // Our sessions' tags go to every neighbour, and the relays pass them on to theirs.
        boolean countsOurs = own.permille() > 0 && (first || earshot.containsKey(stop.node()));
        int ownSessions = countsOurs
                ? loads.handledSessions(candidate.link().interfaceName()).size()
                : 0;
        return new Relay(
                stop.node(),
                otherIn >= otherOut ? stop.in() : stop.out(),
                Math.max(otherIn, otherOut),
                Math.max(0, Math.max(stop.in().sessions(), stop.out().sessions()) - ownSessions));
    }

    /**
     * A relay that counts only the mesh's frames is charged the other networks that its fellows' surveys find, or it
     * would look quieter than they do on the very same channel.
     */
    private static int otherPermille(ChannelUse use, double ownPermille, int unseenPermille) {
        return (int) Math.max(0, Math.round(use.trafficPermille() - ownPermille))
                + (use.sensing() == ChannelUse.Sensing.COUNTERS ? unseenPermille : 0);
    }

    /** The flow takes more airtime on a link that is slower than our own. */
    private double mostHeard(Stop stop, ChannelUse use, Own own) {
        double slowness = Math.max(
                1,
                (double) stop.linkCost()
                        / Math.max(1, candidates.costTo(own.via().neighbor())));
        boolean ontoRadio =
                loads.isCable(own.via().link().interfaceName()) && use.sensing() != ChannelUse.Sensing.CABLE;
        return own.permille()
                * Math.min(own.via().hops(), TRANSMISSIONS_HEARD)
                * slowness
                * (ontoRadio ? RADIO_SLOWNESS : 1);
    }

    private static boolean isBeside(Candidate bystander, Own own) {
        return bystander.link().interfaceName().equals(own.via().link().interfaceName());
    }

    /** How much of the flow a next hop that does not carry it is certain to have counted. */
    private double overheard(Candidate bystander, Own own) {
        double flowPermille = own.permille();
        Candidate current = own.via();
        if (flowPermille == 0 || !isBeside(bystander, own)) {
            return 0;
        }
        ChannelLoad relay = loads.reportOn(current.link());
        if (relay == null) {
            return flowPermille;
        }
        Set<Address> heard = neighborhood.heardBy(bystander.link());
        double forwarded = 0;
        double outOfEarshot = 0;
        for (ChannelLoad.Send send : relay.sends()) {
            if (!self.owns(send.neighbor())) {
                forwarded += send.permille();
                boolean audible =
                        heard.contains(send.neighbor()) || send.neighbor().equals(bystander.neighbor());
                outOfEarshot += audible ? 0 : send.permille();
            }
        }
        forwarded = Math.min(forwarded, flowPermille);
        double fromRelay = heard.contains(current.neighbor()) ? forwarded : 0;
        double fromNextRelay = current.hops() >= TRANSMISSIONS_HEARD ? Math.max(0, forwarded - outOfEarshot) : 0;
        return flowPermille + fromRelay + fromNextRelay;
    }
}
