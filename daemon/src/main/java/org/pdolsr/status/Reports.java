package org.pdolsr.status;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.neighborhood.internal.Standing;

/** The JSON documents. Their component names are the field names, and so are a contract. */
public final class Reports {
    private Reports() {}

    /**
     * {@code /v1/neighbors}. There is a main address for each family, of which {@code mainAddress} is the first.
     */
    public record Neighbors(String mainAddress, List<String> mainAddresses, String metric, List<Neighbor> neighbors) {}

    /**
     * One link. The three costs are null while routes cannot use it, {@code load} if the neighbour reports none.
     * Release 0.1.0 gives nothing after {@code radio}.
     *
     * @param etx what its loss alone would cost
     * @param costInRoutes the cost that routes reckon with, which may lag {@code cost}
     * @param rateMbps null if the cost takes no account of a rate
     * @param rateSource setting, driver, measured or assumed
     * @param roundTripMs null until a probe has been answered
     * @param standing trusted, or why the link is the last resort: unproven, failed or damped
     * @param broadcastOnly whether it has failed although the neighbour is still heard
     * @param unanswered whether it ignores probes, on a node that no neighbour has ever answered
     */
    public record Neighbor(
            String address,
            String mainAddress,
            String interfaceName,
            String state,
            double linkQuality,
            double neighborLinkQuality,
            @Nullable Double cost,
            int willingness,
            boolean mpr,
            boolean mprSelector,
            int twoHopNeighbors,
            @Nullable Load load,
            @Nullable RadioLink radio,
            @Nullable Double etx,
            @Nullable Double costInRoutes,
            @Nullable Double rateMbps,
            @Nullable String rateSource,
            @Nullable Double roundTripMs,
            @Nullable String standing,
            boolean broadcastOnly,
            boolean unanswered) {
        /** A link as release 0.1.0 describes it. */
        public Neighbor(
                String address,
                String mainAddress,
                String interfaceName,
                String state,
                double linkQuality,
                double neighborLinkQuality,
                @Nullable Double cost,
                int willingness,
                boolean mpr,
                boolean mprSelector,
                int twoHopNeighbors,
                @Nullable Load load,
                @Nullable RadioLink radio) {
            this(
                    address,
                    mainAddress,
                    interfaceName,
                    state,
                    linkQuality,
                    neighborLinkQuality,
                    cost,
                    willingness,
                    mpr,
                    mprSelector,
                    twoHopNeighbors,
                    load,
                    radio,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    false,
                    false);
        }

        /** Whether the link has stopped answering. Its {@code state} may be symmetric all the same. */
        public boolean hasFailed() {
            return Standing.FAILED.toString().equals(standing);
        }
    }

    /** What the radio says of a link. {@code stationPresent} is false once the driver has removed the station. */
    public record RadioLink(
            @Nullable Integer signalDbm, @Nullable Double bitrateMbps, long transmitFailures, boolean stationPresent) {}

    /** PD-OLSR's two measures of a node's load: the airtime in use round it, and its TCP sessions. */
    public record Load(double trafficPercent, int sessions) {}

    /** {@code /v1/routes}. */
    public record Routes(List<Route> routes) {}

    /**
     * One prefix. {@code note} says why the kernel may not use the route.
     *
     * @param tcpSpread null, or the next hops over which TCP sessions are spread, of which {@code tcp} is one
     */
    public record Route(
            String destination,
            String node,
            double cost,
            int hops,
            NextHop nextHop,
            NextHop tcp,
            NextHop udp,
            @Nullable String note,
            @Nullable List<NextHop> tcpSpread) {
        /** A route with one next hop for TCP. */
        public Route(
                String destination,
                String node,
                double cost,
                int hops,
                NextHop nextHop,
                NextHop tcp,
                NextHop udp,
                @Nullable String note) {
            this(destination, node, cost, hops, nextHop, tcp, udp, note, null);
        }
    }

    /** A gateway and the interface that leads to it. */
    public record NextHop(String gateway, String interfaceName) {}

    /**
     * {@code /v1/topology}. {@code tree} is empty outside hybrid mode, and {@code clusters} outside cluster mode.
     */
    public record Mesh(
            List<MeshLink> links,
            List<Alias> aliases,
            List<Network> networks,
            String mode,
            List<TreeLink> tree,
            List<Cluster> clusters) {}

