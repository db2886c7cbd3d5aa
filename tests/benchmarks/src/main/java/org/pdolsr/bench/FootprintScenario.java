package org.pdolsr.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.pdolsr.lab.Shapes;

/** What a daemon takes from a small host. */
final class FootprintScenario implements Scenario {
    private static final int NODES = 37;
    private static final int SETTLE_S = 120;
    private static final int SPAN_S = 60;

    @Override
    public String name() {
        return "footprint";
    }

    @Override
    public String summary() {
        return "namespaces: CPU time to start, and CPU and memory at rest in a 37-node mesh";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Peer> peers = Peer.all();
        List<Callable<List<String>>> rows = new ArrayList<>();
        Progress progress = new Progress(name(), peers.size());
        for (Peer peer : peers) {
            Figures startS = Figures.empty();
            for (int run = 0; run < trials.seeds().size(); run++) {
                startS.values().add(startS(peer));
            }
            rows.add(() -> atRest(peer, startS));
            progress.advance(1);
        }
        progress.end();
        report.text(
                "Mean ± standard deviation of %d starts, and of %d daemons over %d s from %d s after all were routed."
                        .formatted(trials.seeds().size(), NODES, SPAN_S, SETTLE_S));
        report.table(
                List.of(
                        "Daemon",
                        "CPU time of the first 3 s, s",
                        "CPU at rest, % of a core",
                        "Resident, MiB",
                        "Anonymous, MiB"),
                Trials.inParallel(rows.size(), rows),
                row -> row);
    }

    /** No sign of readiness is common to all daemons, so this takes a span that holds it, and the first packets too. */
    private static double startS(Peer peer) throws IOException, InterruptedException {
        try (LiveMesh mesh = new LiveMesh(Shapes.grid(2, 1), peer)) {
            mesh.start("a");
            TimeUnit.SECONDS.sleep(3);
            if (peer.equals(Peer.PDOLSR)
                    && !Files.readString(mesh.lab().node("a").log()).contains("status at")) {
                throw new IOException("pdolsr was not ready after 3 s; is the host busy?");
            }
            return mesh.cpuS("a");
        }
    }

    private static List<String> atRest(Peer peer, Figures startS) throws IOException, InterruptedException {
        try (LiveMesh mesh = new LiveMesh(Shapes.lattice(NODES), peer)) {
            List<String> nodes = mesh.lab().layout().nodes();
            mesh.startAll();
            TimeUnit.SECONDS.sleep(SETTLE_S);
            Figures cpuPercent = mesh.cpuPercent(nodes, () -> TimeUnit.SECONDS.sleep(SPAN_S));
            return List.of(
                    peer.name(),
                    startS.format(2),
                    cpuPercent.format(3),
                    mesh.ofEach(nodes, mesh::residentMib).format(1),
                    mesh.ofEach(nodes, mesh::anonymousMib).format(1));
        }
    }
}
