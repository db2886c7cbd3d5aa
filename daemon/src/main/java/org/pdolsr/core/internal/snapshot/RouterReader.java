package org.pdolsr.core.internal.snapshot;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.Router;
import org.pdolsr.core.RouterState;
import org.pdolsr.core.internal.names.Claim;
import org.pdolsr.core.load.Assessment;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.load.NextHopSelector;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.internal.Standing;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.topology.AssociationSet;
import org.pdolsr.core.topology.InterfaceAssociationSet;
import org.pdolsr.core.wire.ChannelLoad;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.ViewEntry;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** Copies the parts of one router out of its live tables, on the router's thread. */
final class RouterReader {
    private final Router router;
    private final RouterState state;
    private final long nowMs;

    RouterReader(Router router, long nowMs) {
        this.router = router;
        this.nowMs = nowMs;
        state = router.state();
    }

    /** The qualities must be usable. */
    private int costOf(LinkQuality quality) {
        return state.self().metric().cost(quality);
    }

    SelfSnapshot self() {
        LocalNode self = state.self();
        RoutingTable table = router.table();
        return new SelfSnapshot(
                self.config(),
                self.mainAddress(),
                self.aliases(),
                table.candidates().size(),
                table.owners().size());
    }

    List<LinkSnapshot> links() {
        return state.neighborhood().links().stream().map(this::link).toList();
    }

    private LinkSnapshot link(Link link) {
        return new LinkSnapshot(
                link.id(),
                requireNonNull(state.self().find(link.id().interfaceName())).address(),
                link.neighbor(),
                link.type(),
                link.quality(),
                link.isUsable() ? link.cost() : null,
                price(link),
                link.willingness(),
                state.neighborhood().isMpr(link.neighbor()),
                link.isMprSelector(),
                link.times(nowMs));
    }

    private PriceSnapshot price(Link link) {
        OptionalDouble roundTripMs = link.health().roundTrip().smoothedMs();
        return new PriceSnapshot(
                link.isUsable() ? costOf(link.quality()) : null,
                link.isUsable() ? costInRoutes(link) : null,
                link.rate(),
                roundTripMs.isPresent() ? roundTripMs.getAsDouble() : null,
                link.standing(),
                link.isSymmetric()
                        && link.standing() == Standing.FAILED
                        && link.liveness().heardMs() > link.health().failedMs(),
                state.neighborhood().awaitsFirstAnswer(link, nowMs));
    }

    /** The cost of the one-hop path over a link. If the last calculation kept no such path, the present cost. */
    private long costInRoutes(Link link) {
        return router.table().candidates().getOrDefault(link.neighbor(), List.of()).stream()
                .filter(path -> path.hops() == 1 && path.link().equals(link.id()))
                .mapToLong(Candidate::cost)
                .findFirst()
                .orElseGet(link::cost);
    }

    List<NeighborSnapshot> neighbors() {
        return state.neighborhood().links().stream().map(this::neighbor).toList();
    }

    private NeighborSnapshot neighbor(Link link) {
        Set<Address> twoHops = new HashSet<>();
        link.forEachTwoHop(
                (address, twoHop) -> twoHops.add(state.topology().aliases().mainAddressOf(address)));
        return new NeighborSnapshot(link(link), Collections.unmodifiableSet(twoHops), loadOn(link.id()), link.radio());
    }

    private @Nullable NodeLoad loadOn(LinkId link) {
        ChannelLoad report = state.loads().reportOn(link);
        return report == null ? null : report.node();
    }

    List<RouteSnapshot> routes() {
        return router.table().owners().keySet().stream().map(this::route).toList();
    }

    private RouteSnapshot route(Prefix prefix) {
        RoutingTable table = router.table();
        return new RouteSnapshot(
                prefix,
                requireNonNull(table.owners().get(prefix)),
                table.candidatesFor(prefix).get(0),
                router.nextHopsFor(prefix));
    }

    TopologySnapshot topology() {
        Address self = state.self().mainAddress();
        List<TopologySnapshot.Edge> advertised = new ArrayList<>();
        state.neighborhood().advertisedSet().forEach((to, quality) -> advertised.add(edge(self, to, quality)));
        List<TopologySnapshot.Edge> best = new ArrayList<>();
        state.neighborhood().bestLinks().forEach((to, link) -> best.add(edge(self, to, link.advertised())));

        List<TopologySnapshot.Edge> learned = new ArrayList<>();
        Map<Address, TopologySnapshot.Originator> originators = new HashMap<>(Map.of(self, originator(self)));
        state.topology().links().forEach((from, to, quality) -> {
            learned.add(edge(from, to, quality));
            originators.computeIfAbsent(from, this::originator);
        });
        return new TopologySnapshot(
                List.copyOf(advertised),
                List.copyOf(best),
                Collections.unmodifiableList(learned),
                Collections.unmodifiableMap(originators));
    }

