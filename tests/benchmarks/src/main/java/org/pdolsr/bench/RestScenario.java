package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Freifunk;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** What a mesh sends while nothing happens, in whole Ethernet frames. */
final class RestScenario implements Scenario {
    private static final int SETTLE_S = 120;

    /** Longer than pdolsr's longest pause, so that no refresh can fall outside it. */
    private static final int SPAN_S = 330;

    private record Row(String mesh, String daemon, Callable<Double> bytesPerNodeS) {}

    @Override
    public String name() {
        return "rest";
    }

    @Override
    public String summary() {
        return "namespaces and virtual time: control traffic at rest";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Row> rows = new ArrayList<>();
        Peer.all()
                .forEach(peer ->
                        rows.add(new Row("37-node lattice", peer.name(), () -> live(Shapes.lattice(37), peer))));
        if (Freifunk.LEIPZIG.isPresent()) {
            addLeipzig(
                    rows,
                    "Leipzig, no loss",
                    () -> lossless(Freifunk.LEIPZIG.layout()),
                    trials.seeds().get(0));
            addLeipzig(
                    rows,
                    "Leipzig, with its reported loss",
                    Freifunk.LEIPZIG::layout,
                    trials.seeds().get(0));
        } else {
            System.err.println("tests/bench: Leipzig is left out, as " + Freifunk.LEIPZIG.absence());
        }
        System.err.println(name() + ": about " + (SETTLE_S + SPAN_S + 90) / 60 + " min");
        Iterator<Double> rates = Trials.inParallel(
                        rows.size(), rows.stream().map(Row::bytesPerNodeS).toList())
                .iterator();
        report.text("One run, over " + SPAN_S + " s from " + SETTLE_S + " s after the start.");
        report.table(
                List.of("Mesh", "Daemon", "Bytes sent per node and second"),
                rows,
                row -> List.of(row.mesh(), row.daemon(), Figures.round(rates.next(), 0)));
    }

    /** So many JVMs would not fit a small machine. */
    private static void addLeipzig(List<Row> rows, String mesh, Callable<Layout> layout, long seed) {
        Peer.others().forEach(peer -> rows.add(new Row(mesh, peer.name(), () -> live(layout.call(), peer))));
        rows.add(new Row(mesh, "pdolsr, in virtual time", () -> virtual(layout.call(), seed)));
    }

    private static Layout lossless(Layout layout) {
        layout.deliveries().keySet().forEach(each -> layout.link(each.from(), each.to(), 1));
        return layout;
    }

    private static double live(Layout layout, Peer peer) throws IOException, InterruptedException {
        try (LiveMesh mesh = new LiveMesh(layout, peer)) {
            for (String node : layout.nodes()) {
                mesh.start(node);
            }
            TimeUnit.SECONDS.sleep(SETTLE_S);
            long before = mesh.sentBytes();
            TimeUnit.SECONDS.sleep(SPAN_S);
            double rate = (double) (mesh.sentBytes() - before)
                    / SPAN_S
                    / layout.nodes().size();
            // Silence is no merit in a mesh that does not route.
            mesh.startAll();
            return rate;
        }
    }

    static double virtual(Layout layout, long seed) {
        Simulation simulation = Virtual.start(layout, seed);
        new SimTraffic(simulation, true);
        return bytesAtRest(simulation);
    }

    /** Of a mesh that has just started. */
    static double bytesAtRest(Simulation simulation) {
        simulation.run(1000L * SETTLE_S);
        return simulation.bytesPerNodeS(SPAN_S);
    }
}
