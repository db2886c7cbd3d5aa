package org.pdolsr.fib;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.fib.internal.HostRoutes;
import org.pdolsr.fib.internal.Multipath;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelRoute;
import org.pdolsr.kernel.KernelRule;

/**
 * The routes and rules that should be in the kernel.
 *
 * @param spreads by their stand-ins, the multipath routes that take the place of some of {@code routes} if the kernel
 *     allows
 */
record Plan(Map<Slot, KernelRoute> routes, List<KernelRule> rules, Map<KernelRoute, Multipath.Spread> spreads) {
    static final Plan NOTHING = new Plan(Map.of(), List.of(), Map.of());

    static Plan of(TableLayout layout, Map<Prefix, NextHops> wanted, Surroundings around, HostRoutes host) {
        Planner planner = new Planner(layout, around, new Plan(new HashMap<>(), new ArrayList<>(), new HashMap<>()));
        boolean defaultsApart = layout.defaults().number() != layout.plain().number();
        Map<Prefix, NextHops> common = new HashMap<>(wanted);
        Prefix everything = Prefix.everything(layout.family());
        NextHops apart = defaultsApart ? common.remove(everything) : null;

        // If the host has more routes than HostRoutes keeps, not all the throw routes below can be made. Our network
        // routes then go into the main table, where the kernel's longest match ranks them among the host's.
        Map<Prefix, NextHops> networks = new HashMap<>();
        if (host.isCrowded()) {
            networks.putAll(common);
            networks.keySet().removeIf(prefix -> prefix.equals(Prefix.host(prefix.network())));
            common.keySet().removeAll(networks.keySet());
        }

        // A table that is consulted before main would hide the host's routes under any wider route of ours. A throw
        // route for each sends those packets on to main, where the longest prefix and then the metric decide.
        List<Prefix> shadowed = hostPrefixes(layout, host).stream()
                .filter(prefix -> prefix.longestMatch(common.keySet()).isPresent())
                .filter(prefix -> !(around.uplinkDead() && prefix.equals(everything)))
                .toList();

        // The tables are planned in the order in which packets consult them.
        planner.linkTable();
        layout.classes()
                .forEach((traffic, table) ->
                        planner.table(table, traffic.ipProtocol(), common, next -> next.of(traffic), shadowed));
        planner.table(layout.plain(), KernelRule.ANY, common, NextHops::plain, shadowed);
        planner.routes(layout.plain().needsRule() ? TableLayout.Table.MAIN : layout.plain(), networks, NextHops::plain);
        planner.lastResort(layout.plain());
        layout.classes().values().forEach(planner::lastResort);
        if (defaultsApart) {
            Map<Prefix, NextHops> only = apart == null ? Map.of() : Map.of(everything, apart);
            planner.table(layout.defaults(), KernelRule.ANY, only, NextHops::plain, List.of());
        }
        planner.plan().rules().sort(Comparator.comparingInt(KernelRule::priority));
        planner.plan().routes().values().removeIf(host::occupiesSlotOf);
        TableLayout.Table tcp = layout.classes().get(TrafficClass.TCP);
        if (tcp != null) {
            common.forEach((prefix, nextHops) -> planner.spread(tcp, prefix, nextHops.tcpWeights()));
        }
        return planner.plan();
    }

    private record Planner(TableLayout layout, Surroundings around, Plan plan) {
        void table(
                TableLayout.Table table,
                int ipProtocol,
                Map<Prefix, NextHops> wanted,
                Function<NextHops, LinkId> nextHopOf,
                List<Prefix> shadowed) {
            routes(table, wanted, nextHopOf);
            if (table.needsRule()) {
                rule(table, ipProtocol, KernelRule.ANY);
                shadowed.forEach(prefix -> route(table, prefix, layout.metric(), new KernelRoute.Throw()));
            }
        }

        void routes(TableLayout.Table table, Map<Prefix, NextHops> wanted, Function<NextHops, LinkId> nextHopOf) {
            wanted.forEach((prefix, nextHops) -> {
                LinkId link = nextHopOf.apply(nextHops);
                Integer linkIndex = around.linkIndexes().get(link.interfaceName());
                if (linkIndex != null) {
                    Address source = around.source().of(prefix, link);
                    route(table, prefix, layout.metric(), new KernelRoute.Via(link.remote(), linkIndex, source));
                }
            });
        }

        void spread(TableLayout.Table table, Prefix prefix, Map<LinkId, Integer> weights) {
            KernelRoute single =
                    weights.isEmpty() ? null : plan.routes().get(new Slot(table.number(), prefix, layout.metric()));
            if (single == null || !(single.action() instanceof KernelRoute.Via via)) {
                return;
            }
            Map<Multipath.Path, Integer> paths = new HashMap<>();
            weights.forEach((link, weight) -> {
                Integer linkIndex = around.linkIndexes().get(link.interfaceName());
                if (linkIndex != null) {
                    paths.put(new Multipath.Path(link.remote(), linkIndex), weight);
                }
            });
            if (paths.size() > 1) {
                plan.spreads().put(Multipath.standIn(single), new Multipath.Spread(paths, via.source()));
            }
        }

        /**
         * Routes the on-demand prefixes to the interface that starts route discovery. Each is installed as its two
         * halves, to win over a connected subnet of the same length. Host routes to single nodes still win over those.
         */
        void lastResort(TableLayout.Table table) {
            Surroundings.LastResort way = around.lastResort();
            if (way != null) {
                way.prefixes().stream()
                        .flatMap(prefix -> prefix.halves().stream())
                        .forEach(half ->
                                route(table, half, layout.metric() + 1, new KernelRoute.Direct(way.linkIndex())));
            }
        }

        /**
         * Plans the table for OLSR's own IPv6 unicasts, because a liveness probe must take the link that it tests. The
         * table has a direct default route for each interface, and the interface that the socket is bound to selects
         * one.
         */
        void linkTable() {
            if (layout.family() == Family.IPV6 && layout.links().needsRule()) {
                rule(layout.links(), TrafficClass.UDP.ipProtocol(), Packet.UDP_PORT);
                if (around.lastResort() != null) {
                    rule(
                            layout.links(),
                            TrafficClass.UDP.ipProtocol(),
                            around.lastResort().port());
                }
                Prefix everything = Prefix.everything(Family.IPV6);
                around.linkIndexes()
                        .values()
                        .forEach(index -> route(layout.links(), everything, index, new KernelRoute.Direct(index)));
            }
        }

        private void route(TableLayout.Table table, Prefix prefix, int metric, KernelRoute.Action action) {
            KernelRoute route = new KernelRoute(table.number(), prefix, metric, layout.protocol(), action);
            plan.routes().put(Slot.of(route), route);
        }

        private void rule(TableLayout.Table table, int ipProtocol, int port) {
            plan.rules()
                    .add(new KernelRule(
                            layout.family(), table.priority(), ipProtocol, port, table.number(), layout.protocol()));
        }
    }

    /** The destinations that the host has routes of its own for. */
    static Set<Prefix> hostPrefixes(TableLayout layout, HostRoutes host) {
        return host.all()
                .filter(route -> route.table() == KernelRoute.MAIN_TABLE
                        || route.table() == layout.plain().number())
                .map(KernelRoute::destination)
                .collect(Collectors.toUnmodifiableSet());
    }
}