    private TopologySnapshot.Edge edge(Address from, Address to, LinkQuality quality) {
        return new TopologySnapshot.Edge(from, to, quality, costOf(quality));
    }

    private TopologySnapshot.Originator originator(Address node) {
        List<Candidate> paths = router.table().candidates().get(node);
        return new TopologySnapshot.Originator(
                state.topology().links().latestOf(node, nowMs), paths == null ? null : paths.get(0));
    }

    List<AliasSnapshot> aliases() {
        InterfaceAssociationSet aliases = state.topology().aliases();
        List<AliasSnapshot> copy = new ArrayList<>();
        aliases.forEach((alias, main) -> copy.add(new AliasSnapshot(alias, main, aliases.expiresMs(alias))));
        return Collections.unmodifiableList(copy);
    }

    List<Claim> names() {
        return router.names().claims();
    }

    List<NetworkSnapshot> networks() {
        AssociationSet networks = state.topology().networks();
        List<NetworkSnapshot> copy = new ArrayList<>();
        networks.forEach(
                each -> copy.add(new NetworkSnapshot(each.gateway(), each.network(), networks.expiresMs(each))));
        return Collections.unmodifiableList(copy);
    }

    ViewSnapshot view() {
        List<ViewEntry.Branch> tree = new ArrayList<>();
        router.view().forEachBranch((branch, costBefore) -> tree.add(branch));
        return new ViewSnapshot(
                Collections.unmodifiableList(tree), List.copyOf(router.view().clusters()));
    }

    LoadSnapshot load() {
        LoadTable loads = state.loads();
        Map<Address, NodeLoad> nodes = new HashMap<>();
        loads.forEachNode(nodes::put);
        // A report can stay valid for minutes after its node has become unreachable.
        nodes.keySet().retainAll(router.table().candidates().keySet());
        // A neighbour sends its load with its HELLOs too, and that report is fresher than the one with its TCs.
        for (Link link : state.neighborhood().links()) {
            NodeLoad fresher = loadOn(link.id());
            if (fresher != null) {
                nodes.put(link.neighbor(), fresher);
            }
        }
        if (!state.self().config().load().enabled()) {
            return new LoadSnapshot(null, Map.of(), Collections.unmodifiableMap(nodes));
        }
        Map<String, LoadSnapshot.Airtime> interfaces = state.self().interfaces().stream()
                .map(LocalInterface::name)
                .collect(Collectors.toUnmodifiableMap(
                        name -> name,
                        name -> new LoadSnapshot.Airtime(loads.trafficPermille(name), loads.transmitPermille(name))));
        return new LoadSnapshot(loads.own(), interfaces, Collections.unmodifiableMap(nodes));
    }

    Map<Counter, Long> counters() {
        return Collections.unmodifiableMap(state.journal().counts());
    }

    DestinationSnapshot destination(Prefix destination) {
        if (destination.equals(Prefix.host(destination.network()))
                && state.self().owns(destination.network())) {
            return new DestinationSnapshot.Local();
        }
        Prefix prefix =
                destination.longestMatch(router.table().owners().keySet()).orElse(null);
        if (prefix == null) {
            return new DestinationSnapshot.Unreachable();
        }
        NextHopSelector.Decision tcp = state.selector().explain(prefix, TrafficClass.TCP, nowMs);
        NextHopSelector.Decision udp = state.selector().explain(prefix, TrafficClass.UDP, nowMs);
        // Load routing adds further links to the same neighbours, and deflections, to the table's candidates.
        Stream<Candidate> assessed = Stream.of(tcp, udp)
                .flatMap(decision -> decision.assessments().stream())
                .map(Assessment::candidate);
        return new DestinationSnapshot.Routed(
                route(prefix),
                Stream.concat(router.table().candidatesFor(prefix).stream(), assessed)
                        .distinct()
                        .map(this::option)
                        .toList(),
                tcp,
                udp,
                router.gatewayOf(prefix, nowMs).orElse(null));
    }

    private DestinationSnapshot.Option option(Candidate candidate) {
        Link link = state.neighborhood().find(candidate.link());
        return new DestinationSnapshot.Option(
                candidate, loadOn(candidate.link()), link == null ? null : neighbor(link));
    }
}
