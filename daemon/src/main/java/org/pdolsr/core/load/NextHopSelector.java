package org.pdolsr.core.load;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LoadRule;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.routing.internal.Terrain;
import org.pdolsr.core.wire.internal.DeflectionNotice;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** Chooses, among each destination's candidates, the next hops for TCP and the one for UDP. */
public final class NextHopSelector {
    /** How long a move takes to show in the neighbours' figures. Until then no other flow in use may follow it. */
    private static final long SETTLING_MS = 4000;

    /** For each so many lanes, the idle ones are weighed one second more rarely. */
    private static final int LANES_PER_SECOND = 200;

    /** How often the weights of multipath routes are checked while the whole mesh is idle. */
    private static final int CALM_SECONDS = 5;

    /**
     * A choice and its grounds.
     *
     * @param assessments those of the candidates whose load is known
     */
    public record Decision(Candidate chosen, String reason, List<Assessment> assessments) {}

    /**
     * Has the lanes that are in use or have a choice to make. It is ordered so that random numbers are drawn in a fixed
     * order.
     */
    private final Map<Lane, Choice> choices = new TreeMap<>(Lane.ORDER);

    private final Pledges pledges = new Pledges();
    private final LocalNode self;
    private final LoadTable loads;
    private final Neighborhood neighborhood;
    private final Deflections deflections;
    private final Spreader spreader;
    private final RandomGenerator random;
    private final Journal journal;
    private Terrain terrain = Terrain.UNKNOWN;
    private Candidates candidates;
    private Assessor assessor;
    private Map<Lane, Usage> usages = Map.of();
    private long settledMs = Long.MIN_VALUE;
    private long turns;

    /** Whether every flow is on its shortest path, with no move pending and none in use. */
    private boolean atRest = true;

    /** Whether some lane may have gained a candidate since the lanes were last weighed. */
    private boolean opened;

    public NextHopSelector(
            LocalNode self, LoadTable loads, Neighborhood neighborhood, RandomGenerator random, Journal journal) {
        this.self = self;
        this.loads = loads;
        this.neighborhood = neighborhood;
        this.random = random;
        this.journal = journal;
        deflections = new Deflections(self, neighborhood, pledges);
        spreader = new Spreader(self, loads, neighborhood);
        candidates = new Candidates(RoutingTable.EMPTY, terrain, self, neighborhood);
        assessor = freshAssessor();
    }

    private Assessor freshAssessor() {
        return new Assessor(loads, neighborhood, self, candidates, new Ways(candidates, loads));
    }

    private RouterConfig.Load settings() {
        return self.config().load();
    }

    private RoutingTable table() {
        return candidates.table();
    }

    private Usage usage(Lane lane) {
        return usages.getOrDefault(lane, Usage.IDLE);
    }

    /** Takes the graph in which the tables that follow were found. */
    public void surveyed(Terrain next) {
        terrain = next;
    }

    /**
     * Adopts a new routing table. A next hop that is no longer a candidate is given up at once. Returns whether any
     * was.
     */
    public boolean rebase(RoutingTable next) {
        Candidates earlier = candidates;
        candidates = new Candidates(next, terrain, self, neighborhood);
        assessor = freshAssessor();
        pledges.review(candidates);
        boolean alike = atRest && candidates.isDerivedLike(earlier);
        boolean moved = false;
        for (Iterator<Map.Entry<Lane, Choice>> each = choices.entrySet().iterator(); each.hasNext(); ) {
            Map.Entry<Lane, Choice> entry = each.next();
            Lane lane = entry.getKey();
            List<Candidate> inTable = lane.candidatesIn(next);
            if (inTable.isEmpty()
                    || !(candidates.mayOfferChoice(inTable)
                            || (settings().enabled() && usage(lane).isInUse()))) {
                each.remove();
                forget(lane);
                moved = true;
            } else if (!(alike && inTable.equals(lane.candidatesIn(earlier.table())))) {
                moved |= rebase(lane, entry.getValue());
            }
        }
        next.candidates().forEach((node, inTable) -> {
            if (candidates.mayOfferChoice(inTable)
                    && !(alike && inTable.equals(earlier.table().candidates().get(node)))) {
                open(Prefix.host(node), false, inTable);
            }
        });
        next.shared().forEach((prefix, inTable) -> {
            if (candidates.mayOfferChoice(inTable)) {
                open(prefix, true, inTable);
            }
        });
        return moved;
    }

