package org.pdolsr.sim;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.ToDoubleBiFunction;
import org.pdolsr.core.NextHops;
import org.pdolsr.ip.Prefix;

/** The best paths of a simulated mesh, by the layout's true figures. */
public final class Optimum {
    /** The cheapest path to a node. */
    public record Path(String end, double cost, Path before) {}

    private Optimum() {}

    /** The cheapest paths from a node to the running ones that it is connected to. */
    public static Map<String, Path> from(Simulation sim, String start, ToDoubleBiFunction<String, String> linkCost) {
        Map<String, Path> best = new HashMap<>();
        Queue<Path> open = new PriorityQueue<>(Comparator.comparingDouble(Path::cost));
        open.add(new Path(start, 0, null));
        while (!open.isEmpty()) {
            Path path = open.remove();
            if (best.putIfAbsent(path.end(), path) == null) {
                for (String next : sim.layout.hearersOf(path.end())) {
                    double delivery =
                            Math.min(sim.layout.delivery(path.end(), next), sim.layout.delivery(next, path.end()));
                    if (sim.node(next) != null && delivery >= TableWatch.CONNECTING_DELIVERY) {
                        open.add(new Path(next, path.cost() + linkCost.applyAsDouble(path.end(), next), path));
                    }
                }
            }
        }
        return best;
    }

    /** For each connected pair, by how many percent the true ETX of its plain path exceeds the least. Sorted. */
    public static double[] excessPercents(Simulation sim) {
        ToDoubleBiFunction<String, String> etx =
                (from, to) -> 1 / (sim.layout.delivery(from, to) * sim.layout.delivery(to, from));
        return sim.nodes().stream()
                .flatMapToDouble(node -> from(sim, node.name, etx).values().stream()
                        .filter(best -> best.before() != null)
                        .mapToDouble(best -> 100 * (taken(sim, node.name, best.end(), etx) / best.cost() - 1)))
                .sorted()
                .toArray();
    }

    private static double taken(Simulation sim, String from, String to, ToDoubleBiFunction<String, String> linkCost) {
        List<String> hops = sim.hops(from, Prefix.host(sim.address(to)), NextHops::plain);
        double cost = hops.get(hops.size() - 1).equals(to) ? 0 : Double.POSITIVE_INFINITY;
        for (int hop = 1; hop < hops.size(); hop++) {
            cost += linkCost.applyAsDouble(hops.get(hop - 1), hops.get(hop));
        }
        return cost;
    }
}
