package org.pdolsr.status.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.gateway.GatewayStatus;
import org.pdolsr.core.internal.snapshot.DestinationSnapshot;
import org.pdolsr.core.internal.snapshot.OnDemandSnapshot;
import org.pdolsr.core.load.Assessment;
import org.pdolsr.core.load.NextHopSelector;
import org.pdolsr.core.ondemand.OnDemand;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.fib.FibStatus;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;
import org.pdolsr.status.Reports;
import org.pdolsr.status.internal.http.StatusException;

/** Makes the reports on how packets reach a destination: {@code /v1/explain} and {@code /v1/loops}. */
final class Explainer {
    private Explainer() {}

    /**
     * Returns a {@link Reports.Explanation}, or {@link Reports.Loops} for a destination that is routed on demand. It
     * throws {@link StatusException} if packets would not take a route of the mesh.
     */
    static Record explain(Prefix destination, DestinationSnapshot way, FibStatus fib) {
        if (way instanceof DestinationSnapshot.Searched searched) {
            return loops(searched.onDemand(), destination.network()::equals);
        }
        if (way instanceof DestinationSnapshot.Local) {
            throw new StatusException(StatusException.NOT_FOUND, destination.network() + " is this node");
        }
        Optional<Prefix> host = destination.longestMatch(fib.hostPrefixes());
        if (way instanceof DestinationSnapshot.Routed routed
                && (host.isEmpty()
                        || host.get().length() <= routed.route().prefix().length())) {
            return explain(destination, routed, fib);
        }
        throw new StatusException(
                StatusException.NOT_FOUND,
                "no mesh route to " + destination
                        + host.map(own -> "; the host's own route to " + own + " applies")
                                .orElse(""));
    }

    private static Reports.Explanation explain(Prefix destination, DestinationSnapshot.Routed routed, FibStatus fib) {
        List<Reports.Option> options = routed.options().stream()
                .map(option -> new Reports.Option(
                        Figures.nextHop(option.candidate().link()),
                        Figures.cost(option.candidate().cost()),
                        option.candidate().hops(),
                        Figures.loadIfAny(option.load()),
                        otherTraffic(routed.tcp(), option.candidate()),
                        otherTraffic(routed.udp(), option.candidate()),
                        option.firstLink() == null ? null : Reporter.neighbor(option.firstLink()),
                        bottleneck(routed.tcp(), option.candidate()),
                        bottleneck(routed.udp(), option.candidate()),
                        routed.route()
                                .nextHops()
                                .tcpWeights()
                                .get(option.candidate().link())))
                .toList();
        GatewayStatus gateway = routed.gateway();
        return new Reports.Explanation(
                destination.toString(),
                Reporter.route(routed.route(), fib),
                options,
                verdict(routed.tcp()),
                verdict(routed.udp()),
                gateway == null ? null : gateway.isCertain(),
                gateway == null ? null : gateway.reason());
    }

    private static Optional<Assessment> assessment(NextHopSelector.Decision decision, Candidate candidate) {
        return decision.assessments().stream()
                .filter(assessment -> assessment.candidate().equals(candidate))
                .findFirst();
    }

    private static @Nullable Double otherTraffic(NextHopSelector.Decision decision, Candidate candidate) {
        return assessment(decision, candidate)
                .map(assessment -> Figures.percent(assessment.otherTrafficPermille()))
                .orElse(null);
    }

    private static Reports.@Nullable LoadedNode bottleneck(NextHopSelector.Decision decision, Candidate candidate) {
        return assessment(decision, candidate)
                .map(Assessment::bottleneck)
                .map(relay -> new Reports.LoadedNode(
                        relay.node().toString(),
                        new Reports.Load(Figures.percent(relay.otherTrafficPermille()), relay.otherSessions())))
                .orElse(null);
    }

    private static Reports.Verdict verdict(NextHopSelector.Decision decision) {
        List<String> relays = assessment(decision, decision.chosen()).stream()
                .flatMap(assessment -> assessment.relays().stream())
                .map(relay -> relay.node().toString())
                .toList();
        return new Reports.Verdict(Figures.nextHop(decision.chosen().link()), decision.reason(), relays);
    }

    static Reports.Loops loops(Optional<OnDemandSnapshot> onDemand) {
        return onDemand.map(all -> loops(all, address -> true))
                .orElseGet(() -> new Reports.Loops(null, null, List.of()));
    }

    private static Reports.Loops loops(OnDemandSnapshot onDemand, Predicate<Address> wanted) {
        return new Reports.Loops(
                onDemand.config().prefix().toString(),
                onDemand.config().protocol().toString(),
                onDemand.destinations().stream()
                        .filter(each -> wanted.test(each.address()))
                        .map(each -> new Reports.LoopDestination(
                                each.address().toString(),
                                each.state(),
                                each.queued(),
                                each.knownLinks(),
                                each.loops().stream().map(Explainer::loop).toList()))
                        .toList());
    }

    private static Reports.Loop loop(OnDemand.CachedLoop cached) {
        return new Reports.Loop(
                cached.active() ? "active" : cached.enabled() ? "enabled" : "disabled",
                Figures.names(cached.loop().nodes()));
    }
}
