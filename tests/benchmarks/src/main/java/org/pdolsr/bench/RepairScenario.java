package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Shapes;

/**
 * What repair time each daemon buys with its control bytes. Both are measured in one run and one state: on a ring that
 * carries a flow, and on one that carries none until its link dies.
 */
final class RepairScenario implements Scenario {
    private static final int NODES = 7;
    private static final int RUNS = 3;
    private static final int SPAN_S = 40;
    private static final int ETHERNET_HEADER_BYTES = 14;

    /** With their defaults, these put the peers on either side of pdolsr's bytes with a flow. */
    private static final List<Double> BABELD_HELLOS_S = List.of(2.0, 0.5, 0.1);

    private static final List<Double> OLSRD_HELLOS_S = List.of(0.5, 0.2);

    private record Run(double bytesPerNodeS, double gapS) {}

    private record Series(Figures bytesPerNodeS, Figures gapS) {
        static Series of(List<Run> runs) {
            return new Series(
                    new Figures(runs.stream().map(Run::bytesPerNodeS).toList()),
                    new Figures(runs.stream().map(Run::gapS).toList()));
        }

        Report.Point point() {
            return new Report.Point(bytesPerNodeS.mean(), gapS);
        }
    }

    private record Row(Peer peer, Series inUse, Series idle) {
        String daemon() {
            return peer.name().split(",", -1)[0];
        }
    }

    @Override
    public String name() {
        return "repair";
    }

    @Override
    public String summary() {
        return "namespaces: repair time against control bytes, with the peers on several timers";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Peer> peers = peers();
        List<List<Series>> states = new ArrayList<>();
        for (boolean inUse : List.of(true, false)) {
            List<Callable<Run>> tasks = new ArrayList<>();
            peers.forEach(peer -> tasks.addAll(Collections.nCopies(RUNS, () -> measure(peer, inUse))));
            List<Run> runs = Trials.inParallel(tasks.size(), tasks);
            states.add(IntStream.range(0, peers.size())
                    .mapToObj(i -> Series.of(runs.subList(i * RUNS, (i + 1) * RUNS)))
                    .toList());
        }
        List<Row> rows = IntStream.range(0, peers.size())
                .mapToObj(i -> new Row(
                        peers.get(i), states.get(0).get(i), states.get(1).get(i)))
                .toList();
        report.text("Control bytes per node and second as the mean of " + RUNS + " runs, and the median and range of"
                + " their outages.");
        report.table(
                List.of("Daemon", "Link in use: bytes", "Outage, s", "Idle link: bytes", "Outage, s"),
                rows,
                row -> List.of(
                        row.peer().name(),
                        Figures.round(row.inUse().bytesPerNodeS().mean(), 0),
                        row.inUse().gapS().medianAndRange(1),
                        Figures.round(row.idle().bytesPerNodeS().mean(), 0),
                        row.idle().gapS().medianAndRange(1)));
        Map<String, List<Report.Point>> curves = new LinkedHashMap<>();
        for (Row row : rows) {
            curves.computeIfAbsent(row.daemon() + ", link in use", name -> new ArrayList<>())
                    .add(row.inUse().point());
            curves.computeIfAbsent(row.daemon() + ", idle link", name -> new ArrayList<>())
                    .add(row.idle().point());
        }
        report.plot("Control bytes per node and second", "Outage, s", curves, "set logscale xy", "unset offsets");
    }

    /** Each daemon's settings are in the order of their bytes. */
    private static List<Peer> peers() {
        List<Peer> peers = new ArrayList<>();
        for (Peer peer : Peer.all()) {
            peers.add(peer);
            if (peer.name().equals("babeld")) {
                BABELD_HELLOS_S.forEach(helloS ->
                        peers.add(Peer.babeld("babeld, hello " + helloS + " s", "-h", String.valueOf(helloS))));
            } else if (peer.name().equals("olsrd")) {
                OLSRD_HELLOS_S.forEach(helloS -> peers.add(olsrd(helloS)));
            }
        }
        return peers;
    }

    /** All of olsrd's timers keep their default ratios to the HELLO's. */
    private static Peer olsrd(double helloS) {
        return Peer.olsrd(
                "olsrd, HELLO " + helloS + " s",
                "HelloInterval " + helloS + "\nHelloValidityTime " + 10 * helloS + "\nTcInterval " + 2.5 * helloS);
    }

    private static Run measure(Peer peer, boolean inUse) throws IOException, InterruptedException {
        try (LiveMesh mesh = new LiveMesh(Shapes.ring(NODES), peer)) {
            Lab lab = mesh.lab();
            mesh.startAll();
            Pings pings = inUse ? Pings.start(lab, "a", "d") : null;
            ReactionScenario.settle();
            double bytesPerNodeS = controlBytesPerNodeS(lab);
            if (!lab.path("a", "d", "icmp").contains("b")) {
                throw new IOException(peer.name() + " does not take the shortest path");
            }
            lab.change(layout -> layout.link("b", "c", 0));
            double cutS = Pings.nowS();
            Pings probing = pings != null ? pings : Pings.start(lab, "a", "d");
            mesh.await("pings are answered again", 500, () -> probing.answeredSince(cutS + 3));
            TimeUnit.SECONDS.sleep(3);
            List<Double> timesS = new ArrayList<>(probing.answersS());
            if (inUse) {
                timesS.removeIf(answerS -> answerS < cutS - 3);
            } else {
                timesS.add(0, cutS);
            }
            return new Run(
                    bytesPerNodeS,
                    IntStream.range(1, timesS.size())
                            .mapToDouble(i -> timesS.get(i) - timesS.get(i - 1))
                            .max()
                            .orElseThrow());
        }
    }

    /** Counts the UDP that leaves, as whole Ethernet frames. The pings are ICMP, so it is all the daemons'. */
    private static double controlBytesPerNodeS(Lab lab) throws IOException, InterruptedException {
        long bytes = 0;
        long startNs = System.nanoTime();
        for (LabNode node : lab.nodes()) {
            nft(
                    node,
                    "add table inet count; add chain inet count out { type filter hook output priority 0; };"
                            + " add rule inet count out meta l4proto udp counter");
        }
        TimeUnit.NANOSECONDS.sleep(TimeUnit.SECONDS.toNanos(SPAN_S) - (System.nanoTime() - startNs));
        for (LabNode node : lab.nodes()) {
            String[] counter = nft(node, "list table inet count")
                    .replaceAll("(?s).*packets (\\d+) bytes (\\d+).*", "$1 $2")
                    .split(" ", -1);
            bytes += ETHERNET_HEADER_BYTES * Long.parseLong(counter[0]) + Long.parseLong(counter[1]);
        }
        return (double) bytes / SPAN_S / NODES;
    }

    private static String nft(LabNode node, String command) throws IOException {
        return Commands.run(node.command(List.of("nft", command)).toArray(String[]::new));
    }
}
