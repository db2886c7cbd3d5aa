package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pdolsr.bench.ns3.Contender;
import org.pdolsr.core.wire.TopologyMode;

/**
 * The hybrid paper's mesh on default settings. Those settle in seconds, and cost far more to simulate, so it is
 * short.
 */
final class ModesScenario implements Scenario {
    private static final int START_S = 20;
    private static final int END_S = 60;

    @Override
    public String name() {
        return "modes";
    }

    @Override
    public String summary() {
        return "ns-3: each topology mode on its defaults, on 100 nodes that move at 10 m/s";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Contender> contenders = new ArrayList<>(List.of(Contender.NS3_OLSR));
        for (TopologyMode mode : TopologyMode.values()) {
            contenders.add(Contender.pdolsr(mode.toString(), "topology.mode=" + mode));
        }
        HybridScenario.compare(
                trials, trials.simulate(contenders, seed -> HybridScenario.world(seed, START_S, END_S)), report);
    }
}