    private void open(Prefix destination, boolean shared, List<Candidate> inTable) {
        for (TrafficClass traffic : TrafficClass.values()) {
            choices.computeIfAbsent(
                    new Lane(destination, shared, traffic), unused -> new Choice(traffic, inTable.get(0)));
        }
        opened = true;
    }

    private void forget(Lane lane) {
        spreader.forget(lane);
        deflections.withdraw(lane);
    }

    private boolean rebase(Lane lane, Choice choice) {
        List<Candidate> allowed = allowed(lane);
        boolean moved = choice.rebase(allowed, usage(lane).isInUse());
        return spreader.retain(lane, allowed, choice.current()) || moved;
    }

    /** The next hops that a lane could use at this moment, shortest first. */
    private List<Candidate> allowed(Lane lane) {
        List<Candidate> ordinary = pledges.allowed(lane, candidates);
        if (leadsAmongMovingNodes(ordinary.get(0))) {
            return ordinary.subList(0, 1);
        }
        Candidate granted =
                !usage(lane).isInUse() ? null : deflections.granted(lane, ordinary, candidates, assessor.ways());
        if (granted == null) {
            return ordinary;
        }
        List<Candidate> all = new ArrayList<>(ordinary);
        all.add(granted);
        return all;
    }

    /** Other next hops than the shortest are free of loops only while nodes agree, which moving ones never quite do. */
    private boolean leadsAmongMovingNodes(Candidate shortest) {
        return self.isMoving(shortest.link().interfaceName());
    }

    private boolean isDeflected(Lane lane, Candidate next) {
        return candidates.of(lane).stream().noneMatch(each -> each.link().equals(next.link()));
    }

    /** Takes a neighbour's requests and pledges. Returns whether any next hop changed. */
    public boolean noticeArrived(Link link, DeflectionNotice notice, long expiresMs) {
        deflections.pledged(link, notice.pledges(), expiresMs);
        boolean moved = false;
        for (DeflectionNotice.Request request : notice.requests()) {
            Lane lane = Lane.of(request.wanted()).orElse(null);
            if (lane != null && self.owns(request.neighbor()) && mayPledge(lane, link.neighbor())) {
                pledges.requested(lane, request.wanted().bound(), candidates, expiresMs);
                Choice choice = choices.get(lane);
                moved |= choice != null && rebase(lane, choice);
            }
        }
        return leaveVoidDeflections() || moved;
    }

    private boolean mayPledge(Lane lane, Address requester) {
        Choice choice = choices.get(lane);
        return deflections.areOn()
                && !deflections.outranks(lane, requester)
                && (choice == null || !isDeflected(lane, choice.current()));
    }

    private boolean leaveVoidDeflections() {
        boolean moved = false;
        for (Lane lane : deflections.lanes()) {
            Choice choice = choices.get(lane);
            moved |= choice != null && rebase(lane, choice);
        }
        return moved;
    }

    /** The requests and pledges for a HELLO that is being sent, in a message that is valid for this long. */
    public DeflectionNotice announce(long validityMs, long nowMs) {
        return deflections.announce(validityMs, nowMs);
    }

    /** Whether a request or a pledge is new since the last {@link #newsTaken}, so that a HELLO should be sent. */
    public boolean hasNews() {
        return deflections.news || pledges.news;
    }

    public void newsTaken() {
        deflections.news = false;
        pledges.news = false;
    }

    /** Weighs every choice against the latest figures. Returns whether any next hop changed. */
    public boolean reconsider(long nowMs) {
        usages = loads.usageByLane(table());
        deflections.expire(nowMs);
        pledges.expire(nowMs);
        turns++;
        // Most of the time, in most of a mesh, no relay is clearly busier than another.
        boolean calm = atRest
                && usages.isEmpty()
                && settings().rule() == LoadRule.DAMPED
                && loads.areAllBelow(settings().trafficMarginPermille());
        boolean idleToo = turns % (1 + choices.size() / LANES_PER_SECOND) == 0;
        if (calm && (turns % CALM_SECONDS != 0 || !spreader.hasLanes()) && !opened) {
            return false;
        }
        opened = false;
        assessor = freshAssessor();
        boolean changed = leaveVoidDeflections();
        if (settings().enabled()) {
            usages.keySet()
                    .forEach(lane -> choices.computeIfAbsent(lane, unused -> new Choice(lane.traffic(), chosen(lane))));
        }
        atRest = usages.isEmpty();
        for (Map.Entry<Lane, Choice> entry : choices.entrySet()) {
            Lane lane = entry.getKey();
            Choice choice = entry.getValue();
            if (calm || idleToo || usage(lane).isInUse()) {
                changed |= !calm && reconsider(lane, choice, nowMs);
                changed |= respread(lane, choice, nowMs);
            }
            atRest = atRest && choice.isAtRestOn(lane.candidatesIn(table()).get(0));
        }
        return changed;
    }

