package org.pdolsr.core.load;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.ExpiringMap;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.Quota;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.wire.ChannelLoad;
import org.pdolsr.core.wire.NodeLoad;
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

    public LoadTable(RouterConfig.Limits limits, Journal journal) {
        neighbors = new ExpiringMap<>(new Quota("neighbor loads", limits.neighbors(), "limits.neighbors", journal));
        nodes = new ExpiringMap<>(new Quota("node loads", limits.nodes(), "limits.nodes", journal));
    }

    public void measured(String interfaceName, LoadSample sample, long nowMs) {
        measured.computeIfAbsent(interfaceName, unused -> new InterfaceLoad()).add(sample, nowMs);
        double dataShare = Math.max(0, trafficPermille(interfaceName) - CONTROL_PERMILLE) / 1000.0;
        collisionShares.put(interfaceName, Math.min(MAX_COLLISION_SHARE, COLLISIONS_PER_AIRTIME * dataShare));
    }

    public void reported(LinkId link, ChannelLoad load, long expiresMs) {
        neighbors.put(link, load, expiresMs);
    }

    public void reported(Address node, NodeLoad load, long expiresMs) {
        nodes.put(node, load, expiresMs);
    }

    public void forget(String interfaceName) {
        measured.remove(interfaceName);
        collisionShares.remove(interfaceName);
        neighbors.removeIf((link, load) -> link.interfaceName().equals(interfaceName));
    }

    public void expire(long nowMs) {
        neighbors.expire(nowMs);
        nodes.expire(nowMs);
    }

    /** The latest report beside a HELLO on this link. olsrd sends none. */
    public @Nullable ChannelLoad reportOn(LinkId link) {
        return neighbors.get(link);
    }

    /** Whether all neighbours report the same sessions, and traffic that differs by less than this. */
    boolean areNeighborsAlike(int marginPermille) {
        IntSummaryStatistics traffic = new IntSummaryStatistics();
        Set<Integer> sessions = new HashSet<>();
        neighbors.forEach((link, report) -> {
            traffic.accept(report.node().trafficPermille());
            sessions.add(report.node().sessions());
        });
        return sessions.isEmpty() || (sessions.size() == 1 && traffic.getMax() - traffic.getMin() < marginPermille);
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
        if (load == null) {
            return 0;
        }
        double[] advertised = {load.transmitPermille()};
        neighbors.forEach((link, report) -> {
            if (link.interfaceName().equals(interfaceName)) {
                advertised[0] += report.transmitPermille();
            }
        });
        return figure(Math.max(load.detectedPermille(), advertised[0]));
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

    /** This node's load: its traffic over all interfaces, and its number of TCP sessions. */
    public NodeLoad own() {
        Set<Integer> tags = handledSessions();
        measured.values().forEach(load -> tags.addAll(load.overheardSessions()));
        List<ChannelLoad> reports = new ArrayList<>();
        neighbors.forEach((link, report) -> reports.add(report));
        reports.forEach(report -> tags.addAll(report.sessionTags()));
        // A neighbour's list of session tags may be cut short, but its count of sessions is not.
        int sessions = reports.stream().mapToInt(ChannelLoad::handledSessions).reduce(tags.size(), Math::max);
        return new NodeLoad(
                figure(measured.keySet().stream()
                        .mapToInt(this::trafficPermille)
                        .sum()),
                figure(sessions));
    }

    /**
     * The report to send beside a HELLO.
     *
     * @param sendsPermille the airtime that goes to each next hop on that interface
     */
    public ChannelLoad channelReport(String interfaceName, Map<Address, Double> sendsPermille) {
        Set<Integer> handled = handledSessions();
        List<ChannelLoad.Send> sends = sendsPermille.entrySet().stream()
                .map(send -> new ChannelLoad.Send(send.getKey(), figure(send.getValue())))
                .filter(send -> send.permille() > 0)
                .sorted(Comparator.comparingInt(ChannelLoad.Send::permille).reversed())
                .limit(ChannelLoad.MAX_SENDS)
                .toList();
        List<Integer> tags =
                handled.stream().limit(ChannelLoad.MAX_SESSION_TAGS).toList();
        return new ChannelLoad(own(), transmitPermille(interfaceName), figure(handled.size()), tags, sends);
    }

    /** The tags of the sessions that we handle, sorted so that nodes which cut their lists short keep the same. */
    private Set<Integer> handledSessions() {
        Set<Integer> tags = new TreeSet<>();
        measured.values().forEach(load -> tags.addAll(load.handledSessions()));
        return tags;
    }

    /** This node's flows, summed by the lane that they take. */
    Map<Lane, Double> flowsByLane(RoutingTable table) {
        Map<Lane, Double> flows = new HashMap<>();
        for (InterfaceLoad load : measured.values()) {
            load.flowsPermille()
                    .forEach((flow, permille) -> table.routeOf(flow.destination())
                            .ifPresent(prefix ->
                                    flows.merge(Lane.of(prefix, flow.traffic(), table), permille, Double::sum)));
        }
        return flows;
    }

    private static int figure(double value) {
        return (int) Math.min(Math.round(value), NodeLoad.MAX_FIGURE);
    }
}
