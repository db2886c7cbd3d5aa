package org.pdolsr.core.load;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.ExpiringMap;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.Quota;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.wire.ChannelLoad;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.internal.ChannelUse;
import org.pdolsr.ip.Address;

/** This node's load, and what other nodes report of theirs. */
public final class LoadTable {
    /**
     * For how many HELLO or TC intervals a load message is valid. Load figures soon go out of date, however long the
     * HELLO or TC beside them stays valid.
     */
    public static final int VALIDITY_INTERVALS = 6;

    /** The airtime at which frames begin to collide and queue. The next constant is the most that 802.11 carries. */
    private static final double CALM_PERMILLE = 100;

    private static final double SATURATED_PERMILLE = 600;

    /**
     * A hidden node's frame destroys ours if they overlap at all, which happens for twice its share of the airtime.
     * Airtime that is estimated from counters leaves out retries and slow links, for which this allows as much again.
     */
    private static final double COLLISIONS_PER_AIRTIME = 4;

    private static final double MAX_COLLISION_SHARE = 0.5;

    /** The airtime of a mesh at rest. Its collisions are a lasting part of each link's loss. */
    private static final int CONTROL_PERMILLE = 20;

    private final Map<String, Double> collisionShares = new HashMap<>();
    private final Map<String, InterfaceLoad> measured = new TreeMap<>();
    private final ExpiringMap<LinkId, ChannelLoad> neighbors;
    private final ExpiringMap<Address, NodeLoad> nodes;
    private final Predicate<String> isCable;
    private final Supplier<Collection<Link>> links;

    /** The neighbours' reports by our interface. Null after a change, until it is next needed. */
    private @Nullable Map<String, List<ChannelLoad>> reportsByInterface;

    /** The traffic and sessions of all interfaces together. Null after a change, until it is next needed. */
    private @Nullable NodeLoad total;

    /** For a node whose channels need not be told apart. */
    public LoadTable(RouterConfig.Limits limits, Journal journal) {
        this(limits, journal, interfaceName -> false, List::of);
    }

    /** {@code isCable} says which interfaces are Ethernet segments, and {@code links} gives this node's links. */
    public LoadTable(
            RouterConfig.Limits limits, Journal journal, Predicate<String> isCable, Supplier<Collection<Link>> links) {
        this.isCable = isCable;
        this.links = links;
        neighbors = new ExpiringMap<>(new Quota("neighbor loads", limits.neighbors(), "limits.neighbors", journal));
        nodes = new ExpiringMap<>(new Quota("node loads", limits.nodes(), "limits.nodes", journal));
    }

    public void measured(String interfaceName, LoadSample sample, long nowMs) {
        measured.computeIfAbsent(interfaceName, unused -> new InterfaceLoad()).add(sample, nowMs);
        total = null;
        double dataShare = Math.max(0, trafficPermille(interfaceName) - CONTROL_PERMILLE) / 1000.0;
        collisionShares.put(interfaceName, Math.min(MAX_COLLISION_SHARE, COLLISIONS_PER_AIRTIME * dataShare));
    }

    public void reported(LinkId link, ChannelLoad load, long expiresMs) {
        reindexIf(neighbors.put(link, load, expiresMs));
    }

    public void reported(Address node, NodeLoad load, long expiresMs) {
        nodes.put(node, load, expiresMs);
    }

    public void forget(String interfaceName) {
        measured.remove(interfaceName);
        total = null;
        collisionShares.remove(interfaceName);
        reindexIf(neighbors.removeIf((link, load) -> link.interfaceName().equals(interfaceName)));
    }

    public void expire(long nowMs) {
        reindexIf(neighbors.expire(nowMs));
        nodes.expire(nowMs);
    }

    private void reindexIf(boolean changed) {
        if (changed) {
            reportsByInterface = null;
            total = null;
        }
    }

    /** The latest report beside a HELLO on this link. olsrd sends none. */
    public @Nullable ChannelLoad reportOn(LinkId link) {
        return neighbors.get(link);
    }

    /** The latest report beside a node's TCs. */
    @Nullable
    NodeLoad reportOf(Address node) {
        return nodes.get(node);
    }

