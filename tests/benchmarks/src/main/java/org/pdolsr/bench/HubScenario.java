package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Cables;

/** A node at rest with many point-to-point links, as a hub of tunnels has. */
final class HubScenario implements Scenario {
    private static final String HUB = "hub";
    private static final int SETTLE_S = 120;
    private static final int SPAN_S = 60;

    /** The first so many of the cables have a daemon at their far end. */
    private record Hub(int cables, int neighbors) {}

    private static final List<Hub> HUBS = List.of(new Hub(6, 6), new Hub(60, 0), new Hub(60, 1), new Hub(60, 60));

    @Override
    public String name() {
        return "hub";
    }

    @Override
    public String summary() {
        return "namespaces: CPU at rest with 6 and 60 point-to-point interfaces";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Callable<List<String>>> runs = new ArrayList<>();
        List<Peer> peers = Peer.all();
        HUBS.forEach(hub -> peers.forEach(peer -> runs.add(() -> measure(hub, peer))));
        report.text("One run, over " + SPAN_S + " s from " + SETTLE_S + " s after all neighbours are routed.");
        report.table(
                List.of("Interfaces", "Neighbours", "Daemon", "CPU, % of a core", "Resident, MiB"),
                Trials.inParallel(runs.size(), runs),
                row -> row);
    }

    private static List<String> measure(Hub hub, Peer peer) throws IOException, InterruptedException {
        List<String> spokes =
                IntStream.range(0, hub.cables()).mapToObj(i -> "n" + i).toList();
        Layout layout = new Layout().add(HUB);
        spokes.forEach(layout::add);
        try (LiveMesh mesh = new LiveMesh(layout, peer)) {
            Lab lab = mesh.lab();
            for (int i = 0; i < spokes.size(); i++) {
                Cables.add(lab.node(HUB), lab.node(spokes.get(i)), "eth" + i, "10.88." + i);
            }
            mesh.start(HUB);
            List<String> addresses = new ArrayList<>();
            for (String spoke : spokes.subList(0, hub.neighbors())) {
                mesh.start(spoke);
                addresses.add(lab.node(spoke).address().toString());
            }
            mesh.await(
                    "all neighbours are routed",
                    2000,
                    () -> lab.node(HUB).routedDestinations().containsAll(addresses));
            TimeUnit.SECONDS.sleep(SETTLE_S);
            Figures cpuPercent = mesh.cpuPercent(List.of(HUB), () -> TimeUnit.SECONDS.sleep(SPAN_S));
            return List.of(
                    String.valueOf(hub.cables()),
                    String.valueOf(hub.neighbors()),
                    peer.name(),
                    Figures.round(cpuPercent.mean(), 2),
                    Figures.round(mesh.residentMib(HUB), 1));
        }
    }
}
