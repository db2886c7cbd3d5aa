package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.pdolsr.bench.ns3.Lattices;
import org.pdolsr.bench.ns3.World;

/** The TCP table, which the paper describes but did not build. */
final class TcpSessionsScenario implements Scenario {
    private static final int DATA_MBPS = 12;
    private static final int FEWEST_SESSIONS = 8;
    private static final int MOST_SESSIONS = 16;
    private static final int FROM_S = 50;
    private static final int END_S = 80;

    /** Three hops. A shorter session has next to no choice of path, and takes most of the channel whoever routes. */
    private static final double LEAST_DISTANCE_M = 200;

    @Override
    public String name() {
        return "tcp-sessions";
    }

    @Override
    public String summary() {
        return "ns-3: 37 nodes, and 8 to 16 TCP sessions that compete";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        LoadGain gain = LoadGain.measure(trials, TcpSessionsScenario::world);
        report.text(LoadGain.method(trials));
        gain.compare(
                report,
                "Total, Mbit/s",
                2,
                outcome -> Field.throughputs(outcome, FROM_S, END_S).sum());
        gain.compare(
                report,
                "Jain's fairness",
                2,
                outcome -> Field.throughputs(outcome, FROM_S, END_S).fairness());
        gain.costs(report, FROM_S, END_S);
    }

    /** Successive seeds have one more session each, and start again after the most. */
    private static World world(long seed) {
        long sessions = FEWEST_SESSIONS + seed % (MOST_SESSIONS - FEWEST_SESSIONS + 1);
        List<World.Place> places = Lattices.places(3);
        RandomGenerator random = new SplittableRandom(seed);
        List<World.Transfer> transfers = new ArrayList<>();
        while (transfers.size() < sessions) {
            int from = random.nextInt(places.size());
            int to = random.nextInt(places.size());
            if (places.get(from).distanceM(places.get(to)) >= LEAST_DISTANCE_M) {
                transfers.add(World.Transfer.tcp(from, to, Lattices.SETTLED_S + transfers.size(), END_S));
            }
        }
        return Lattices.world(3, DATA_MBPS, transfers, List.of(FROM_S, END_S), seed);
    }
}