    boolean isCable(String interfaceName) {
        return isCable.test(interfaceName);
    }

    /** Whether no node reports a TCP session, or this much traffic. */
    boolean areAllBelow(int trafficPermille) {
        boolean[] below = {true};
        Consumer<NodeLoad> check = load -> below[0] &= load.sessions() == 0 && load.trafficPermille() < trafficPermille;
        neighbors.forEach((link, report) -> check.accept(report.node()));
        nodes.forEach((node, load) -> check.accept(load));
        return below[0];
    }

    /** Visits the reports that came beside TCs. */
    public void forEachNode(BiConsumer<Address, NodeLoad> action) {
        nodes.forEach(action);
    }

    /** Whether any interface is being measured. A node that does not know its load must not claim to be idle. */
    public boolean isMeasured() {
        return !measured.isEmpty();
    }

    /** Whether this node has a load to tell others of. */
    public boolean isReported(RouterConfig.Load settings) {
        return settings.enabled() && isMeasured();
    }

    public int transmitPermille(String interfaceName) {
        InterfaceLoad load = measured.get(interfaceName);
        return load == null ? 0 : figure(load.transmitPermille());
    }

    /**
     * The airtime in use around one interface. A radio that cannot overhear other nodes' frames learns it from the
     * airtime that its neighbours report sending. One that can has already counted those frames, so the result is the
     * larger of the two figures, not their sum.
     */
    public int trafficPermille(String interfaceName) {
        InterfaceLoad load = measured.get(interfaceName);
        return load == null ? 0 : figure(Math.max(load.detectedPermille(), advertisedPermille(interfaceName, load)));
    }

    private double advertisedPermille(String interfaceName, InterfaceLoad load) {
        double permille = load.transmitPermille();
        for (ChannelLoad report : reportsOn(interfaceName)) {
            permille += report.transmitPermille();
        }
        return permille;
    }

    private List<ChannelLoad> reportsOn(String interfaceName) {
        if (reportsByInterface == null) {
            Map<String, List<ChannelLoad>> index = new HashMap<>();
            neighbors.forEach((link, report) -> index.computeIfAbsent(link.interfaceName(), unused -> new ArrayList<>())
                    .add(report));
            reportsByInterface = index;
        }
        return reportsByInterface.getOrDefault(interfaceName, List.of());
    }

    /** From 0 on a calm channel to 1 on a saturated one. */
    public double congestion(String interfaceName) {
        return Math.max(
                0,
                Math.min(1, (trafficPermille(interfaceName) - CALM_PERMILLE) / (SATURATED_PERMILLE - CALM_PERMILLE)));
    }

    /** The greatest share of broadcasts that the traffic around an interface may be destroying. */
    public double collisionShare(String interfaceName) {
        return collisionShares.getOrDefault(interfaceName, 0.0);
    }

    /** This node's load: its traffic over all interfaces, its number of TCP sessions, and both for each channel. */
    public NodeLoad own() {
        if (total == null) {
            total = sumOfInterfaces();
        }
        boolean resting = total.sessions() == 0 && total.trafficPermille() < CONTROL_PERMILLE;
        if (measured.isEmpty() || (measured.size() > 1 && resting)) {
            // At rest the channels are alike, and not worth their bytes.
            return total;
        }
        Map<String, ChannelUse> uses = new TreeMap<>();
        measured.keySet().forEach(name -> uses.put(name, useOf(name)));
        return new NodeLoad(total.trafficPermille(), total.sessions(), ChannelList.of(uses, links.get()));
    }

    private NodeLoad sumOfInterfaces() {
        int trafficPermille = 0;
        for (String interfaceName : measured.keySet()) {
            trafficPermille += trafficPermille(interfaceName);
        }
        List<ChannelLoad> reports = new ArrayList<>();
        neighbors.forEach((link, report) -> reports.add(report));
        return new NodeLoad(figure(trafficPermille), sessionsOf(measured.values(), reports));
    }

