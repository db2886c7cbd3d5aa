package org.pdolsr.bench;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** What the hybrid paper left as future work: how much link state a moving mesh needs. */
final class RangeScenario implements Scenario {
    private static final List<Integer> RANGES = List.of(1, 2, 3, 4, 5, 6);

    @Override
    public String name() {
        return "range";
    }

    @Override
    public String summary() {
        return "ns-3: hybrid mode on 100 moving nodes, with topology.range from 1 to 6";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Trials.Series> all = trials.simulate(
                RANGES.stream()
                        .map(range -> HybridScenario.onRfcTimers(
                                range.toString(), "topology.mode=hybrid", "topology.range=" + range))
                        .toList(),
                HybridScenario::world);
        report.text(trials.method());
        report.table(
                List.of("topology.range", "Delivered, %", "Control, bytes per node and second"),
                all,
                series -> List.of(
                        series.name(),
                        MobileScenario.delivery(series).format(1),
                        HybridScenario.control(series).format(0)));
        List<Report.Point> points = all.stream()
                .map(series -> new Report.Point(Integer.parseInt(series.name()), MobileScenario.delivery(series)))
                .toList();
        report.plot("topology.range, hops", "Delivered, %", Map.of("hybrid, RFC timers", points));
    }
}
