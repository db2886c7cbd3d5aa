package org.pdolsr.status.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.snapshot.LinkSnapshot;
import org.pdolsr.core.internal.snapshot.LoadSnapshot;
import org.pdolsr.core.internal.snapshot.NeighborSnapshot;
import org.pdolsr.core.internal.snapshot.NetworkSnapshot;
import org.pdolsr.core.internal.snapshot.NodeSnapshot;
import org.pdolsr.core.internal.snapshot.PriceSnapshot;
import org.pdolsr.core.internal.snapshot.RouteSnapshot;
import org.pdolsr.core.internal.snapshot.RouterSnapshot;
import org.pdolsr.core.internal.snapshot.SelfSnapshot;
import org.pdolsr.core.internal.snapshot.TopologySnapshot;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.neighborhood.RadioView;
import org.pdolsr.core.neighborhood.internal.Rate;
import org.pdolsr.core.topology.View;
import org.pdolsr.fib.FibStatus;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;
import org.pdolsr.status.Host;
import org.pdolsr.status.Reports;

/** Makes the reports on a node's tables from a snapshot. The rows of each address family follow one another. */
record Reporter(NodeSnapshot node, Host host) {
    Reports.Neighbors neighbors() {
        SelfSnapshot first = node.first().self();
        return new Reports.Neighbors(
                first.mainAddress().toString(),
                node.rows(router -> List.of(router.self().mainAddress().toString())),
                first.config().dialect().toString(),
                node.rows(RouterSnapshot::neighbors).stream()
                        .map(Reporter::neighbor)
                        .toList());
    }

    static Reports.Neighbor neighbor(NeighborSnapshot neighbor) {
        LinkSnapshot link = neighbor.link();
        PriceSnapshot price = link.price();
        Rate rate = price.rate();
        String linkState = switch (link.type()) {
            case SYM_LINK -> "symmetric";
            case ASYM_LINK -> "asymmetric";
            case LOST_LINK -> "lost";
            case UNSPEC_LINK -> "pending";
        };
        return new Reports.Neighbor(
                link.id().remote().toString(),
                link.neighbor().toString(),
                link.id().interfaceName(),
                linkState,
                Figures.share(link.quality().lq()),
                Figures.share(link.quality().nlq()),
                Figures.costIfAny(link.cost()),
                link.willingness(),
                link.mpr(),
                link.mprSelector(),
                neighbor.twoHops().size(),
                Figures.loadIfAny(neighbor.load()),
                radio(neighbor.radio()),
                Figures.costIfAny(price.etx()),
                Figures.costIfAny(price.costInRoutes()),
                rate == null ? null : Figures.rounded(rate.mbps()),
                rate == null ? null : rate.source().toString(),
                price.roundTripMs() == null ? null : Figures.rounded(price.roundTripMs()),
                price.standing().toString(),
                price.broadcastOnly(),
                price.unanswered());
    }

    private static Reports.@Nullable RadioLink radio(@Nullable RadioView view) {
        if (view == null) {
            return null;
        }
        Integer bitrateKbps = view.reception().bitrateKbps();
        return new Reports.RadioLink(
                view.reception().signalDbm(),
                bitrateKbps == null ? null : bitrateKbps / 1000.0,
                view.transmitFailures(),
                view.stationPresent());
    }

    Reports.Routes routes() {
        return new Reports.Routes(node.rows(router -> router.routes().stream()
                .sorted(Comparator.comparing(RouteSnapshot::prefix))
                .map(route -> route(route, host.fib()))
                .toList()));
    }

    static Reports.Route route(RouteSnapshot route, FibStatus fib) {
        Prefix prefix = route.prefix();
        String note = fib.hostPrefixes().contains(prefix) ? "the host has its own route to this prefix" : null;
        Set<LinkId> spread = route.nextHops().tcpWeights().keySet();
        if (!spread.isEmpty() && fib.unspread().containsKey(prefix)) {
            note = "TCP takes only one of its next hops: " + fib.unspread().get(prefix);
        }
        if (fib.refusals().containsKey(prefix)) {
            note = "the kernel refused it: " + fib.refusals().get(prefix);
        }
        return new Reports.Route(
                prefix.toString(),
                route.owner().toString(),
                Figures.cost(route.shortest().cost()),
                route.shortest().hops(),
                Figures.nextHop(route.nextHops().plain()),
                Figures.nextHop(route.nextHops().tcp()),
                Figures.nextHop(route.nextHops().udp()),
                note,
                spread.isEmpty() ? null : spread.stream().map(Figures::nextHop).toList());
    }

