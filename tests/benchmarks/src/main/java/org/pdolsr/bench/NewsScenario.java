package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.NewsTrial;
import org.pdolsr.sim.Setup;
import org.pdolsr.sim.TableWatch;
import org.pdolsr.sim.Weather;

/** How fast a change reaches every node, what is lost meanwhile, and how good the paths are afterwards. */
final class NewsScenario implements Scenario {
    private static final int NODES = 30;
    private static final int CUTS = 25;

    private record Run(
            List<NewsTrial.Arrival> arrivals,
            List<NewsTrial.Arrival> withoutBackOff,
            TableWatch watch,
            List<Double> excessPercents) {}

    private record Row(TopologyMode mode, List<Run> runs) {}

    @Override
    public String name() {
        return "news";
    }

    @Override
    public String summary() {
        return "virtual time: how fast news spreads over bad links, and the loops and black holes on the way";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Row> rows = new ArrayList<>();
        for (TopologyMode mode : TopologyMode.values()) {
            List<Callable<Run>> runs = new ArrayList<>();
            for (long seed : trials.seeds()) {
                for (Weather weather : Weather.values()) {
                    Setup setup = new Setup(mode, weather, seed % 2 == 0, seed);
                    runs.add(() -> run(setup));
                }
            }
            rows.add(new Row(mode, Trials.onAllCores(runs)));
        }
        report.text("Each kind of bad link with each of seeds " + trials.seeds() + ", and a key with the even ones.");
        report.table(
                List.of("Mode", "Median / 99 % / slowest, s", "Late", "With back-off off", "Late"),
                rows,
                row -> List.of(
                        row.mode().toString(),
                        times(row, Run::arrivals),
                        late(row, Run::arrivals),
                        times(row, Run::withoutBackOff),
                        late(row, Run::withoutBackOff)));
        report.table(
                List.of(
                        "Mode",
                        "Longest loop, s",
                        "Pair-time in loops, %",
                        "In black holes, %",
                        "Settled paths over the best, %: mean / 95 % of pairs / worst",
                        "Settled pairs without a path"),
                rows,
                row -> List.of(
                        row.mode().toString(),
                        Figures.round(
                                row.runs().stream()
                                                .mapToLong(run -> run.watch().longestLoopMs())
                                                .max()
                                                .orElseThrow()
                                        / 1000.0,
                                1),
                        Figures.round(mean(row, run -> run.watch().loopingPercent()), 3),
                        Figures.round(mean(row, run -> run.watch().droppedPercent()), 1),
                        excess(row),
                        unrouted(row)));
    }

    private static Run run(Setup setup) {
        Supplier<Layout> mesh = () -> Meshes.lossy(NODES, setup.seed());
        return new Run(
                setup.news(mesh.get()),
                setup.news(mesh.get(), "mobility.back-off=false"),
                setup.churn(mesh.get(), CUTS),
                Arrays.stream(setup.excessPercents(mesh.get())).boxed().toList());
    }

    private static double mean(Row row, ToDoubleFunction<Run> figure) {
        return row.runs().stream().mapToDouble(figure).average().orElseThrow();
    }

    private static List<NewsTrial.Arrival> all(Row row, Function<Run, List<NewsTrial.Arrival>> which) {
        return row.runs().stream().map(which).flatMap(List::stream).toList();
    }

    private static String times(Row row, Function<Run, List<NewsTrial.Arrival>> which) {
        double[] timesS = all(row, which).stream()
                .mapToDouble(arrival -> arrival.afterMs() / 1000.0)
                .sorted()
                .toArray();
        return String.join(" / ", quantile(timesS, 50, 2), quantile(timesS, 99, 2), quantile(timesS, 100, 2));
    }

    private static String late(Row row, Function<Run, List<NewsTrial.Arrival>> which) {
        List<NewsTrial.Arrival> arrivals = all(row, which);
        return arrivals.stream().filter(NewsTrial.Arrival::isLate).count() + " of " + arrivals.size();
    }

    private static String excess(Row row) {
        double[] percents = row.runs().stream()
                .flatMap(run -> run.excessPercents().stream())
                .mapToDouble(Double::doubleValue)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return String.join(
                " / ",
                Figures.round(Arrays.stream(percents).average().orElseThrow(), 1),
                quantile(percents, 95, 1),
                quantile(percents, 100, 0));
    }

    private static String unrouted(Row row) {
        List<Double> percents = row.runs().stream()
                .flatMap(run -> run.excessPercents().stream())
                .toList();
        return percents.stream().filter(percent -> percent.isInfinite()).count() + " of " + percents.size();
    }

    private static String quantile(double[] sorted, int percent, int decimals) {
        return Figures.round(sorted[(int) ((sorted.length - 1L) * percent / 100)], decimals);
    }
}
