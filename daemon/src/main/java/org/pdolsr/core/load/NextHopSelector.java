package org.pdolsr.core.load;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LoadRule;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** Chooses, among each destination's candidates, the next hop for TCP and the one for UDP. */
public final class NextHopSelector {
    /** How long a move takes to show in the neighbours' figures. Until then no other flow in use may follow it. */
    private static final long SETTLING_MS = 4000;

    /**
     * A choice and its grounds.
     *
     * @param assessments those of the candidates whose load is known
     */
    public record Decision(Candidate chosen, String reason, List<Assessment> assessments) {}

    private record Move(Candidate to, String reason, boolean detour) {}

    /** Has only the lanes with a choice to make. It is ordered so that random numbers are drawn in a fixed order. */
    private final Map<Lane, Choice> choices = new TreeMap<>(Lane.ORDER);

    private final LocalNode self;
    private final LoadTable loads;
    private final Assessor assessor;
    private final RandomGenerator random;
    private final Journal journal;
    private RoutingTable table = RoutingTable.EMPTY;
    private RouterConfig.@Nullable Load rebasedUnder;
    private Map<Lane, Double> flowsPermille = Map.of();
    private long settledMs = Long.MIN_VALUE;

    /** Whether every flow is on its shortest path, with no move pending and none in use. */
    private boolean atRest = true;

    public NextHopSelector(
            LocalNode self, LoadTable loads, Neighborhood neighborhood, RandomGenerator random, Journal journal) {
        this.self = self;
        this.loads = loads;
        this.assessor = new Assessor(loads, neighborhood, self);
        this.random = random;
        this.journal = journal;
    }

    /**
     * Adopts a new routing table. A next hop that is no longer a candidate is given up at once. Returns whether any
     * was.
     */
    public boolean rebase(RoutingTable next) {
        RoutingTable earlier = table;
        table = next;
        boolean moved = choices.keySet().removeIf(lane -> !isChoice(lane.candidatesIn(table)));
        boolean alike = atRest && settings().equals(rebasedUnder);
        rebasedUnder = settings();
        for (Map.Entry<Address, List<Candidate>> entry : table.candidates().entrySet()) {
            List<Candidate> candidates = entry.getValue();
            if (isChoice(candidates)
                    && !(alike && candidates.equals(earlier.candidates().get(entry.getKey())))) {
                moved |= rebase(Prefix.host(entry.getKey()), false, candidates);
            }
        }
        for (Map.Entry<Prefix, List<Candidate>> entry : table.shared().entrySet()) {
            moved |= isChoice(entry.getValue()) && rebase(entry.getKey(), true, entry.getValue());
        }
        return moved;
    }

    private boolean rebase(Prefix destination, boolean shared, List<Candidate> candidates) {
        boolean moved = false;
        for (TrafficClass traffic : TrafficClass.values()) {
            Lane lane = new Lane(destination, shared, traffic);
            boolean inUse = flowsPermille.containsKey(lane);
            moved |= choices.computeIfAbsent(lane, unused -> new Choice(traffic, candidates.get(0)))
                    .rebase(inUse ? candidates : eligible(lane), inUse);
        }
        return moved;
    }

    /**
     * The candidates that load may move a flow to: those within the cost margin. A dearer candidate may keep a flow
     * that it already carries, but gets no new one.
     */
    private List<Candidate> eligible(Lane lane) {
        List<Candidate> candidates = lane.candidatesIn(table);
        long dearest = candidates.get(0).cost() + self.inHops(settings().costMargin());
        return candidates.stream()
                .takeWhile(candidate -> candidate.cost() <= dearest)
                .toList();
    }

    private RouterConfig.Load settings() {
        return self.config().load();
    }

    /**
     * Whether load has a choice among these candidates. It has none if the shortest path is a single hop, since a
     * detour to a neighbour would add a transmission and avoid nothing.
     */
    private boolean isChoice(List<Candidate> candidates) {
        return settings().enabled()
                && candidates.size() > 1
                && candidates.get(0).hops() > 1;
    }

