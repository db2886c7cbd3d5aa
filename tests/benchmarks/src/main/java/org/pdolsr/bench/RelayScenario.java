package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Shapes;

/** What measuring costs a node that forwards fast. */
final class RelayScenario implements Scenario {
    private static final int WARM_UP_S = 10;
    private static final int STEADY_S = 20;
    private static final int PEAK_S = 2;

    private record Result(Peer peer, LiveMesh mesh, Figures cpuPercent, Figures peakMbps) {}

    @Override
    public String name() {
        return "relay";
    }

    @Override
    public String summary() {
        return "namespaces: the middle of three nodes forwards 200 Mbit/s, and then all that it can";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Peer> peers = new ArrayList<>(List.of(
                Peer.PDOLSR, Peer.pdolsr("pdolsr, measuring nothing", "load.enabled=false", "mobility.probes=false")));
        peers.addAll(Peer.others());
        List<Result> results = new ArrayList<>();
        Progress progress = new Progress(name(), peers.size() * trials.seeds().size());
        try {
            for (Peer peer : peers) {
                LiveMesh mesh = new LiveMesh(Shapes.grid(3, 1), peer);
                results.add(new Result(peer, mesh, Figures.empty(), Figures.empty()));
                mesh.startAll();
                mesh.lab().start(mesh.lab().node("c"), List.of("iperf3", "--server"));
            }
            measureCpu(results);
            // In turns, so that a slow minute of the host hits all alike.
            for (int round = 0; round < trials.seeds().size(); round++) {
                for (Result result : results) {
                    result.peakMbps().values().add(peakMbps(result.mesh().lab()));
                    progress.advance(1);
                }
            }
        } finally {
            progress.end();
            for (Result result : results) {
                result.mesh().close();
            }
        }
        Figures unmeasured = results.get(1).peakMbps();
        report.text("Mean ± standard deviation of 3 spans of %d s for CPU, and of %d runs for the peak."
                .formatted(STEADY_S, trials.seeds().size()));
        report.table(
                List.of("Daemon", "CPU at 200 Mbit/s, % of a core", "Peak, Mbit/s", "Of that without measuring, %"),
                results,
                result -> List.of(
                        result.peer().name(),
                        result.cpuPercent().format(2),
                        result.peakMbps().format(0),
                        result.peakMbps().percentOf(unmeasured).format(1)));
    }

    private static void measureCpu(List<Result> results) throws IOException, InterruptedException {
        List<Process> senders = new ArrayList<>();
        for (Result result : results) {
            Lab lab = result.mesh().lab();
            senders.add(lab.start(lab.node("a"), iperf(lab, WARM_UP_S + 3 * STEADY_S + 1, "200M")));
        }
        TimeUnit.SECONDS.sleep(WARM_UP_S);
        for (int span = 0; span < 3; span++) {
            List<Double> beforeS = new ArrayList<>();
            for (Result result : results) {
                beforeS.add(result.mesh().cpuS("b"));
            }
            TimeUnit.SECONDS.sleep(STEADY_S);
            for (Result result : results) {
                result.cpuPercent().values().add(100 * (result.mesh().cpuS("b") - beforeS.remove(0)) / STEADY_S);
            }
        }
        for (Process sender : senders) {
            if (sender.waitFor() != 0) {
                throw new IOException("iperf3 could not send through the relay");
            }
        }
    }

    private static double peakMbps(Lab lab) throws IOException {
        return Download.receivedMbps(lab.node("a"), iperf(lab, PEAK_S, "0"));
    }

    /** With offloading, the relay would see one packet in 45. Without, it sees each, as from a radio. */
    private static List<String> iperf(Lab lab, int seconds, String bitrate) throws IOException {
        lab.node("a").ip("link set " + LabNode.INTERFACE + " gso_max_segs 1");
        return List.of(
                "iperf3",
                "--json",
                "--client",
                lab.node("c").address().toString(),
                "--time",
                String.valueOf(seconds),
                "--bitrate",
                bitrate);
    }
}
