package org.pdolsr.bench.ns3;

import java.util.ArrayList;
import java.util.List;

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
}