    /** Weighs every choice against the latest figures. Returns whether any next hop changed. */
    public boolean reconsider(long nowMs) {
        flowsPermille = loads.flowsByLane(table);
        atRest &= flowsPermille.isEmpty();
        // Most of the time, in most of a mesh, no neighbour is clearly busier than another.
        if (atRest
                && settings().rule() == LoadRule.DAMPED
                && loads.areNeighborsAlike(settings().trafficMarginPermille())) {
            return false;
        }
        atRest = flowsPermille.isEmpty();
        boolean changed = false;
        for (Map.Entry<Lane, Choice> entry : choices.entrySet()) {
            Choice choice = entry.getValue();
            changed |= reconsider(entry.getKey(), choice, nowMs);
            atRest = atRest
                    && choice.moveDueMs().isEmpty()
                    && choice.detourReason() == null
                    && choice.current()
                            .equals(entry.getKey().candidatesIn(table).get(0));
        }
        return changed;
    }

    private boolean reconsider(Lane lane, Choice choice, long nowMs) {
        Candidate current = choice.current();
        Move move = wantedMove(lane, choice);
        if (move == null) {
            choice.settle();
            return false;
        }
        boolean inUse = flowsPermille.containsKey(lane);
        boolean damped = settings().rule() == LoadRule.DAMPED;
        if (damped && (!choice.isMoveDue(random, nowMs) || (inUse && nowMs < settledMs))) {
            return false;
        }
        choice.move(move.to(), move.detour() ? move.reason() : null, inUse, nowMs);
        if (inUse) {
            settledMs = nowMs + SETTLING_MS;
        }
        journal.report(
                lane.traffic() == TrafficClass.TCP ? Counter.TCP_MOVES : Counter.UDP_MOVES,
                new Event.NextHopMoved(
                        lane.traffic(),
                        lane.nodeIn(table),
                        current.link(),
                        move.to().link(),
                        move.reason(),
                        inUse));
        return true;
    }

    /**
     * The move that the current figures call for, or null. A candidate that reports no load counts as neither idle nor
     * busy, so load moves a route only between two candidates that both report theirs.
     */
    private @Nullable Move wantedMove(Lane lane, Choice choice) {
        Candidate current = choice.current();
        Candidate shortest = lane.candidatesIn(table).get(0);
        List<Assessment> assessments = assess(lane, current);
        Assessment here = find(assessments, current);
        Preference preference = new Preference(lane.traffic(), settings().trafficMarginPermille());
        List<Candidate> eligible = eligible(lane);
        if (here != null && settings().rule() == LoadRule.PAPER) {
            Candidate to =
                    Collections.min(assessments, preference.lowestFigureFirst()).candidate();
            return to.equals(current) ? null : new Move(to, "the lowest figure", !to.equals(shortest));
        }
        if (here != null) {
            Optional<Assessment> better = assessments.stream()
                    .filter(other -> eligible.contains(other.candidate()))
                    .filter(other -> preference.isClearlyBetter(
                            other, here, choice.moveDueMs().isPresent()))
                    .min(preference.bestFirst());
            if (better.isPresent()) {
                Candidate to = better.get().candidate();
                return new Move(to, preference.advantage(better.get(), here), !to.equals(shortest));
            }
        }
        boolean worthReturning = !flowsPermille.containsKey(lane) || !eligible.contains(current);
        Assessment home = find(assessments, shortest);
        if (current.equals(shortest) || !worthReturning) {
            return null;
        }
        if (here == null || home == null) {
            return new Move(shortest, "the shortest path, with no load to compare", false);
        }
        return preference.isNoWorse(home, here) ? new Move(shortest, "the shortest path is no busier", false) : null;
    }

