package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pdolsr.bench.ns3.Contender;
import org.pdolsr.bench.ns3.Lattices;
import org.pdolsr.bench.ns3.Outcome;
import org.pdolsr.bench.ns3.World;

/** The PD-OLSR paper's large scenario, at the bit rate where ns-3's OLSR delivers about what the paper's OLSR did. */
final class VoiceScenario implements Scenario {
    static final int DATA_MBPS = 9;
    private static final int FLOWS = 47;
    private static final int STEP_S = 2;
    private static final int PAPER_END_S = 140;

    /** The last flow has started by then. */
    private static final int STEADY_S = 125;

    private static final List<Integer> RAMP_REPORTS_S =
            List.of(Lattices.SETTLED_S, 50, 70, 80, 90, 100, 110, STEADY_S, PAPER_END_S);

    @Override
    public String name() {
        return "voice";
    }

    @Override
    public String summary() {
        return "ns-3: 37 nodes, and one more voice flow every 2 s up to 47";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Trials.Series> all =
                trials.simulate(Field.ALL.stream().map(VoiceScenario::caseOf).toList());
        Figures baseline = delivery(all.get(0));
        report.text(trials.method());
        report.table(
                List.of(
                        "Routing",
                        "Delivered, %",
                        "Relative gain, %",
                        "Control, bytes per node and second",
                        "Died of TTL, all runs"),
                all,
                series -> List.of(
                        series.name(),
                        delivery(series).format(1),
                        delivery(series).gainOver(baseline).format(1),
                        series.of(outcome -> Field.controlBytesPerNodeS(outcome, 0, PAPER_END_S))
                                .format(0),
                        Field.ttlDrops(series)));
        report.table(
                List.of(
                        "Routing",
                        "Steady load, s",
                        "Changes per route in use and minute",
                        "Changes in the whole mesh per destination and minute"),
                all,
                series -> List.of(
                        series.name(),
                        STEADY_S + " to " + steadyEndS(series.outcomes().get(0)),
                        series.of(outcome -> Field.changesPerRoute(outcome, STEADY_S, steadyEndS(outcome)))
                                .format(2),
                        series.of(VoiceScenario::changesPerDestination).format(2)));
        Map<String, List<Report.Point>> curves = new LinkedHashMap<>();
        all.forEach(series -> curves.put(series.name(), deliveryByFlows(series)));
        report.plot("Voice flows", "Delivered, %", curves);
    }

    /** The contenders whose stability is in question run on for a whole minute of steady load. */
    private static Trials.Case caseOf(Contender contender) {
        List<Integer> reportsS = new ArrayList<>(RAMP_REPORTS_S);
        if (List.of(Field.PDOLSR, Field.ON_COUNTERS).contains(contender)) {
            reportsS.add(STEADY_S + 60);
        }
        return new Trials.Case(
                contender, seed -> Lattices.voice(DATA_MBPS, FLOWS, STEP_S, Integer.MAX_VALUE, reportsS, seed));
    }

    private static int steadyEndS(Outcome outcome) {
        return outcome.world().endS();
    }

    private static Figures delivery(Trials.Series series) {
        return series.of(outcome -> outcome.between(0, PAPER_END_S).deliveryPercent());
    }

    private static double changesPerDestination(Outcome outcome) {
        long destinations = outcome.world().transfers().stream()
                .map(World.Transfer::to)
                .distinct()
                .count();
        return 60.0
                * outcome.between(STEADY_S, steadyEndS(outcome)).nextHopChanges()
                / (steadyEndS(outcome) - STEADY_S)
                / destinations;
    }

    private static List<Report.Point> deliveryByFlows(Trials.Series series) {
        List<Report.Point> points = new ArrayList<>();
        for (int i = 1; i < RAMP_REPORTS_S.size(); i++) {
            int fromS = RAMP_REPORTS_S.get(i - 1);
            int toS = RAMP_REPORTS_S.get(i);
            double flows = Math.min(FLOWS, ((fromS + toS) / 2.0 - Lattices.SETTLED_S) / STEP_S);
            points.add(new Report.Point(
                    flows, series.of(outcome -> outcome.between(fromS, toS).deliveryPercent())));
        }
        return points;
    }
}