    private ChannelUse useOf(String interfaceName) {
        InterfaceLoad load = requireNonNull(measured.get(interfaceName));
        ChannelUse.Sensing sensing = isCable(interfaceName)
                ? ChannelUse.Sensing.CABLE
                : load.isSurveyed() ? ChannelUse.Sensing.SURVEY : ChannelUse.Sensing.COUNTERS;
        double foreignPermille = load.detectedPermille() - advertisedPermille(interfaceName, load);
        // The neighbours' reports lag, and leave out acknowledgements and beacons.
        boolean marked = sensing == ChannelUse.Sensing.SURVEY && foreignPermille >= CONTROL_PERMILLE;
        return new ChannelUse(
                trafficPermille(interfaceName),
                sessionsOf(List.of(load), reportsOn(interfaceName)),
                marked ? figure(foreignPermille) : 0,
                sensing);
    }

    private static int sessionsOf(Collection<InterfaceLoad> ours, List<ChannelLoad> reports) {
        Set<Integer> tags = new HashSet<>();
        for (InterfaceLoad load : ours) {
            tags.addAll(load.handledSessions());
            tags.addAll(load.overheardSessions());
        }
        // A neighbour's list of session tags may be cut short, but its count of sessions is not.
        int mostHandled = 0;
        for (ChannelLoad report : reports) {
            tags.addAll(report.sessionTags());
            mostHandled = Math.max(mostHandled, report.handledSessions());
        }
        return figure(Math.max(tags.size(), mostHandled));
    }

    /**
     * The report to send beside a HELLO.
     *
     * @param sendsPermille the airtime that goes to each next hop on that interface
     */
    public ChannelLoad channelReport(String interfaceName, Map<Address, Double> sendsPermille) {
        return channelReport(interfaceName, sendsPermille, own());
    }

    /** The same for a caller that has {@link #own} at hand, which takes a look at every interface. */
    public ChannelLoad channelReport(String interfaceName, Map<Address, Double> sendsPermille, NodeLoad own) {
        Set<Integer> handled = handledSessions(interfaceName);
        // Sorted, so that nodes which cut their lists short keep the same tags.
        List<Integer> tags = handled.isEmpty()
                ? List.of()
                : handled.stream().sorted().limit(ChannelLoad.MAX_SESSION_TAGS).toList();
        ChannelUse busiest = own.channels().busiest();
        ChannelUse here = measured.containsKey(interfaceName) ? useOf(interfaceName) : busiest;
        return new ChannelLoad(
                own,
                transmitPermille(interfaceName),
                figure(handled.size()),
                tags,
                sendsPermille.isEmpty() ? List.of() : heaviest(sendsPermille),
                ChannelList.isQuieter(here, busiest) ? here : busiest);
    }

    private static List<ChannelLoad.Send> heaviest(Map<Address, Double> sendsPermille) {
        return sendsPermille.entrySet().stream()
                .map(send -> new ChannelLoad.Send(send.getKey(), figure(send.getValue())))
                .filter(send -> send.permille() > 0)
                .sorted(Comparator.comparingInt(ChannelLoad.Send::permille).reversed())
                .limit(ChannelLoad.MAX_SENDS)
                .toList();
    }

    /** The tags of the sessions that we send, receive or relay on an interface. */
    Set<Integer> handledSessions(String interfaceName) {
        InterfaceLoad load = measured.get(interfaceName);
        return load == null ? Set.of() : load.handledSessions();
    }

    /** This node's flows, summed by the lane that they take. */
    Map<Lane, Usage> usageByLane(RoutingTable table) {
        Map<Lane, Usage> usages = new HashMap<>();
        measured.forEach((name, load) -> load.flowsPermille()
                .forEach((flow, permille) -> table.routeOf(flow.destination())
                        .ifPresent(prefix -> usages.computeIfAbsent(
                                        Lane.of(prefix, flow.traffic(), table), unused -> new Usage(new TreeMap<>()))
                                .permilleByInterface()
                                .merge(name, permille, Double::sum))));
        return usages;
    }

    private static int figure(double value) {
        return (int) Math.min(Math.round(value), NodeLoad.MAX_FIGURE);
    }
}
