package org.pdolsr.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Shapes;

/** Whether a link that is bad, but alive, is ever taken for dead. */
final class BadLinkScenario implements Scenario {
    private static final int SPAN_S = 600;

    private interface Hardship {
        void begin(Lab lab) throws IOException;
    }

    private record Row(String name, Hardship hardship) {}

    private static final List<Row> ROWS = List.of(
            new Row("30 % loss each way, no traffic", lab -> lab.change(layout -> layout.lose(0.3))),
            new Row(
                    "30 % loss each way, 20 pings a second",
                    lab -> {
                        Pings.start(lab, "a", "c");
                        lab.change(layout -> layout.lose(0.3));
                    }),
            new Row("A 1 Mbit/s queue without priorities, offered 3 Mbit/s", lab -> {
                Commands.run(lab.node("b")
                        .command(List.of(
                                "tc qdisc add dev mesh0 root tbf rate 1mbit burst 4k latency 400ms".split(" ", -1)))
                        .toArray(String[]::new));
                lab.traffic().udp(lab.node("a"), lab.node("c"), 3000);
            }));

    @Override
    public String name() {
        return "bad-links";
    }

    @Override
    public String summary() {
        return "namespaces: ten minutes of loss or saturation on a line of three";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        System.err.println(name() + ": about " + SPAN_S / 60 + " min");
        Iterator<Long> deaths = Trials.inParallel(
                        ROWS.size(),
                        ROWS.stream()
                                .<Callable<Long>>map(row -> () -> deaths(row.hardship()))
                                .toList())
                .iterator();
        report.table(
                List.of("Links", "Times that either end declared one down"),
                ROWS,
                row -> List.of(row.name(), deaths.next().toString()));
    }

    private static long deaths(Hardship hardship) throws IOException, InterruptedException {
        try (LiveMesh mesh = new LiveMesh(Shapes.grid(3, 1), Peer.PDOLSR)) {
            mesh.startAll();
            hardship.begin(mesh.lab());
            TimeUnit.SECONDS.sleep(SPAN_S);
            long deaths = 0;
            for (LabNode node : mesh.lab().nodes()) {
                deaths += Files.readAllLines(node.log()).stream()
                        .filter(line -> line.contains(" is down: "))
                        .count();
            }
            return deaths;
        }
    }
}