    Reports.Mesh topology() {
        return new Reports.Mesh(
                node.rows(Reporter::links),
                node.rows(Reporter::aliases),
                node.rows(Reporter::networks),
                node.first().self().config().mode().kind().toString(),
                node.rows(Reporter::tree),
                node.rows(Reporter::clusters));
    }

    private static List<Reports.MeshLink> links(RouterSnapshot router) {
        return TopologySnapshot.sorted(
                        router.topology().advertised(), router.topology().learned())
                .stream()
                .map(edge -> new Reports.MeshLink(
                        edge.from().toString(),
                        edge.to().toString(),
                        Figures.share(edge.quality().lq()),
                        Figures.share(edge.quality().nlq()),
                        Figures.cost(edge.cost())))
                .toList();
    }

    private static List<Reports.Alias> aliases(RouterSnapshot router) {
        Map<Address, Address> nodes = new TreeMap<>();
        router.aliases().forEach(each -> nodes.put(each.alias(), each.mainAddress()));
        router.self().aliases().forEach(alias -> nodes.put(alias, router.self().mainAddress()));
        return nodes.entrySet().stream()
                .map(each -> new Reports.Alias(
                        each.getValue().toString(), each.getKey().toString()))
                .toList();
    }

    private static List<Reports.Network> networks(RouterSnapshot router) {
        Stream<NetworkSnapshot> own = router.self().config().announce().stream()
                .map(prefix -> new NetworkSnapshot(router.self().mainAddress(), prefix, Long.MAX_VALUE));
        return Stream.concat(router.networks().stream(), own)
                .sorted(Comparator.comparing(NetworkSnapshot::network).thenComparing(NetworkSnapshot::gateway))
                .map(each -> new Reports.Network(
                        each.gateway().toString(), each.network().toString()))
                .toList();
    }

    private static List<Reports.TreeLink> tree(RouterSnapshot router) {
        return router.view().tree().stream()
                .map(branch -> new Reports.TreeLink(
                        branch.previousHop().toString(), branch.node().toString(), Figures.cost(branch.cost())))
                .toList();
    }

    private static List<Reports.Cluster> clusters(RouterSnapshot router) {
        return router.view().clusters().stream()
                .sorted(Comparator.comparingInt(View.Cluster::distance))
                .map(cluster -> new Reports.Cluster(
                        Figures.names(cluster.members()),
                        Figures.cost(cluster.cost()),
                        cluster.hops(),
                        Figures.names(cluster.adjacent())))
                .toList();
    }

    /** All routers are given the same measurements, so the first one's figures stand for this node. */
    Reports.Loads loads() {
        LoadSnapshot first = node.first().load();
        List<Reports.MeasuredInterface> interfaces = new ArrayList<>();
        if (first.own() != null) {
            new TreeMap<>(host.loadSources()).forEach((name, method) -> {
                LoadSnapshot.Airtime airtime = first.interfaces().getOrDefault(name, LoadSnapshot.Airtime.IDLE);
                interfaces.add(new Reports.MeasuredInterface(
                        name,
                        method.source(),
                        Figures.percent(airtime.trafficPermille()),
                        Figures.percent(airtime.transmitPermille()),
                        method.notes()));
            });
        }
        return new Reports.Loads(
                interfaces.isEmpty() ? null : Figures.loadIfAny(first.own()),
                interfaces,
                node.rows(router -> new TreeMap<>(router.load().nodes())
                        .entrySet().stream()
                                .map(each ->
                                        new Reports.LoadedNode(each.getKey().toString(), Figures.load(each.getValue())))
                                .toList()));
    }

    Reports.Counters counters() {
        Map<String, Long> sums = new LinkedHashMap<>();
        for (RouterSnapshot router : node.routers()) {
            router.counters()
                    .forEach((counter, count) -> sums.merge(counter.name().toLowerCase(Locale.ROOT), count, Long::sum));
        }
        return new Reports.Counters(sums);
    }
}
