package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pdolsr.lab.Shapes;

/** How long real daemons take to route a newcomer, and to start. */
final class ReactionScenario implements Scenario {
    private static final int RUNS = 5;

    /** olsrd's link qualities take half a minute to rise. */
    private static final int SETTLE_S = 40;

    private interface Trial {
        double seconds(Peer peer) throws IOException, InterruptedException;
    }

    private record Row(String name, Trial trial) {}

    private static final List<Row> ROWS = List.of(
            new Row("A node comes into range of a 7-node line, until the far end answers", ReactionScenario::newcomerS),
            new Row("19-node lattice, from launch until all pairs are routed", ReactionScenario::launchS));

    @Override
    public String name() {
        return "reaction";
    }

    @Override
    public String summary() {
        return "namespaces: a newcomer and a cold start";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Peer> peers = Peer.all();
        Progress progress = new Progress(name(), ROWS.size() * RUNS * peers.size());
        List<List<String>> table = new ArrayList<>();
        for (Row row : ROWS) {
            List<Callable<Double>> runs = new ArrayList<>();
            peers.forEach(peer -> runs.addAll(Collections.nCopies(RUNS, () -> {
                double seconds = row.trial().seconds(peer);
                progress.advance(1);
                return seconds;
            })));
            // A newcomer's runs mostly wait, so they go side by side. Starting JVMs must have the cores to themselves.
            List<Double> seconds = new ArrayList<>();
            if (row.equals(ROWS.get(ROWS.size() - 1))) {
                seconds.addAll(Trials.inParallel(1, runs.subList(0, RUNS)));
                seconds.addAll(Trials.inParallel(RUNS, runs.subList(RUNS, runs.size())));
            } else {
                seconds.addAll(Trials.inParallel(runs.size(), runs));
            }
            List<String> cells = new ArrayList<>(List.of(row.name()));
            IntStream.range(0, peers.size())
                    .forEach(i -> cells.add(new Figures(seconds.subList(i * RUNS, (i + 1) * RUNS)).medianAndRange(2)));
            table.add(cells);
        }
        progress.end();
        report.text("Seconds: the median and range of " + RUNS + " runs.");
        report.table(
                Stream.concat(Stream.of("Trial"), peers.stream().map(Peer::name))
                        .toList(),
                table,
                cells -> cells);
    }

    /** At a random moment, so that no run is in step with a daemon's timers. */
    static void settle() throws InterruptedException {
        Thread.sleep(1000L * SETTLE_S + ThreadLocalRandom.current().nextLong(20_000));
    }

    private static double newcomerS(Peer peer) throws IOException, InterruptedException {
        try (LiveMesh mesh = new LiveMesh(Shapes.grid(7, 1).add("new"), peer)) {
            mesh.startAll();
            // Without a route the ping must fail at once, and not wait for ARP or be sent late.
            mesh.lab().node("new").ip("route replace 10.77.0.0/16 dev lo");
            settle();
            Pings pings = Pings.start(mesh.lab(), "new", "a");
            Thread.sleep(500);
            double startS = Pings.nowS();
            mesh.lab().change(layout -> layout.link("g", "new", 1));
            mesh.await("the far end answers", 500, () -> pings.answeredSince(startS));
            return pings.answersS().get(0) - startS;
        }
    }

    private static double launchS(Peer peer) throws IOException, InterruptedException {
        try (LiveMesh mesh = new LiveMesh(Shapes.lattice(19), peer)) {
            double startS = Pings.nowS();
            mesh.startAll();
            return Pings.nowS() - startS;
        }
    }
}
