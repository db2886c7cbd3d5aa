package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.pdolsr.bench.ns3.LiveChannel.Lag;
import org.pdolsr.bench.ns3.Simulator;

/** The TCP throughput that real daemons get from the fading channel, beside that of the best fixed path. */
final class FadingLiveScenario implements Scenario {
    /** One layout, or all that count. */
    private record Row(String name, List<Race> races) {}

    @Override
    public String name() {
        return "fading-live";
    }

    @Override
    public String summary() {
        return "namespaces: real daemons and TCP on ns-3's fading channel, in real time";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        Simulator simulator = Checkout.simulator();
        List<Peer> daemons = Peer.all();
        Progress progress = new Progress(name(), trials.seeds().size());
        progress.advance(0);
        List<Race> races = new ArrayList<>();
        for (long seed : trials.seeds()) {
            races.add(Race.run(simulator, Strip.of(seed), daemons));
            progress.advance(1);
        }
        progress.end();
        summarize(races, report);
        listRuns(races, report);
    }

    static void summarize(List<Race> races, Report report) {
        List<Race> punctual = races.stream().filter(race -> !race.isLate()).toList();
        List<Row> rows = new ArrayList<>();
        races.forEach(race -> rows.add(new Row(label(race), List.of(race))));
        if (!punctual.isEmpty()) {
            rows.add(new Row("Mean of " + punctual.size(), punctual));
        }
        List<String> heads = new ArrayList<>(List.of("Layout"));
        races.get(0).finals().forEach(run -> heads.add(run.contender()));
        heads.addAll(List.of("pdolsr, % of the better peer", "% of the fixed path", "Highest lag, mean / worst, ms"));
        report.text(("Mbit/s of one TCP transfer of %d s, after %d s of settling. The better peer is chosen for each"
                        + " layout, and the mean's percentages are ratios of means. %d of %d layouts are left out of it"
                        + " as late, with a run that lagged by over %d ms on average or %d ms at worst.")
                .formatted(
                        Race.TRANSFER_S,
                        Race.SETTLE_S,
                        races.size() - punctual.size(),
                        races.size(),
                        Lag.MEAN_LIMIT_MS,
                        Lag.WORST_LIMIT_MS));
        report.table(heads, rows, FadingLiveScenario::cells);
    }

    private static String label(Race race) {
        Strip strip = race.strip();
        return "Seed %d: %d nodes, %.0f m%s"
                .formatted(strip.seed(), strip.places().size(), strip.spanM(), race.isLate() ? " (late)" : "");
    }

    private static List<String> cells(Row row) {
        int fixed = row.races().get(0).finals().size() - 1;
        List<String> cells = new ArrayList<>(List.of(row.name()));
        for (int turn = 0; turn <= fixed; turn++) {
            cells.add(Figures.round(meanOfBestMbps(row, turn, turn + 1), 2));
        }
        double pdolsrMbps = meanOfBestMbps(row, 0, 1);
        cells.add(percent(pdolsrMbps, meanOfBestMbps(row, 1, fixed)));
        cells.add(percent(pdolsrMbps, meanOfBestMbps(row, fixed, fixed + 1)));
        cells.add(format(new Lag(highest(row, Lag::meanMs), highest(row, Lag::worstMs))));
        return cells;
    }

    /** Takes from each race the best of the contenders in this range of turns. */
    private static double meanOfBestMbps(Row row, int fromTurn, int toTurn) {
        return row.races().stream()
                .mapToDouble(race -> race.finals().subList(fromTurn, toTurn).stream()
                        .mapToDouble(Race.Run::mbps)
                        .max()
                        .orElseThrow())
                .average()
                .orElseThrow();
    }

    private static double highest(Row row, ToDoubleFunction<Lag> figure) {
        return row.races().stream()
                .flatMap(race -> race.runs().stream())
                .map(Race.Run::lag)
                .mapToDouble(figure)
                .max()
                .orElseThrow();
    }

    private static String percent(double part, double whole) {
        return whole == 0 ? "" : Figures.round(100 * part / whole, 0);
    }

    private static String format(Lag lag) {
        return Figures.round(lag.meanMs(), 1) + " / " + Figures.round(lag.worstMs(), 0);
    }

    private static void listRuns(List<Race> races, Report report) {
        report.table(
                List.of("Seed", "Run", "Mbit/s", "Path at the end", "Lag, mean / worst, ms"),
                races.stream()
                        .flatMap(race -> race.runs().stream()
                                .map(run -> Map.entry(race.strip().seed(), run)))
                        .toList(),
                entry -> {
                    Race.Run run = entry.getValue();
                    return List.of(
                            entry.getKey().toString(),
                            run.contender(),
                            Figures.round(run.mbps(), 2),
                            String.join(" ", run.path()),
                            format(run.lag()) + (run.lag().isLate() ? " (late)" : ""));
                });
    }
}
