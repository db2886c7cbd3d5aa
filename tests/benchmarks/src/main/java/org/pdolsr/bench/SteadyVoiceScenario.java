package org.pdolsr.bench;

import java.io.IOException;
import java.util.List;
import org.pdolsr.bench.ns3.Lattices;

/** The PD-OLSR paper's large lattice, at a load that loses a fifth or more of the packets without load routing. */
record SteadyVoiceScenario(String name, int flows) implements Scenario {
    private static final double STEP_S = 0.25;
    private static final int FROM_S = 55;
    private static final int END_S = 70;

    @Override
    public String summary() {
        return "ns-3: what load routing gains for " + flows + " steady voice flows on 37 nodes";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        report.text(LoadGain.method(trials));
        LoadGain gain = LoadGain.measure(
                trials,
                seed -> Lattices.voice(VoiceScenario.DATA_MBPS, flows, STEP_S, END_S, List.of(FROM_S, END_S), seed));
        gain.compare(
                report,
                flows + " flows, % delivered",
                1,
                outcome -> outcome.between(FROM_S, END_S).deliveryPercent());
        gain.costs(report, FROM_S, END_S);
    }
}
