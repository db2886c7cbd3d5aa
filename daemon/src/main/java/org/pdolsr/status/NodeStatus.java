package org.pdolsr.status;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.pdolsr.core.Router;
import org.pdolsr.core.ondemand.OnDemand;
import org.pdolsr.core.ondemand.OnDemandConfig;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;

/** The reports of a whole node, which has a router for each address family. It must be used on their thread. */
public record NodeStatus(List<Router> routers, Optional<OnDemand> onDemand, Host host, long nowMs) {
    /** The node as an olsrd of one family would know it. A node that routes only one has no other view. */
    NodeStatus seenBy(Family family) {
        if (routers.size() == 1) {
            return this;
        }
        List<Router> its = routers.stream()
                .filter(router -> router.state().self().config().family() == family)
                .toList();
        return new NodeStatus(its, onDemand, host.seenBy(family), nowMs);
    }

    private <T> List<T> each(Function<Reporter, T> report) {
        return routers.stream()
                .map(router -> report.apply(new Reporter(router, host.fib(), host.loadSources(), nowMs)))
                .toList();
    }

    private static <T, R> List<R> joined(List<T> reports, Function<T, List<R>> rows) {
        return reports.stream().flatMap(report -> rows.apply(report).stream()).toList();
    }

    Reports.Neighbors neighbors() {
        List<Reports.Neighbors> all = each(Reporter::neighbors);
        return new Reports.Neighbors(
                all.get(0).mainAddress(),
                all.stream().map(Reports.Neighbors::mainAddress).toList(),
                all.get(0).metric(),
                joined(all, Reports.Neighbors::neighbors));
    }

    Reports.Routes routes() {
        return new Reports.Routes(joined(each(Reporter::routes), Reports.Routes::routes));
    }

    Reports.Mesh topology() {
        List<Reports.Mesh> all = each(Reporter::topology);
        return new Reports.Mesh(
                joined(all, Reports.Mesh::links),
                joined(all, Reports.Mesh::aliases),
                joined(all, Reports.Mesh::networks),
                all.get(0).mode(),
                joined(all, Reports.Mesh::tree),
                joined(all, Reports.Mesh::clusters));
    }

    Reports.Loads loads() {
        List<Reports.Loads> all = each(Reporter::loads);
        return new Reports.Loads(all.get(0).own(), all.get(0).interfaces(), joined(all, Reports.Loads::nodes));
    }

    Reports.Counters counters() {
        Map<String, Long> sums = new LinkedHashMap<>();
        each(Reporter::counters)
                .forEach(report -> report.counters().forEach((name, count) -> sums.merge(name, count, Long::sum)));
        return new Reports.Counters(sums);
    }

    private Reports.Explanation explain(Prefix destination) {
        Router router = routers.stream()
                .filter(each -> each.state().self().config().family()
                        == destination.network().family())
                .findFirst()
                .orElse(routers.get(0));
        return new Reporter(router, host.fib(), host.loadSources(), nowMs).explain(destination);
    }

    /** The report of the route that packets take: OLSR's if it has one that is narrow enough, or else the loops. */
    Object explainAny(Prefix destination) {
        Prefix searched = onDemand.map(sibling -> sibling.config().prefix())
                .filter(prefix -> prefix.contains(destination))
                .orElse(null);
        boolean byOlsr = searched == null
                || routers.stream()
                        .anyMatch(router -> router.state().self().owns(destination.network())
                                || destination
                                        .longestMatch(router.table().owners().keySet())
                                        .filter(route -> route.length() > searched.length())
                                        .isPresent());
        if (byOlsr) {
            return explain(destination);
        }
        Reports.Loops all = loops();
        String address = destination.network().toString();
        return new Reports.Loops(
                all.prefix(),
                all.protocol(),
                all.destinations().stream()
                        .filter(each -> each.address().equals(address))
                        .toList());
    }

    Reports.Loops loops() {
        if (onDemand.isEmpty()) {
            return new Reports.Loops(null, null, List.of());
        }
        OnDemandConfig config = onDemand.get().config();
        return new Reports.Loops(
                config.prefix().toString(),
                config.protocol().toString(),
                onDemand.get().destinations().stream()
                        .map(each -> new Reports.LoopDestination(
                                each.address().toString(),
                                each.state(),
                                each.queued(),
                                each.knownLinks(),
                                each.loops().stream().map(NodeStatus::loop).toList()))
                        .toList());
    }

    private static Reports.Loop loop(OnDemand.CachedLoop cached) {
        return new Reports.Loop(
                cached.active() ? "active" : cached.enabled() ? "enabled" : "disabled",
                cached.loop().nodes().stream().map(Address::toString).toList());
    }

    <R> List<R> olsrd(Function<OlsrdTables, List<R>> table) {
        return joined(routers, router -> table.apply(new OlsrdTables(router, nowMs)));
    }
}
