package org.pdolsr.bench;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.random.RandomGenerator;

/** The MR-LBSR paper's nodes: each has a range of its own, and goes between random waypoints. */
final class Wanderers {
    private static final double SIDE_M = 500;

    /** The paper gives diameters of 20 to 200 m, and speeds of 0 to 20 km/h. */
    private static final double LEAST_RANGE_M = 10;

    private static final double MOST_RANGE_M = 100;
    private static final double MOST_M_PER_S = 20 / 3.6;

    private static final class Node {
        double x;
        double y;
        double goalX;
        double goalY;
        double mPerS;
        double rangeM;
    }

    private final List<Node> nodes = new ArrayList<>();
    private final RandomGenerator random;

    Wanderers(int count, long seed) {
        random = new SplittableRandom(seed);
        while (nodes.size() < count) {
            Node node = new Node();
            node.x = random.nextDouble(SIDE_M);
            node.y = random.nextDouble(SIDE_M);
            node.rangeM = random.nextDouble(LEAST_RANGE_M, MOST_RANGE_M);
            aim(node);
            nodes.add(node);
        }
    }

    private void aim(Node node) {
        node.goalX = random.nextDouble(SIDE_M);
        node.goalY = random.nextDouble(SIDE_M);
        node.mPerS = random.nextDouble(MOST_M_PER_S);
    }

    void move(long durationMs) {
        for (Node node : nodes) {
            double dx = node.goalX - node.x;
            double dy = node.goalY - node.y;
            double share = node.mPerS * (double) durationMs / 1000 / Math.sqrt(dx * dx + dy * dy);
            node.x += Math.min(1, share) * dx;
            node.y += Math.min(1, share) * dy;
            if (share >= 1) {
                aim(node);
            }
        }
    }

    /** Whether the second hears the first. */
    boolean reaches(int from, int to) {
        Node a = nodes.get(from);
        Node b = nodes.get(to);
        return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) <= a.rangeM * a.rangeM;
    }

    /** Whether a chain of such links leads from one node to another. */
    boolean connects(int start, int end, BiPredicate<Integer, Integer> link) {
        List<Integer> found = new ArrayList<>(List.of(start));
        BitSet seen = new BitSet();
        seen.set(start);
        for (int i = 0; i < found.size() && !seen.get(end); i++) {
            for (int next = seen.nextClearBit(0); next < nodes.size(); next = seen.nextClearBit(next + 1)) {
                if (link.test(found.get(i), next)) {
                    seen.set(next);
                    found.add(next);
                }
            }
        }
        return seen.get(end);
    }
}
