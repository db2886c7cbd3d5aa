package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.Routes;
import org.pdolsr.sim.Simulation;

/** The cluster paper's comparison, on random graphs of its four sizes. */
final class ClusterScenario implements Scenario {
    private static final int ADDRESS_BYTES = 4;

    /** The paper gives no degrees, but its baseline's bytes imply them. */
    private record Size(int nodes, int baselineBytes, double bytesPercent, double shortestPercent) {
        double meanDegree() {
            return ((double) baselineBytes / nodes / nodes - ADDRESS_BYTES - 2) / ADDRESS_BYTES;
        }
    }

    private static final List<Size> PAPER = List.of(
            new Size(26, 13_416, 95.5, 98.4),
            new Size(59, 79_414, 66.3, 96.8),
            new Size(73, 119_574, 62.5, 95.7),
            new Size(111, 287_934, 52.5, 95.3));

    @Override
    public String name() {
        return "cluster";
    }

    @Override
    public String summary() {
        return "virtual time: cluster mode on the cluster paper's four sizes of graph";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException {
        List<List<String>> rows = new ArrayList<>();
        for (Size size : PAPER) {
            Figures counted = Figures.empty();
            Figures shortest = Figures.empty();
            Figures clusterBytes = Figures.empty();
            Figures floodBytes = Figures.empty();
            for (long seed : trials.seeds()) {
                Layout layout = Meshes.unitDisc(size.nodes(), size.meanDegree(), new Random(seed));
                Simulation cluster = settled(layout, seed, TopologyMode.CLUSTER);
                counted.values().add(100.0 * bytesAsInThePaper(cluster) / baselineBytes(layout));
                shortest.values().add(Routes.shortestPercent(cluster));
                clusterBytes.values().add(cluster.bytesPerNodeS(60));
                floodBytes
                        .values()
                        .add(settled(layout, seed, TopologyMode.FLOOD).bytesPerNodeS(60));
            }
            rows.add(List.of(
                    String.valueOf(size.nodes()),
                    counted.format(1),
                    String.valueOf(size.bytesPercent()),
                    shortest.format(1),
                    String.valueOf(size.shortestPercent()),
                    clusterBytes.percentOf(floodBytes).format(1)));
        }
        report.text(trials.method());
        report.table(
                List.of(
                        "Nodes",
                        "Bytes, % of the baseline's",
                        "The paper",
                        "Next hops on a shortest path, %",
                        "The paper",
                        "Bytes on the wire, % of flood mode's"),
                rows,
                row -> row);
    }

    /** On fixed timers, so that whole views are sent, as in the paper. */
    private static Simulation settled(Layout layout, long seed, TopologyMode mode) throws IOException {
        Simulation simulation = Virtual.start(layout, seed, "topology.mode=" + mode, "mobility.enabled=false");
        Virtual.awaitAllRouted(simulation);
        simulation.run(90_000);
        return simulation;
    }

    /** Every node sends each node's address, sequence number, count and neighbours. */
    private static long baselineBytes(Layout layout) {
        long nodes = layout.nodes().size();
        return nodes * (nodes * (ADDRESS_BYTES + 2) + (long) layout.deliveries().size() * ADDRESS_BYTES);
    }

    /**
     * The sender; for each member its address and a sequence number, although we need none; for each cluster its
     * adjacent nodes and two counts, and then our own addition of two bytes for distance and one for hops.
     */
    private static long bytesAsInThePaper(Simulation simulation) {
        return simulation.nodes().stream()
                .mapToLong(node -> ADDRESS_BYTES
                        + node.router.view().clusters().stream()
                                .mapToLong(cluster ->
                                        (ADDRESS_BYTES + 1L) * cluster.members().size()
                                                + (long) ADDRESS_BYTES
                                                        * cluster.adjacent().size()
                                                + 2
                                                + 3)
                                .sum())
                .sum();
    }
}
