package org.pdolsr.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.pdolsr.config.ConfigException;
import org.pdolsr.ip.Address;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Freifunk;
import org.pdolsr.sim.ScriptedNeighbor;
import org.pdolsr.sim.ScriptedNeighbor.Feed;

/** One real daemon, fed a city's topology by a scripted neighbour. */
final class CityScenario implements Scenario {
    private static final int WARM_UP_S = 90;
    private static final int SPAN_S = 60;
    private static final int NEWCOMERS = 9;
    private static final int CHANGES_PER_PART_S = 10;

    /** Some meshes, joined into one. */
    private record City(String name, List<Freifunk> parts, Feed feed) {}

    private static final List<City> CITIES = List.of(
            new City("Bremen", List.of(Freifunk.BREMEN), Feed.BURSTS),
            new City("Berlin", List.of(Freifunk.BERLIN), Feed.BURSTS),
            new City(
                    "Bremen and two Leipzigs", List.of(Freifunk.BREMEN, Freifunk.LEIPZIG, Freifunk.LEIPZIG), Feed.EVEN),
            new City("Ten Bremens", Collections.nCopies(10, Freifunk.BREMEN), Feed.BURSTS));

    @Override
    public String name() {
        return "city";
    }

    @Override
    public String summary() {
        return "namespaces: one daemon that hears a whole Freifunk city, and ten times that";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        for (Freifunk mesh : Freifunk.values()) {
            if (!mesh.isPresent()) {
                throw new IOException(mesh.absence());
            }
        }
        List<Peer> peers = Peer.all().stream()
                .filter(peer -> !peer.name().equals("babeld"))
                .toList();
        List<Callable<List<String>>> runs = new ArrayList<>();
        CITIES.forEach(city -> peers.forEach(
                peer -> runs.add(() -> measure(city, peer, trials.seeds().get(0)))));
        report.text("One run, over " + SPAN_S + " s from " + WARM_UP_S + " s after all nodes are routed.");
        report.table(
                List.of(
                        "City",
                        "Nodes",
                        "Daemon",
                        "CPU, % of a core",
                        "Resident, MiB",
                        "From a new node's TC to its route, ms"),
                Trials.inParallel(runs.size(), runs),
                row -> row);
    }

    /** Each part's first node is linked to that of the first part. */
    private static Layout layoutOf(City city) throws ConfigException {
        Layout whole = new Layout();
        for (int index = 0; index < city.parts().size(); index++) {
            Layout part = city.parts().get(index).layout();
            String prefix = index + "/";
            String first = prefix + part.nodes().get(0);
            whole.add(first);
            part.deliveries()
                    .forEach((link, delivery) -> whole.direction(prefix + link.from(), prefix + link.to(), delivery));
            if (index > 0) {
                whole.link(whole.nodes().get(0), first, 1);
            }
        }
        return whole;
    }

    private static List<String> measure(City row, Peer peer, long seed)
            throws IOException, InterruptedException, ConfigException {
        Layout city = layoutOf(row);
        int parts = row.parts().size();
        try (LiveMesh mesh = new LiveMesh(Shapes.grid(2, 1), peer);
                ScriptedNeighbor neighbor =
                        new ScriptedNeighbor(mesh.lab().node("b"), mesh.lab().node("a"), city, row.feed())) {
            LabNode node = mesh.lab().node("a");
            mesh.start("a");
            mesh.await(
                    "the city is routed",
                    2000,
                    () -> node.routedDestinations().size() >= city.nodes().size());
            Random random = new Random(seed);
            churn(neighbor, parts, WARM_UP_S, random);
            Figures cpuPercent = mesh.cpuPercent(List.of("a"), () -> churn(neighbor, parts, SPAN_S, random));

            Path notices = Path.of(node.log() + ".routes");
            mesh.lab().start(node, List.of("sh", "-c", "TZ=UTC exec ip -ts monitor route >" + notices));
            Figures delaysMs = Figures.empty();
            while (delaysMs.values().size() < NEWCOMERS) {
                churn(neighbor, parts, 2, random);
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
                    row.name() + (row.feed() == Feed.EVEN ? ", evenly" : ""),
                    String.valueOf(city.nodes().size()),
                    peer.name(),
                    Figures.round(cpuPercent.mean(), 2),
                    Figures.round(mesh.residentMib("a"), 1),
                    delaysMs.medianAndRange(0));
        }
    }

    private static void churn(ScriptedNeighbor neighbor, int parts, int seconds, Random random)
            throws InterruptedException {
        for (int second = 0; second < seconds; second++) {
            for (int change = 0; change < CHANGES_PER_PART_S * parts; change++) {
                neighbor.changeQuality(random);
            }
            TimeUnit.SECONDS.sleep(1);
        }
    }
}
