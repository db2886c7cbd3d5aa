package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.pdolsr.config.ConfigException;
import org.pdolsr.sim.LossyRing;

/** On-demand routing round rings of one-way links that lose and delay frames. */
final class LossyLoopScenario implements Scenario {
    private static final long DURATION_MS = 300_000;

    private record Ring(int nodes, int lossPercent, long hopMs) {}

    private static final List<Ring> RINGS = List.of(
            new Ring(6, 0, 1),
            new Ring(6, 5, 1),
            new Ring(6, 10, 1),
            new Ring(6, 20, 1),
            new Ring(6, 0, 180),
            new Ring(6, 20, 300),
            new Ring(12, 20, 300));

    @Override
    public String name() {
        return "lossy-loops";
    }

    @Override
    public String summary() {
        return "virtual time: MR-LBSR round rings of lossy and slow one-way links";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException {
        List<List<String>> rows = new ArrayList<>();
        for (Ring ring : RINGS) {
            List<LossyRing> runs = new ArrayList<>();
            for (long seed : trials.seeds()) {
                try {
                    runs.add(new LossyRing(ring.nodes(), ring.lossPercent() / 100.0, ring.hopMs(), seed)
                            .stream(DURATION_MS));
                } catch (ConfigException e) {
                    throw new IOException(e);
                }
            }
            rows.add(List.of(
                    String.valueOf(ring.nodes()),
                    ring.lossPercent() + " %, " + ring.hopMs() + " ms",
                    of(runs, LossyRing::deliveredPercent).format(1),
                    Figures.round(runs.get(0).allowedPercent(), 1),
                    Figures.round(of(runs, LossyRing::breaks).sum(), 0),
                    of(runs, LossyRing::controlMessagesPerNodeS).format(1)));
        }
        report.text(trials.method());
        report.table(
                List.of(
                        "Nodes",
                        "Loss and delay per hop",
                        "Delivered, %",
                        "The path allows, %",
                        "False breaks, all runs",
                        "Control messages per node and second"),
                rows,
                row -> row);
    }

    private static Figures of(List<LossyRing> runs, ToDoubleFunction<LossyRing> figure) {
        return new Figures(runs.stream().map(figure::applyAsDouble).toList());
    }
}
