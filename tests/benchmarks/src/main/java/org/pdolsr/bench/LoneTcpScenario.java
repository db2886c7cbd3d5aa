package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.pdolsr.bench.ns3.Contender;
import org.pdolsr.bench.ns3.Lattices;
import org.pdolsr.bench.ns3.Outcome;
import org.pdolsr.bench.ns3.World;

/** The PD-OLSR paper's small scenario: one TCP session from b to r, while UDP loads one side of the lattice. */
final class LoneTcpScenario implements Scenario {
    private static final int DATA_MBPS = 54;
    private static final int TCP_START_S = 45;
    private static final int END_S = 60;
    private static final String LEFT = "ih";
    private static final String RIGHT = "kl";

    /** The path that OLSR took in the paper, with the load on the left. */
    private static final String LOADED_PATH = "bfjnr";

    /** The shortest paths along the two sides of the lattice. */
    private static final String LEFT_PATH = "beinr";

    private static final String RIGHT_PATH = "bfkor";

    @Override
    public String name() {
        return "lone-tcp";
    }

    @Override
    public String summary() {
        return "ns-3: 19 nodes, and one TCP session past 1 Mbit/s of UDP on either side";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        // The lattice is symmetric and fixed paths favour no address, so theirs serve for both sides.
        List<Trials.Series> fixed = trials.simulate(
                List.of(fixed(LOADED_PATH, LOADED_PATH), fixed(RIGHT_PATH, RIGHT_PATH), fixed(RIGHT_PATH, LEFT_PATH)),
                seed -> world(LEFT, seed));
        Figures loaded = throughput(fixed.get(0));
        report.text(LoadGain.method(trials));
        report.table(
                List.of("Fixed path, load from i to h", "Mbit/s"),
                fixed,
                series -> List.of(series.name(), throughput(series).format(2)));
        LoadGain gain = LoadGain.measure(trials, seed -> world(seed % 2 == 0 ? LEFT : RIGHT, seed), Field.PAPER_RULE);
        gain.compare(report, "Mbit/s", 2, LoneTcpScenario::mbps);
        gain.compare(report, "Times b-f-j-n-r", 2, outcome -> mbps(outcome) / loaded.mean());
        gain.costs(report, TCP_START_S, END_S);
    }

    private static Contender fixed(String dataPath, String ackPath) {
        List<Integer> back = new ArrayList<>(nodes(ackPath));
        Collections.reverse(back);
        String name = dashed(dataPath) + (ackPath.equals(dataPath) ? "" : ", acknowledged along " + dashed(ackPath));
        return Contender.fixedPaths(name, List.of(nodes(dataPath), back, nodes(LEFT)));
    }

    private static String dashed(String path) {
        return String.join("-", path.split(""));
    }

    private static World world(String load, long seed) {
        List<World.Transfer> transfers = List.of(
                World.Transfer.tcp(Lattices.node('b'), Lattices.node('r'), TCP_START_S, END_S),
                Lattices.udp(nodes(load).get(0), nodes(load).get(1), Lattices.SETTLED_S, END_S, 1000));
        return Lattices.world(2, DATA_MBPS, transfers, List.of(TCP_START_S, END_S), seed);
    }

    private static List<Integer> nodes(String letters) {
        return letters.chars().mapToObj(letter -> Lattices.node((char) letter)).toList();
    }

    private static Figures throughput(Trials.Series series) {
        return series.of(LoneTcpScenario::mbps);
    }

    private static double mbps(Outcome outcome) {
        return Field.throughputs(outcome, TCP_START_S, END_S).values().get(0);
    }
}