    private List<Assessment> assess(Lane lane, Candidate current) {
        List<Assessment> assessments = new ArrayList<>();
        for (Candidate candidate : lane.candidatesIn(table)) {
            Assessment assessment = assessor.assess(candidate, current, flowsPermille.getOrDefault(lane, 0.0));
            if (assessment != null) {
                assessments.add(assessment);
            }
        }
        return assessments;
    }

    private static @Nullable Assessment find(List<Assessment> assessments, Candidate candidate) {
        for (Assessment assessment : assessments) {
            if (assessment.candidate().equals(candidate)) {
                return assessment;
            }
        }
        return null;
    }

    /** The next hop of a flow towards a reachable node. */
    public Candidate chosen(Flow flow) {
        return chosen(Lane.toNode(flow.destination(), flow.traffic()));
    }

    /** The next hop of one protocol's packets for a reachable prefix. */
    public Candidate chosen(Prefix prefix, TrafficClass traffic) {
        return chosen(Lane.of(prefix, traffic, table));
    }

    private Candidate chosen(Lane lane) {
        Choice choice = choices.get(lane);
        return choice != null ? choice.current() : lane.candidatesIn(table).get(0);
    }

    /** The airtime that this node sends to each next hop on an interface. */
    public Map<Address, Double> sendsPermille(String interfaceName) {
        Map<Address, Double> sends = new TreeMap<>();
        flowsPermille.forEach((lane, permille) -> {
            if (!lane.candidatesIn(table).isEmpty()) {
                Candidate next = chosen(lane);
                if (next.link().interfaceName().equals(interfaceName)) {
                    sends.merge(next.neighbor(), permille, Double::sum);
                }
            }
        });
        return sends;
    }

    /** Why a flow towards a reachable node has the next hop that it has. */
    public Decision explain(Flow flow, long nowMs) {
        return explain(Lane.toNode(flow.destination(), flow.traffic()), nowMs);
    }

    /** Why one protocol's packets for a reachable prefix have the next hop that they have. */
    public Decision explain(Prefix prefix, TrafficClass traffic, long nowMs) {
        return explain(Lane.of(prefix, traffic, table), nowMs);
    }

    private Decision explain(Lane lane, long nowMs) {
        Candidate chosen = chosen(lane);
        Choice choice = choices.get(lane);
        String reason = choice == null ? whyNoChoice(lane) : whyChosen(lane, choice) + pendingMove(lane, choice, nowMs);
        return new Decision(chosen, reason, assess(lane, chosen));
    }

    private String whyNoChoice(Lane lane) {
        if (!settings().enabled()) {
            return "the shortest path, as load.enabled is false";
        }
        if (lane.candidatesIn(table).size() > 1) {
            return "the direct link";
        }
        return lane.shared() ? "the only candidate that leads to the same gateway" : "the only candidate";
    }

    private String whyChosen(Lane lane, Choice choice) {
        if (choice.detourReason() != null) {
            return "moved here for " + choice.detourReason();
        }
        if (!choice.current().equals(lane.candidatesIn(table).get(0))) {
            return "in use, and kept when another path became the shortest";
        }
        if (eligible(lane).size() == 1) {
            return "the only candidate within load.cost-margin";
        }
        if (loads.reportOn(choice.current().link()) == null) {
            return "the shortest path; this neighbor reports no load to compare";
        }
        return choice.moveDueMs().isPresent()
                ? "the shortest path"
                : "the shortest path; no other is clearly less busy";
    }

    private String pendingMove(Lane lane, Choice choice, long nowMs) {
        Move move = wantedMove(lane, choice);
        if (move == null || choice.moveDueMs().isEmpty()) {
            return "";
        }
        long seconds = Math.max(0, choice.moveDueMs().getAsLong() - nowMs + 999) / 1000;
        return "; moves to " + move.to().link().remote() + " in " + seconds + " s if this lasts: " + move.reason();
    }
}
