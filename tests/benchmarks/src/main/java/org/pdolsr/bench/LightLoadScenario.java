package org.pdolsr.bench;

import java.io.IOException;
import java.util.List;
import org.pdolsr.bench.ns3.Lattices;

/** Load routing must cost nothing where there is no load to avoid. */
final class LightLoadScenario implements Scenario {
    private static final int FLOWS = 10;
    private static final int STOP_S = 70;

    @Override
    public String name() {
        return "light";
    }

    @Override
    public String summary() {
        return "ns-3: 37 nodes, and only 10 voice flows";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Trials.Series> all = trials.simulate(
                List.of(Field.LOAD_OFF, Field.PDOLSR, Field.ON_COUNTERS),
                seed -> Lattices.voice(SteadyVoiceScenario.DATA_MBPS, FLOWS, 2, STOP_S, List.of(STOP_S + 1), seed));
        report.text(trials.method());
        report.table(
                List.of("Routing", "Delivered, %", "Died of TTL, all runs"),
                all,
                series -> List.of(
                        series.name(),
                        series.of(outcome -> outcome.whole().deliveryPercent()).format(3),
                        Field.ttlDrops(series)));
    }
}
