package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.LabNode;
import org.pdolsr.sim.Cables;

/** TCP sessions that a node forwards, with {@linkplain Cables#addTwoPaths two separate paths} before it. */
final class MultipathScenario implements Scenario {
    private static final int SESSIONS = 8;
    private static final int CABLE_MBPS = 10;
    private static final int SETTLING_S = 60;
    private static final int TRANSFER_S = 10;

    @Override
    public String name() {
        return "multipath";
    }

    @Override
    public String summary() {
        return "namespaces: eight forwarded TCP sessions, and two separate paths of 10 Mbit/s";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Peer> peers = new ArrayList<>(List.of(
                Peer.PDOLSR,
                Peer.pdolsr("load.multipath=false", "load.multipath=false"),
                Peer.pdolsr("load.enabled=false", "load.enabled=false")));
        peers.addAll(Peer.others());
        int runs = trials.seeds().size();
        // The shapers are the limit and not the CPU, so all labs can run at once.
        List<Callable<List<String>>> labs = new ArrayList<>();
        peers.forEach(peer ->
                labs.add(() -> List.of(peer.name(), totals(peer, runs).medianAndRange(1))));
        report.text("Median and range of " + runs + " transfers of " + TRANSFER_S + " s.");
        report.table(List.of("Daemon", "Total, Mbit/s"), Trials.inParallel(labs.size(), labs), row -> row);
    }

    private static Figures totals(Peer peer, int runs) throws IOException, InterruptedException {
        try (LiveMesh mesh = new LiveMesh(Cables.twoPathNodes(), peer)) {
            Lab lab = mesh.lab();
            Cables.addTwoPaths(lab);
            for (LabNode node : lab.nodes()) {
                shape(node);
            }
            lab.start(lab.node("d"), List.of("iperf3", "--server"));
            mesh.startAll();
            TimeUnit.SECONDS.sleep(SETTLING_S);
            String iperf = "iperf3 --json --congestion cubic --parallel %d --time %d --client %s"
                    .formatted(SESSIONS, TRANSFER_S, lab.node("d").address());
            Figures totals = Figures.empty();
            while (totals.values().size() < runs) {
                totals.values().add(Download.receivedMbps(lab.node("s"), List.of(iperf.split(" ", -1))));
                // The server needs a moment before it listens again.
                TimeUnit.SECONDS.sleep(1);
            }
            return totals;
        }
    }

    private static void shape(LabNode node) throws IOException {
        for (String device : Peer.interfacesOf(node)) {
            if (!device.equals(LabNode.INTERFACE)) {
                String tc = "tc qdisc add dev %s root tbf rate %dmbit burst 1600 latency 50ms"
                        .formatted(device, CABLE_MBPS);
                Commands.run(node.command(List.of(tc.split(" ", -1))).toArray(String[]::new));
            }
        }
    }
}
