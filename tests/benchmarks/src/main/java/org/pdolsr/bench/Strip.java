package org.pdolsr.bench;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pdolsr.bench.ns3.LeastAirtime;
import org.pdolsr.bench.ns3.World;

/**
 * Five to ten nodes at random in a strip, numbered along it. The first sends to the last.
 *
 * @param candidates the best paths between those two by the airtime model, best first
 */
record Strip(long seed, List<World.Place> places, List<List<Integer>> candidates) {
    private static final int MIN_NODES = 5;
    private static final int MAX_NODES = 10;
    private static final double MIN_LENGTH_M = 150;
    private static final double MAX_LENGTH_M = 450;
    private static final double WIDTH_M = 80;
    private static final int MIN_HOPS = 2;
    private static final int MAX_HOPS = 4;
    private static final int CANDIDATES = 3;

    /** About the reach of 9 Mbit/s. A longer hop that even the best path needs would set every contender's figure. */
    private static final double MAX_NEEDED_HOP_M = 135;

    /** The first of the seed's layouts that offers a choice. */
    static Strip of(long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        int nodes = random.nextInt(MIN_NODES, MAX_NODES + 1);
        return Stream.generate(() -> scatter(nodes, random))
                .map(places -> new Strip(seed, places, LeastAirtime.bestPaths(places, 0, nodes - 1, CANDIDATES)))
                .filter(Strip::offersChoice)
                .findFirst()
                .orElseThrow();
    }

    private static List<World.Place> scatter(int nodes, RandomGenerator random) {
        double lengthM = random.nextDouble(MIN_LENGTH_M, MAX_LENGTH_M);
        return Stream.generate(() -> new World.Place(random.nextDouble(lengthM), random.nextDouble(WIDTH_M)))
                .limit(nodes)
                .sorted(Comparator.comparingDouble(World.Place::xM))
                .toList();
    }

    /** It does not ask whether few hops or many are better, since that would favour one kind of link cost. */
    private boolean offersChoice() {
        List<Integer> hops = candidates.stream().map(path -> path.size() - 1).toList();
        return hops.size() == CANDIDATES
                && hops.get(0) >= MIN_HOPS
                && hops.get(0) <= MAX_HOPS
                && hops.stream().distinct().count() > 1
                && longestHopM(candidates.get(0)) <= MAX_NEEDED_HOP_M;
    }

    private double longestHopM(List<Integer> path) {
        return IntStream.range(1, path.size())
                .mapToDouble(hop -> places.get(path.get(hop - 1)).distanceM(places.get(path.get(hop))))
                .max()
                .orElseThrow();
    }

    int last() {
        return places.size() - 1;
    }

    double spanM() {
        return places.get(0).distanceM(places.get(last()));
    }
}
