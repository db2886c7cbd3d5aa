package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;

/** On-demand routing with real daemons, beside the kernel forwarding the same three hops. */
final class OneWayScenario implements Scenario {
    private static final int RUNS = 5;
    private static final Peer PEER = Peer.pdolsr("pdolsr", "on-demand.prefix=10.77.0.0/16");
    private static final Pattern RECEIVED = Pattern.compile("([\\d.]+) Mbits/sec +receiver");

    @Override
    public String name() {
        return "one-way";
    }

    @Override
    public String summary() {
        return "namespaces: TCP over three one-way hops, and the gap when a loop breaks";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        Layout oneWay = Shapes.grid(7, 1);
        oneWay.deliveries().keySet().forEach(link -> oneWay.link(link.from(), link.to(), 0));
        for (String link : List.of("ab", "bc", "cd", "de", "ea", "bf", "fg", "gd")) {
            oneWay.direction(link.substring(0, 1), link.substring(1), 1);
        }
        List<List<String>> rows = new ArrayList<>();
        try (LiveMesh mesh = new LiveMesh(oneWay, PEER)) {
            rows.add(List.of("TCP over one-way links, Mbit/s", throughputs(mesh).medianAndRange(0)));
        }
        try (LiveMesh mesh = new LiveMesh(Shapes.grid(4, 1), PEER)) {
            rows.add(List.of(
                    "TCP over two-way links, by the kernel, Mbit/s",
                    throughputs(mesh).medianAndRange(0)));
        }
        Figures gaps = Figures.empty();
        while (gaps.values().size() < RUNS) {
            try (LiveMesh mesh = new LiveMesh(oneWay.direction("c", "d", 1).direction("g", "d", 1), PEER)) {
                gaps.values().add(gapS(mesh));
            }
        }
        rows.add(List.of("Longest gap in 20 pings a second when the loop breaks, s", gaps.medianAndRange(2)));
        report.text("Median and range of " + RUNS + " runs.");
        report.table(List.of("Trial", "Result"), rows, row -> row);
    }

    /** Waits for every relay, since ping gives up at the first search that fails. */
    private static void start(LiveMesh mesh) throws IOException, InterruptedException {
        mesh.startAll();
        for (LabNode node : mesh.lab().nodes()) {
            mesh.await("all daemons run", 100, () -> node.ip("route").contains("pdolsr0"));
        }
    }

    private static Figures throughputs(LiveMesh mesh) throws IOException, InterruptedException {
        Lab lab = mesh.lab();
        start(mesh);
        lab.start(lab.node("d"), List.of("iperf3", "-s"));
        Pings pings = Pings.start(lab, "a", "d");
        mesh.await("a ping is answered", 100, () -> pings.answeredSince(0));
        Figures rates = Figures.empty();
        while (rates.values().size() < RUNS) {
            List<String> client = List.of(
                    "iperf3",
                    "-f",
                    "m",
                    "-t",
                    "8",
                    "-c",
                    lab.node("d").address().toString());
            Matcher received =
                    RECEIVED.matcher(Commands.run(lab.node("a").command(client).toArray(String[]::new)));
            if (!received.find()) {
                throw new IOException("iperf3 gave no result");
            }
            rates.values().add(Double.valueOf(received.group(1)));
            TimeUnit.SECONDS.sleep(1);
        }
        return rates;
    }

    private static double gapS(LiveMesh mesh) throws IOException, InterruptedException {
        Lab lab = mesh.lab();
        start(mesh);
        Pings pings = Pings.start(lab, "a", "d");
        mesh.await("pings are answered", 100, () -> pings.answersS().size() > 60);
        String loops = Commands.run(
                lab.node("a").command(lab.pdolsr(List.of("show", "loops"))).toArray(String[]::new));
        boolean byC = loops.matches("(?s).*active +5 .*");
        double cutS = Pings.nowS();
        lab.change(layout -> layout.direction(byC ? "c" : "g", "d", 0));
        mesh.await("pings are answered again", 100, () -> pings.answeredSince(cutS + 3));
        List<Double> answers = pings.answersS();
        return IntStream.range(1, answers.size())
                .mapToDouble(i -> answers.get(i) - answers.get(i - 1))
                .max()
                .orElseThrow();
    }
}