    /** The last link of our shortest path to a far node. */
    public record TreeLink(String from, String to, double cost) {}

    /** Nodes that are equally far, and the nodes just before them. */
    public record Cluster(List<String> members, double cost, int hops, List<String> adjacent) {}

    /** A link as {@code from} advertises it. */
    public record MeshLink(String from, String to, double linkQuality, double neighborLinkQuality, double cost) {}

    /** A further address of a node. */
    public record Alias(String node, String address) {}

    /** A prefix that a node announces. */
    public record Network(String node, String prefix) {}

    /** {@code /v1/load}. {@code own} is null while nothing is measured. */
    public record Loads(@Nullable Load own, List<MeasuredInterface> interfaces, List<LoadedNode> nodes) {}

    /**
     * The load on one interface. {@code source} is how it is measured, and {@code notes} say why no better source is
     * used.
     */
    public record MeasuredInterface(
            String name, String source, double trafficPercent, double transmitPercent, List<String> notes) {}

    /** Another node's latest report. */
    public record LoadedNode(String node, Load load) {}

    /**
     * {@code /v1/loops}, and {@code /v1/explain} for an address that is routed on demand. {@code prefix} and {@code
     * protocol} are null if on-demand routing is off.
     */
    public record Loops(@Nullable String prefix, @Nullable String protocol, List<LoopDestination> destinations) {}

    /** A node that is reached on demand. Further loops can be spliced from its {@code knownLinks}. */
    public record LoopDestination(String address, String state, int queuedPackets, int knownLinks, List<Loop> loops) {}

    /** A loop, from its source. */
    public record Loop(String state, List<String> nodes) {}

    /** {@code /v1/counters}. */
    public record Counters(Map<String, Long> counters) {}

    /**
     * {@code /v1/explain}. The last two are null unless several nodes announce the route's prefix.
     *
     * @param gatewayCertain whether the packets are known to reach the route's node, and not only inferred to
     */
    public record Explanation(
            String destination,
            Route route,
            List<Option> candidates,
            Verdict tcp,
            Verdict udp,
            @Nullable Boolean gatewayCertain,
            @Nullable String gatewayReason) {
        /** The explanation for a prefix that only one node announces. */
        public Explanation(String destination, Route route, List<Option> candidates, Verdict tcp, Verdict udp) {
            this(destination, route, candidates, tcp, udp, null, null);
        }
    }

    /**
     * A candidate next hop. The two percentages leave out this node's own flow of that protocol.
     *
     * @param firstLink null from release 0.1.0, and if the link has gone since the routes were calculated
     * @param tcpBottleneck the busiest relay of the path, with its load less our own TCP. Null if no load is known.
     * @param tcpWeight null unless TCP sessions are spread over this next hop and others
     */
    public record Option(
            NextHop nextHop,
            double cost,
            int hops,
            @Nullable Load load,
            @Nullable Double tcpTrafficPercent,
            @Nullable Double udpTrafficPercent,
            @Nullable Neighbor firstLink,
            @Nullable LoadedNode tcpBottleneck,
            @Nullable LoadedNode udpBottleneck,
            @Nullable Integer tcpWeight) {
        /** A candidate as release 0.1.0 describes it. */
        public Option(
                NextHop nextHop,
                double cost,
                int hops,
                @Nullable Load load,
                @Nullable Double tcpTrafficPercent,
                @Nullable Double udpTrafficPercent) {
            this(nextHop, cost, hops, load, tcpTrafficPercent, udpTrafficPercent, null, null, null, null);
        }
    }

    /**
     * One protocol's choice.
     *
     * @param relays those that the packets are expected to pass, as far as they report their load. Null from release
     *     0.1.0.
     */
    public record Verdict(
            NextHop nextHop, String reason, @Nullable List<String> relays) {
        /** A choice as release 0.1.0 describes it. */
        public Verdict(NextHop nextHop, String reason) {
            this(nextHop, reason, null);
        }
    }

    /** The body of every reply other than 200. */
    public record Problem(String error) {}
}
