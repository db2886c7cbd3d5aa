package org.pdolsr.sim;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.ip.Prefix;

/** Questions about the routes of a whole simulated mesh. */
public final class Routes {
    private Routes() {}

    /** The running nodes that links of at least this delivery lead to, with their hops. */
    public static Map<String, Integer> connectedTo(Simulation sim, String start, double leastDelivery) {
        Map<String, Integer> hops = new LinkedHashMap<>(Map.of(start, 0));
        Deque<String> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            String at = open.remove();
            for (String next : sim.layout.hearersOf(at)) {
                double delivery = Math.min(sim.layout.delivery(at, next), sim.layout.delivery(next, at));
                if (sim.node(next) != null && delivery >= leastDelivery && !hops.containsKey(next)) {
                    hops.put(next, hops.get(at) + 1);
                    open.add(next);
                }
            }
        }
        return hops;
    }

    /** The connected pairs between which a packet would be lost or loop, in any table. */
    public static List<String> broken(Simulation sim, double leastDelivery) {
        List<String> broken = new ArrayList<>();
        for (SimNode to : sim.nodes()) {
            Prefix host = Prefix.host(to.address());
            for (String from : connectedTo(sim, to.name, leastDelivery).keySet()) {
                for (Function<NextHops, LinkId> table :
                        List.<Function<NextHops, LinkId>>of(NextHops::plain, NextHops::tcp, NextHops::udp)) {
                    List<String> hops = sim.hops(from, host, table);
                    if (!hops.get(hops.size() - 1).equals(to.name) || !isConnected(sim, hops)) {
                        broken.add(hops + " for " + to.name);
                    }
                }
            }
        }
        return broken;
    }

    private static boolean isConnected(Simulation sim, List<String> hops) {
        return IntStream.range(1, hops.size()).allMatch(i -> sim.layout.delivery(hops.get(i - 1), hops.get(i)) > 0);
    }

    /** The percentage of connected pairs whose next hop is on a path of the fewest hops. */
    public static double shortestPercent(Simulation sim) {
        long pairs = 0;
        long shortest = 0;
        for (SimNode to : sim.nodes()) {
            Map<String, Integer> hops = connectedTo(sim, to.name, Double.MIN_VALUE);
            for (Map.Entry<String, Integer> from : hops.entrySet()) {
                NextHops route = sim.node(from.getKey()).routes.get(Prefix.host(to.address()));
                pairs += from.getValue() > 0 ? 1 : 0;
                if (route != null && hops.getOrDefault(sim.nameOf(route.plain().remote()), -2) == from.getValue() - 1) {
                    shortest++;
                }
            }
        }
        return 100.0 * shortest / pairs;
    }

    /** The nodes that have a route to this one. */
    public static List<String> holders(Simulation sim, String to) {
        return sim.nodes().stream()
                .filter(node -> node.routes.containsKey(Prefix.host(sim.address(to))))
                .map(node -> node.name)
                .toList();
    }
}
