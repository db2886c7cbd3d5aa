package org.pdolsr.fib;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelRoute;
import org.pdolsr.kernel.KernelRule;

/** The routes and rules that should be in the kernel. */
record Plan(Map<Slot, KernelRoute> routes, List<KernelRule> rules) {
    static final Plan NOTHING = new Plan(Map.of(), List.of());

    /**
     * Plans for the wanted routes.
     *
     * @param linkIndexes the mesh interfaces that are up
     * @param foreign the routes that are not ours
     */
    static Plan of(
            TableLayout layout, Map<Prefix, NextHops> wanted, Map<String, Integer> linkIndexes, Set<Slot> foreign) {
        // In the order in which packets meet them.
        Map<Integer, Function<NextHops, LinkId>> tables = new LinkedHashMap<>();
        List<KernelRule> rules = new ArrayList<>();
        layout.classTables().forEach((traffic, table) -> {
            tables.put(table, nextHops -> nextHops.of(traffic));
            rules.add(rule(layout, traffic.ipProtocol(), table));
        });
        tables.put(layout.plainTable(), NextHops::plain);
        if (layout.plainTable() != KernelRoute.MAIN_TABLE) {
            rules.add(rule(layout, KernelRule.ANY_IP_PROTOCOL, layout.plainTable()));
        }

        // A table that is consulted before main would hide the host's routes under any wider route of ours. A throw
        // route for each sends those packets on to main, where the longest prefix and then the metric decide.
        List<Prefix> shadowed = hostPrefixes(layout, foreign).stream()
                .filter(prefix -> prefix.longestMatch(wanted.keySet()).isPresent())
                .toList();

        Map<Slot, KernelRoute> routes = new HashMap<>();
        tables.forEach((table, nextHopOf) -> {
            BiConsumer<Prefix, KernelRoute.Action> add = (prefix, action) -> {
                KernelRoute route = new KernelRoute(table, prefix, layout.metric(), layout.protocol(), action);
                routes.put(Slot.of(route), route);
            };
            wanted.forEach((prefix, nextHops) -> {
                LinkId link = nextHopOf.apply(nextHops);
                Integer linkIndex = linkIndexes.get(link.interfaceName());
                if (linkIndex != null) {
                    add.accept(prefix, new KernelRoute.Via(link.remote(), linkIndex));
                }
            });
            if (table != KernelRoute.MAIN_TABLE) {
                shadowed.forEach(prefix -> add.accept(prefix, new KernelRoute.Throw()));
            }
        });
        foreign.forEach(routes::remove);
        return new Plan(routes, rules);
    }

    /** The destinations that the host has routes of its own for. */
    static Set<Prefix> hostPrefixes(TableLayout layout, Set<Slot> foreign) {
        return foreign.stream()
                .filter(slot -> slot.table() == KernelRoute.MAIN_TABLE || slot.table() == layout.plainTable())
                .map(Slot::destination)
                .collect(Collectors.toUnmodifiableSet());
    }

    private static KernelRule rule(TableLayout layout, int ipProtocol, int table) {
        return new KernelRule(layout.family(), layout.rulePriority(), ipProtocol, table, layout.protocol());
    }
}
