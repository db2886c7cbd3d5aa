package org.pdolsr.bench;

import java.io.IOException;
import java.util.List;

/** Voice on the fading channel, from a load that it carries to one that it does not. */
final class FadingLoadScenario implements Scenario {
    private static final List<Integer> FLOWS = List.of(8, 15);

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
            LoadGain gain = LoadGain.measure(trials, seed -> FadingScenario.voice(flows, seed));
            gain.compare(
                    report,
                    flows + " flows, % delivered",
                    1,
                    outcome -> outcome.whole().deliveryPercent());
            gain.costs(report, FadingScenario.START_S, FadingScenario.END_S);
        }
    }
}
