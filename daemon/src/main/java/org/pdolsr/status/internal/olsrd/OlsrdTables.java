package org.pdolsr.status.internal.olsrd;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.pdolsr.core.internal.snapshot.AliasSnapshot;
import org.pdolsr.core.internal.snapshot.LinkSnapshot;
import org.pdolsr.core.internal.snapshot.NeighborSnapshot;
import org.pdolsr.core.internal.snapshot.NodeSnapshot;
import org.pdolsr.core.internal.snapshot.RouteSnapshot;
import org.pdolsr.core.internal.snapshot.RouterSnapshot;
import org.pdolsr.core.internal.snapshot.SelfSnapshot;
import org.pdolsr.core.internal.snapshot.TopologySnapshot;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.topology.TopologySet;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/**
 * A router's state in the rows of olsrd's status plugins. Times are milliseconds left, and a perfect hop costs 1.
 */
record OlsrdTables(RouterSnapshot router, long nowMs) {
    /** What olsrd gives a link that routes cannot use. */
    static final double BROKEN_COST = 1 << 22;

    /**
     * The most validity that a row shows. Aliases and networks that are learned from a neighbour's view, in hybrid or
     * cluster mode, never expire, and are shown with this.
     */
    private static final long MAX_VALIDITY_MS = WireTime.LONGEST.durationMs();

    record Neighbor(
            String address,
            boolean symmetric,
            int willingness,
            boolean mpr,
            boolean selector,
            int links,
            List<String> twoHops) {}

    /** {@code multiplier} is that of {@code LinkQualityMult}. */
    record OwnLink(
            String local,
            String remote,
            String interfaceName,
            String status,
            boolean pending,
            Link.Times times,
            double multiplier,
            double cost,
            LinkQuality quality) {}

    record Route(Prefix destination, String gateway, int hops, double cost, String interfaceName) {}

    record Network(String gateway, Prefix network, long validityMs) {}

    /** Each alias with its validity. */
    record Aliases(String main, Map<String, Long> aliases) {}

    /** {@code pathCost} and {@code hops} are those from here to the link's advertiser. */
    record Edge(
            String from,
            String to,
            double cost,
            LinkQuality quality,
            double pathCost,
            int hops,
            TopologySet.Tuple tc) {}

    /** One table of all the node's routers. */
    static <R> List<R> rows(NodeSnapshot node, Function<OlsrdTables, List<R>> table) {
        return node.rows(router -> table.apply(new OlsrdTables(router, node.nowMs())));
    }

    private static double cost(long cost) {
        return (double) cost / Dialect.UNIT_COST;
    }

    private long left(long expiresMs) {
        return expiresMs <= nowMs ? 0 : Math.min(expiresMs, nowMs + MAX_VALIDITY_MS) - nowMs;
    }

    List<Neighbor> neighbors() {
        Map<Address, List<NeighborSnapshot>> byNode = router.neighbors().stream()
                .collect(Collectors.groupingBy(each -> each.link().neighbor(), TreeMap::new, Collectors.toList()));
        List<Neighbor> rows = new ArrayList<>();
        byNode.forEach((node, its) -> {
            List<LinkSnapshot> links = its.stream().map(NeighborSnapshot::link).toList();
            Set<Address> twoHops = new TreeSet<>();
            its.forEach(each -> twoHops.addAll(each.twoHops()));
            rows.add(new Neighbor(
                    node.toString(),
                    links.stream().anyMatch(LinkSnapshot::isSymmetric),
                    links.get(0).willingness(),
                    links.get(0).mpr(),
                    links.stream().anyMatch(LinkSnapshot::mprSelector),
                    links.size(),
                    twoHops.stream().map(Address::toString).toList()));
        });
        return rows;
    }

    List<OwnLink> links() {
        return router.links().stream()
                .map(link -> new OwnLink(
                        link.local().toString(),
                        link.id().remote().toString(),
                        link.id().interfaceName(),
                        switch (link.type()) {
                            case SYM_LINK -> "SYMMETRIC";
                            case ASYM_LINK -> "ASYMMETRIC";
                            case LOST_LINK -> "LOST";
                            case UNSPEC_LINK -> "HIDE";
                        },
                        link.type() == LinkType.UNSPEC_LINK,
                        link.times(),
                        1 / router.self().config().policy().costFactor(link.id(), link.neighbor()),
                        link.price().costInRoutes() == null
                                ? BROKEN_COST
                                : cost(link.price().costInRoutes()),
                        link.quality()))
                .toList();
    }

    List<Route> routes() {
        return router.routes().stream()
                .sorted(Comparator.comparing(RouteSnapshot::prefix))
                .map(route -> new Route(
                        route.prefix(),
                        route.shortest().link().remote().toString(),
                        route.shortest().hops(),
                        cost(route.shortest().cost()),
                        route.shortest().link().interfaceName()))
                .toList();
    }

    /** Our own networks come first, with a validity of 0. */
    List<Network> networks() {
        List<Network> rows = new ArrayList<>();
        SelfSnapshot self = router.self();
        self.config()
                .announce()
                .forEach(own -> rows.add(new Network(self.mainAddress().toString(), own, 0)));
        router.networks()
                .forEach(each ->
                        rows.add(new Network(each.gateway().toString(), each.network(), left(each.expiresMs()))));
        return rows;
    }

    List<Aliases> aliases() {
        Map<Address, Aliases> rows = new TreeMap<>();
        for (AliasSnapshot each : router.aliases()) {
            rows.computeIfAbsent(each.mainAddress(), main -> new Aliases(main.toString(), new TreeMap<>()))
                    .aliases()
                    .put(each.alias().toString(), left(each.expiresMs()));
        }
        return List.copyOf(rows.values());
    }

    /**
     * With link quality, routes use a link only if its reverse direction is known too. As olsrd does, the table then
     * lists only such links.
     */
    List<Edge> topology() {
        TopologySnapshot topology = router.topology();
        Set<TopologySnapshot.Edge> known = new TreeSet<>(TopologySnapshot.Edge.BY_ENDS);
        known.addAll(topology.best());
        known.addAll(topology.learned());
        boolean needsReverse = router.self().config().dialect().hasLinkQuality();
        List<TopologySnapshot.Edge> listed = topology.learned().stream()
                .filter(edge -> !needsReverse || known.contains(edge.reversed()))
                .toList();
        return TopologySnapshot.sorted(topology.best(), listed).stream()
                .map(this::edge)
                .toList();
    }

    private Edge edge(TopologySnapshot.Edge edge) {
        TopologySnapshot.Originator originator =
                requireNonNull(router.topology().originators().get(edge.from()));
        Candidate path = originator.path();
        double costWithoutPath = router.self().owns(edge.from()) ? 0 : BROKEN_COST;
        return new Edge(
                edge.from().toString(),
                edge.to().toString(),
                cost(edge.cost()),
                edge.quality(),
                path == null ? costWithoutPath : cost(path.cost()),
                path == null ? 0 : path.hops(),
                originator.tc());
    }
}
