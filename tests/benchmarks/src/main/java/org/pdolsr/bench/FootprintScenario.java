package org.pdolsr.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.pdolsr.lab.Shapes;

/** What a daemon takes from a small host. */
final class FootprintScenario implements Scenario {
    private static final int NODES = 37;
    private static final int RESIDENT_AFTER_S = 120;

    private record Result(Peer peer, Figures startS, Figures residentMib) {}

    @Override
    public String name() {
        return "footprint";
    }

    @Override
    public String summary() {
        return "namespaces: CPU time to start, and resident memory in a 37-node mesh";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Peer> peers = Peer.all();
        List<Result> results = new ArrayList<>();
        Progress progress = new Progress(name(), peers.size());
        for (Peer peer : peers) {
            Figures startS = Figures.empty();
            for (int run = 0; run < trials.seeds().size(); run++) {
                startS.values().add(startS(peer));
            }
            results.add(new Result(peer, startS, residentMib(peer)));
            progress.advance(1);
        }
        progress.end();
        report.text("Mean ± standard deviation of %d starts, and of %d daemons %d s after every pair was routed."
                .formatted(trials.seeds().size(), NODES, RESIDENT_AFTER_S));
        report.table(
                List.of("Daemon", "CPU time of the first 3 s, s", "Resident, MiB", "Most resident, MiB"),
                results,
                result -> List.of(
                        result.peer().name(),
                        result.startS().format(2),
                        result.residentMib().format(1),
                        Figures.round(Collections.max(result.residentMib().values()), 1)));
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

    private static Figures residentMib(Peer peer) throws IOException, InterruptedException {
        try (LiveMesh mesh = new LiveMesh(Shapes.lattice(NODES), peer)) {
            mesh.startAll();
            TimeUnit.SECONDS.sleep(RESIDENT_AFTER_S);
            Figures residentMib = Figures.empty();
            for (String node : mesh.lab().layout().nodes()) {
                residentMib.values().add(mesh.residentMib(node));
            }
            return residentMib;
        }
    }
}
