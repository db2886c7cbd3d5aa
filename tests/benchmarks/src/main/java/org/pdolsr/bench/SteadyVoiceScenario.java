package org.pdolsr.bench;

import java.io.IOException;
import java.util.List;
import java.util.function.LongFunction;
import org.pdolsr.bench.ns3.Contender;
import org.pdolsr.bench.ns3.Lattices;
import org.pdolsr.bench.ns3.Outcome;
import org.pdolsr.bench.ns3.World;

/** The PD-OLSR paper's large lattice, at a load that loses a fifth or more of the packets without load routing. */
final class SteadyVoiceScenario implements Scenario {
    /** The bit rate at which ns-3's OLSR, under the paper's rising load, delivers about what the paper's OLSR did. */
    static final int DATA_MBPS = 9;

    private static final int FLOWS = 38;
    private static final double STEP_S = 0.25;
    private static final int FROM_S = 55;
    private static final int END_S = 70;

    @Override
    public String name() {
        return "load-voice";
    }

    @Override
    public String summary() {
        return "ns-3: what load routing gains for " + FLOWS + " steady voice flows on 37 nodes";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        report.text(LoadGain.method(trials));
        LongFunction<World> world =
                seed -> Lattices.voice(DATA_MBPS, FLOWS, STEP_S, END_S, List.of(FROM_S, END_S), seed);
        LoadGain gain = LoadGain.measure(trials, world);
        gain.compare(report, FLOWS + " flows, % delivered", 1, SteadyVoiceScenario::deliveryPercent);
        gain.costs(report, FROM_S, END_S);
        Trials.Series olsr = trials.simulate(List.of(Contender.NS3_OLSR), world).get(0);
        report.text("ns-3's OLSR delivers "
                + olsr.of(SteadyVoiceScenario::deliveryPercent).format(1) + " %, on "
                + olsr.of(outcome -> Field.controlBytesPerNodeS(outcome, FROM_S, END_S))
                        .format(0)
                + " control bytes per node and second.");
    }

    private static double deliveryPercent(Outcome outcome) {
        return outcome.between(FROM_S, END_S).deliveryPercent();
    }
}