    private boolean respread(Lane lane, Choice choice, long nowMs) {
        if (lane.traffic() != TrafficClass.TCP
                || !settings().multipath()
                || deflections.lanes().contains(lane)) {
            return spreader.forget(lane);
        }
        return spreader.revise(
                lane, lane.nodeIn(table()), choice.current(), allowed(lane), usage(lane), assessor, nowMs);
    }

    private boolean reconsider(Lane lane, Choice choice, long nowMs) {
        Candidate current = choice.current();
        Usage usage = usage(lane);
        Comparison.Move move = compare(lane, choice).wantedMove();
        boolean permitted = seekPledge(lane, current, move == null ? current : move.to(), nowMs);
        if (move == null) {
            choice.settle();
            return false;
        }
        boolean damped = settings().rule() == LoadRule.DAMPED;
        if (damped
                && (!choice.isMoveDue(usage.permille(), random, nowMs)
                        || (usage.isInUse() && nowMs < settledMs)
                        || !permitted)) {
            return false;
        }
        choice.move(move.to(), move.detour() ? move.reason() : null, usage.isInUse(), nowMs);
        if (usage.isInUse()) {
            settledMs = nowMs + SETTLING_MS;
        }
        journal.report(
                lane.traffic() == TrafficClass.TCP ? Counter.TCP_MOVES : Counter.UDP_MOVES,
                new Event.NextHopMoved(
                        lane.traffic(),
                        lane.nodeIn(table()),
                        current.link(),
                        move.to().link(),
                        move.reason(),
                        usage.isInUse()));
        return true;
    }

    /** Keeps up the request for a deflection that is in use or wanted. Returns whether {@code wanted} may be used. */
    private boolean seekPledge(Lane lane, Candidate current, Candidate wanted, long nowMs) {
        Candidate via = isDeflected(lane, current) ? current : wanted;
        if (!isDeflected(lane, via)) {
            deflections.withdraw(lane);
            return true;
        }
        boolean granted = allowed(lane).contains(via);
        deflections.request(lane, via, lane.candidatesIn(table()).get(0).cost(), granted, nowMs);
        return granted;
    }

    /** What a lane could move to. A lane that is spread moves only within the channel of its next hop. */
    private Comparison compare(Lane lane, Choice choice) {
        Candidate current = choice.current();
        Usage usage = usage(lane);
        Address end = lane.nodeIn(table());
        List<Candidate> options = new ArrayList<>(allowed(lane));
        boolean spread = !spreader.weights(lane).isEmpty();
        if (spread) {
            options.removeIf(option -> !option.equals(current) && spreader.areSeparate(current.link(), option.link()));
        }
        Candidate shortest = options.get(0);
        Assessor.Own own = new Assessor.Own(
                current, spread ? usage.permilleOn(current.link().interfaceName()) : usage.permille());
        Comparison comparison = new Comparison(
                self, candidates, lane, choice, usage.permille(), shortest, assessor.assess(end, options, own));
        if (spread
                || leadsAmongMovingNodes(shortest)
                || !usage.isInUse()
                || isDeflected(lane, current)
                || !comparison.isWorthADetour()) {
            return comparison;
        }
        options.addAll(deflections.prospects(lane, options, candidates, assessor.ways()));
        return new Comparison(
                self, candidates, lane, choice, usage.permille(), shortest, assessor.assess(end, options, own));
    }

    /**
     * The traffic at the busiest node of the way to a gateway, the gateway included. It is empty if the next hop
     * reports no load.
     */
    public OptionalInt bottleneckPermille(Candidate via, Address gateway) {
        if (!settings().enabled() || settings().rule() != LoadRule.DAMPED) {
            return OptionalInt.empty();
        }
        int gatewayPermille = Optional.ofNullable(via.hops() > 1 ? loads.reportOf(gateway) : null)
                .map(load -> load.channels().busiest().trafficPermille())
                .orElse(0);
        return assessor.assess(gateway, List.of(via), new Assessor.Own(via, 0)).stream()
                .mapToInt(path -> Math.max(gatewayPermille, path.bottleneck().otherTrafficPermille()))
                .findFirst();
    }

