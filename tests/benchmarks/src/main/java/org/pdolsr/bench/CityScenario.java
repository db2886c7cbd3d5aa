package org.pdolsr.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pdolsr.config.ConfigException;
import org.pdolsr.ip.Address;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Freifunk;
import org.pdolsr.sim.ScriptedNeighbor;

/** One real daemon, fed a city's topology by a scripted neighbour. */
final class CityScenario implements Scenario {
    private static final int WARM_UP_S = 90;
    private static final int SPAN_S = 60;
    private static final int NEWCOMERS = 9;
    private static final int CHANGES_PER_COPY_S = 10;

    private record Row(Peer peer, int copies) {}

    @Override
    public String name() {
        return "city";
    }

    @Override
    public String summary() {
        return "namespaces: one daemon that hears all of Freifunk Bremen, and ten times that";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        if (!Freifunk.BREMEN.isPresent()) {
            throw new IOException(Freifunk.BREMEN.absence());
        }
        List<Row> rows = Stream.of(1, 10)
                .flatMap(copies -> Peer.all().stream()
                        .filter(peer -> !peer.name().equals("babeld"))
                        .map(peer -> new Row(peer, copies)))
                .toList();
        List<Callable<List<String>>> runs = rows.stream()
                .<Callable<List<String>>>map(
                        row -> () -> measure(row, trials.seeds().get(0)))
                .toList();
        report.text("One run, over " + SPAN_S + " s from " + WARM_UP_S + " s after all nodes are routed.");
        report.table(
                List.of(
                        "Nodes",
                        "Daemon",
                        "CPU, % of a core",
                        "Resident, MiB",
                        "From a new node's TC to its route, ms"),
                Trials.inParallel(rows.size(), runs),
                row -> row);
    }

    /** The largest part of the mesh, so many times. Each copy's first node is linked to that of the first copy. */
    private static Layout city(int copies) throws ConfigException {
        Layout bremen = Freifunk.BREMEN.layout();
        String first = bremen.nodes().get(0);
        Layout city = new Layout().add("0/" + first);
        for (int copy = 0; copy < copies; copy++) {
            String prefix = copy + "/";
            bremen.deliveries()
                    .forEach((link, delivery) -> city.direction(prefix + link.from(), prefix + link.to(), delivery));
            if (copy > 0) {
                city.link("0/" + first, prefix + first, 1);
            }
        }
        return city;
    }

    private static List<String> measure(Row row, long seed) throws IOException, InterruptedException, ConfigException {
        Layout city = city(row.copies());
        try (LiveMesh mesh = new LiveMesh(Shapes.grid(2, 1), row.peer());
                ScriptedNeighbor neighbor =
                        new ScriptedNeighbor(mesh.lab().node("b"), mesh.lab().node("a"), city)) {
            LabNode node = mesh.lab().node("a");
            mesh.start("a");
            mesh.await(
                    "the city is routed",
                    2000,
                    () -> node.routedDestinations().size() >= city.nodes().size());
            Random random = new Random(seed);
            churn(neighbor, row.copies(), WARM_UP_S, random);
            double beforeS = mesh.cpuS("a");
            churn(neighbor, row.copies(), SPAN_S, random);
            double cpuPercent = 100 * (mesh.cpuS("a") - beforeS) / SPAN_S;

            Path notices = Path.of(node.log() + ".routes");
            mesh.lab().start(node, List.of("sh", "-c", "TZ=UTC exec ip -ts monitor route >" + notices));
            Figures delaysMs = Figures.empty();
            while (delaysMs.values().size() < NEWCOMERS) {
                churn(neighbor, row.copies(), 2, random);
                Instant sent = Instant.now();
                Address newcomer = neighbor.join(
                        "new" + delaysMs.values().size(),
                        city.nodes().get(random.nextInt(city.nodes().size())));
                Pattern added = Pattern.compile("\\[(\\S+)] " + Pattern.quote(newcomer + " via"));
                mesh.await(
                        "a new node is routed",
                        200,
                        () -> added.matcher(Files.readString(notices)).find());
                String at = added.matcher(Files.readString(notices))
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group(1);
                delaysMs.values()
                        .add(Duration.between(sent, Instant.parse(at + "Z")).toNanos() / 1e6);
            }
            return List.of(
                    String.valueOf(city.nodes().size()),
                    row.peer().name(),
                    Figures.round(cpuPercent, 2),
                    Figures.round(mesh.residentMib("a"), 1),
                    delaysMs.medianAndRange(0));
        }
    }

    private static void churn(ScriptedNeighbor neighbor, int copies, int seconds, Random random)
            throws InterruptedException {
        for (int second = 0; second < seconds; second++) {
            for (int change = 0; change < CHANGES_PER_COPY_S * copies; change++) {
                neighbor.changeQuality(random);
            }
            TimeUnit.SECONDS.sleep(1);
        }
    }
}
