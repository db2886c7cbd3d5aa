package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.pdolsr.bench.ns3.Contender;

/** The fast-mobility paper's scenario at each of its speeds. */
final class SpeedsScenario implements Scenario {
    private static final List<Integer> SPEEDS_M_PER_S = List.of(0, 4, 8, 12, 16);
    private static final List<Contender> RIVALS = List.of(Contender.NS3_OLSR, Contender.NS3_AODV, Field.ON_COUNTERS);

    @Override
    public String name() {
        return "mobile-speeds";
    }

    @Override
    public String summary() {
        return "ns-3: 50 nodes that move at 0 to 16 m/s, with 25 light flows";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<List<String>> rows = new ArrayList<>();
        Map<String, List<Report.Point>> curves = new LinkedHashMap<>();
        for (int speed : SPEEDS_M_PER_S) {
            List<String> row = new ArrayList<>(List.of(Integer.toString(speed)));
            for (Trials.Series series : trials.simulate(RIVALS, seed -> MobileScenario.ON_DISC.world(speed, seed))) {
                Figures delivery = MobileScenario.delivery(series);
                row.add(delivery.format(1) + " % at "
                        + Figures.round(MobileScenario.control(series).mean(), 0) + " B/s");
                curves.computeIfAbsent(series.name(), name -> new ArrayList<>()).add(new Report.Point(speed, delivery));
            }
            rows.add(row);
        }
        report.text(trials.method() + " Each cell has the delivery, and the control bytes per node and second.");
        report.table(
                Stream.concat(Stream.of("Speed, m/s"), RIVALS.stream().map(Contender::name))
                        .toList(),
                rows,
                row -> row);
        report.plot("Speed, m/s", "Delivered, %", curves);
    }
}
