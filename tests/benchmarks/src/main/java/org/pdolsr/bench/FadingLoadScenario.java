package org.pdolsr.bench;

import java.io.IOException;
import java.util.List;
import java.util.function.LongFunction;
import org.pdolsr.bench.ns3.Outcome;
import org.pdolsr.bench.ns3.World;

/** Voice on the fading channel, from a load that it carries to one that it does not. */
final class FadingLoadScenario implements Scenario {
    private static final List<Integer> FLOWS = List.of(8, 15);

    /** Flows that start together mostly measure how long untrained rate control keeps the channel saturated. */
    private static final double STEP_S = 0.5;

    private static final int FROM_S = 55;

    @Override
    public String name() {
        return "load-fading";
    }

    @Override
    public String summary() {
        return "ns-3: what load routing gains for voice on the fading channel";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        report.text(LoadGain.method(trials));
        for (int flows : FLOWS) {
            LongFunction<World> world =
                    seed -> FadingScenario.voice(flows, STEP_S, List.of(FROM_S, FadingScenario.END_S), seed);
            LoadGain gain = LoadGain.measure(trials, world);
            gain.compare(report, flows + " flows, % delivered", 1, FadingLoadScenario::deliveryPercent);
            gain.costs(report, FROM_S, FadingScenario.END_S);
            Trials.Series reference =
                    trials.simulate(List.of(FadingScenario.REFERENCE), world).get(0);
            report.text("Fixed paths of least airtime deliver "
                    + reference.of(FadingLoadScenario::deliveryPercent).format(1) + " %.");
        }
    }

    private static double deliveryPercent(Outcome outcome) {
        return outcome.between(FROM_S, FadingScenario.END_S).deliveryPercent();
    }
}
