package org.pdolsr.bench.ns3;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The reference on the fading channel: the paths of least airtime, found from the true distances. */
public final class LeastAirtime {
    private final double[][] airtimeUs;
    private final int[][] nextHop;

    /** Floyd and Warshall's algorithm. */
    public LeastAirtime(List<World.Place> places) {
        int nodes = places.size();
        airtimeUs = new double[nodes][nodes];
        nextHop = new int[nodes][nodes];
        for (int from = 0; from < nodes; from++) {
            for (int to = 0; to < nodes; to++) {
                airtimeUs[from][to] = from == to
                        ? 0
                        : Channel.Fading.hopAirtimeUs(places.get(from).distanceM(places.get(to)));
                nextHop[from][to] = to;
            }
        }
        for (int via = 0; via < nodes; via++) {
            for (int from = 0; from < nodes; from++) {
                for (int to = 0; to < nodes; to++) {
                    if (airtimeUs[from][via] + airtimeUs[via][to] < airtimeUs[from][to]) {
                        airtimeUs[from][to] = airtimeUs[from][via] + airtimeUs[via][to];
                        nextHop[from][to] = nextHop[from][via];
                    }
                }
            }
        }
    }

    public boolean connects(int from, int to) {
        return Double.isFinite(airtimeUs[from][to]);
    }

    /** The nodes of the path between two that are connected, both ends included. */
    public List<Integer> path(int from, int to) {
        List<Integer> path = new ArrayList<>(List.of(from));
        for (int at = from; at != to; at = nextHop[at][to]) {
            path.add(nextHop[at][to]);
        }
        return path;
    }

    /** Up to this many paths, least airtime first. It tries every path, so it is for ten nodes or so. */
    public static List<List<Integer>> bestPaths(List<World.Place> places, int from, int to, int count) {
        return new Walk(List.of(from), 0)
                .continuations(places, to)
                .sorted(Comparator.comparingDouble(Walk::airtimeUs))
                .limit(count)
                .map(Walk::nodes)
                .toList();
    }

    private record Walk(List<Integer> nodes, double airtimeUs) {
        /** Each way on to the destination that visits no node twice. */
        Stream<Walk> continuations(List<World.Place> places, int to) {
            int at = nodes.get(nodes.size() - 1);
            if (at == to) {
                return Stream.of(this);
            }
            return IntStream.range(0, places.size())
                    .filter(next -> !nodes.contains(next))
                    .mapToObj(next -> new Walk(
                            Stream.concat(nodes.stream(), Stream.of(next)).toList(),
                            airtimeUs
                                    + Channel.Fading.hopAirtimeUs(places.get(at).distanceM(places.get(next)))))
                    .filter(walk -> Double.isFinite(walk.airtimeUs))
                    .flatMap(walk -> walk.continuations(places, to));
        }
    }
}
