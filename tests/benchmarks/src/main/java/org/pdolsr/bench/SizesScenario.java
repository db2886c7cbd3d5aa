package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.Outages;
import org.pdolsr.sim.Simulation;

/** What both papers left as future work: how control traffic grows with the mesh. */
final class SizesScenario implements Scenario {
    private static final List<Integer> SIZES = List.of(50, 100, 200, 500, 1000, 2000);
    private static final int MEAN_DEGREE = 8;

    /** With the defaults a run is ten times as long, and that of a larger mesh would take hours. */
    private static final int MOST_NODES_ON_DEFAULTS = 500;

    /** For every hundred nodes, a link fails this often, and the one that failed before returns. */
    private static final int CHURN_PERIOD_MS = 10_000;

    private static final List<String> CASES = List.of("fixed timers", "defaults, at rest", "defaults, links failing");

    @Override
    public String name() {
        return "sizes";
    }

    @Override
    public String summary() {
        return "virtual time: control traffic of each topology mode, from 50 to 2,000 nodes";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException {
        long seed = trials.seeds().get(0);
        Map<String, List<Report.Point>> curves = new LinkedHashMap<>();
        List<List<String>> rows = new ArrayList<>();
        for (int nodes : SIZES) {
            for (TopologyMode mode : TopologyMode.values()) {
                List<Double> rates = new ArrayList<>(List.of(onFixedTimers(nodes, mode, seed)));
                if (nodes <= MOST_NODES_ON_DEFAULTS) {
                    rates.addAll(onDefaults(nodes, mode, seed));
                }
                List<String> row = new ArrayList<>(List.of(String.valueOf(nodes), mode.toString(), "", "", ""));
                for (int i = 0; i < rates.size(); i++) {
                    row.set(2 + i, Figures.round(rates.get(i), 0));
                    curves.computeIfAbsent(mode + ", " + CASES.get(i), name -> new ArrayList<>())
                            .add(new Report.Point(nodes, new Figures(List.of(rates.get(i)))));
                }
                System.err.println(name() + ": " + row);
                rows.add(row);
            }
        }
        report.text("Bytes sent per node and second, in one run with seed " + seed + ".");
        report.table(Stream.concat(Stream.of("Nodes", "Mode"), CASES.stream()).toList(), rows, row -> row);
        curves.keySet().removeIf(name -> name.endsWith("failing"));
        report.plot("Nodes", "Bytes per node and second", curves, "set logscale xy");
    }

    private static Simulation routed(int nodes, long seed, String... settings) throws IOException {
        Simulation simulation = Virtual.start(Meshes.unitDisc(nodes, MEAN_DEGREE, new Random(seed)), seed, settings);
        Virtual.awaitAllRouted(simulation);
        return simulation;
    }

    static double onFixedTimers(int nodes, TopologyMode mode, long seed) throws IOException {
        Simulation simulation = routed(nodes, seed, "topology.mode=" + mode, "mobility.enabled=false");
        simulation.run(5000);
        return simulation.bytesPerNodeS(15);
    }

    static List<Double> onDefaults(int nodes, TopologyMode mode, long seed) throws IOException {
        Simulation simulation = routed(nodes, seed, "topology.mode=" + mode);
        simulation.run(120_000);
        double atRest = simulation.bytesPerNodeS(330);

        simulation.every(CHURN_PERIOD_MS * 100L / nodes, new Outages(simulation.layout, 1 + nodes / 100, seed)::cutOne);
        simulation.run(20_000);
        return List.of(atRest, simulation.bytesPerNodeS(60));
    }
}