    /** The next hop of a flow towards a reachable node. */
    public Candidate chosen(Flow flow) {
        return chosen(Lane.toNode(flow.destination(), flow.traffic()));
    }

    /** The next hop of one protocol's packets for a reachable prefix. */
    public Candidate chosen(Prefix prefix, TrafficClass traffic) {
        return chosen(Lane.of(prefix, traffic, table()));
    }

    private Candidate chosen(Lane lane) {
        Choice choice = choices.get(lane);
        return choice != null ? choice.current() : lane.candidatesIn(table()).get(0);
    }

    /** The next hops of TCP towards a reachable node, with their weights. It is empty if there is only one. */
    public SortedMap<LinkId, Integer> tcpWeights(Address node) {
        return spreader.weights(Lane.toNode(node, TrafficClass.TCP));
    }

    /** The same for a reachable prefix. */
    public SortedMap<LinkId, Integer> tcpWeights(Prefix prefix) {
        return spreader.weights(Lane.of(prefix, TrafficClass.TCP, table()));
    }

    /** The airtime that this node sends to each next hop on an interface. */
    public Map<Address, Double> sendsPermille(String interfaceName) {
        Map<Address, Double> sends = new TreeMap<>();
        usages.forEach((lane, usage) -> {
            List<Candidate> taken = taken(lane).stream()
                    .filter(next -> next.link().interfaceName().equals(interfaceName))
                    .toList();
            taken.forEach(
                    next -> sends.merge(next.neighbor(), usage.permilleOn(interfaceName) / taken.size(), Double::sum));
        });
        return sends;
    }

    /** All next hops of one protocol's packets for a reachable prefix. */
    public List<Candidate> taken(Prefix prefix, TrafficClass traffic) {
        return taken(Lane.of(prefix, traffic, table()));
    }

    private List<Candidate> taken(Lane lane) {
        Map<LinkId, Integer> weights = spreader.weights(lane);
        if (weights.isEmpty()) {
            return lane.candidatesIn(table()).isEmpty() ? List.of() : List.of(chosen(lane));
        }
        return candidates.of(lane).stream()
                .filter(each -> weights.containsKey(each.link()))
                .toList();
    }

    /** Why a flow towards a reachable node has the next hop that it has. */
    public Decision explain(Flow flow, long nowMs) {
        return explain(Lane.toNode(flow.destination(), flow.traffic()), nowMs);
    }

    /** Why one protocol's packets for a reachable prefix have the next hop that they have. */
    public Decision explain(Prefix prefix, TrafficClass traffic, long nowMs) {
        return explain(Lane.of(prefix, traffic, table()), nowMs);
    }

    private Decision explain(Lane lane, long nowMs) {
        Candidate chosen = chosen(lane);
        Choice choice = choices.get(lane);
        List<Candidate> shown = new ArrayList<>(lane.candidatesIn(table()));
        allowed(lane).stream().filter(each -> !shown.contains(each)).forEach(shown::add);
        Assessor.Own own = new Assessor.Own(chosen, usage(lane).permille());
        List<Assessment> assessments = freshAssessor().assess(lane.nodeIn(table()), shown, own);
        if (!spreader.weights(lane).isEmpty()) {
            return new Decision(chosen, "one of several paths that share no channel", assessments);
        }
        boolean hasChoice = choice != null
                && (allowed(lane).size() > 1 || choice.moveDueMs().isPresent());
        return new Decision(
                chosen,
                choice != null && hasChoice ? compare(lane, choice).describe(nowMs) : whyNoChoice(lane),
                assessments);
    }

    private String whyNoChoice(Lane lane) {
        if (!settings().enabled()) {
            return "the shortest path, as load.enabled is false";
        }
        if (candidates.of(lane).size() > 1) {
            return "the only candidate that keeps a pledge to a neighbor, which sends us its own packets";
        }
        if (lane.candidatesIn(table()).size() > 1) {
            return "the direct link";
        }
        return lane.shared() ? "the only candidate that leads to the same gateway" : "the only candidate";
    }
}
