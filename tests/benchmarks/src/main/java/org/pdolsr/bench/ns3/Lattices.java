package org.pdolsr.bench.ns3;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** The PD-OLSR paper's worlds: hexagons of nodes 95 m apart, each in range of its six neighbours alone. */
public final class Lattices {
    /** When traffic starts. Every protocol has found its routes by then. */
    public static final int SETTLED_S = 30;

    private static final double SPACING_M = 95;
    private static final double RANGE_M = 100;
    private static final double VOICE_KBIT_PER_S = 64;
    private static final int UDP_PAYLOAD_BYTES = 200;

    private Lattices() {}

    /** Nodes are numbered row by row. Two rings round the centre make 19 nodes, and three make 37. */
    public static List<World.Place> places(int rings) {
        List<World.Place> places = new ArrayList<>();
        for (int row = -rings; row <= rings; row++) {
            int edge = 2 * rings - Math.abs(row);
            for (int column = -edge; column <= edge; column += 2) {
                places.add(new World.Place(column * SPACING_M / 2, row * SPACING_M * Math.sqrt(3) / 2));
            }
        }
        return places;
    }

    public static World world(
            int rings, int dataMbps, List<World.Transfer> transfers, List<Integer> reportsS, long seed) {
        return new World(
                seed, new Channel.Disc(dataMbps, RANGE_M), places(rings), World.Movement.NONE, transfers, reportsS);
    }

    /** The number of the node that the paper's 19-node figure gives this letter. */
    public static int node(char letter) {
        return letter - 'a';
    }

    public static World.Transfer udp(int from, int to, double startS, double stopS, double kbitPerS) {
        return World.Transfer.udp(from, to, startS, stopS, kbitPerS, UDP_PAYLOAD_BYTES);
    }

    /** 37 nodes, with one more voice flow between a random pair at each step.  */
    public static World voice(int dataMbps, int flows, double stepS, int stopS, List<Integer> reportsS, long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        int nodes = places(3).size();
        List<World.Transfer> transfers = new ArrayList<>();
        for (int flow = 0; flow < flows; flow++) {
            int from = random.nextInt(nodes);
            int to = (from + 1 + random.nextInt(nodes - 1)) % nodes;
            // Up to a packet's period late, or all flows would send at the same instants.
            double startS = SETTLED_S + flow * stepS + random.nextDouble(0.025);
            transfers.add(udp(from, to, startS, stopS, VOICE_KBIT_PER_S));
        }
        return world(3, dataMbps, transfers, reportsS, seed);
    }
}
