package org.pdolsr.sim;

import java.util.List;
import java.util.stream.Stream;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.lab.Layout;

/** One case of the trials that tests and benchmarks make of flooding, with default settings but for the mode. */
public record Setup(TopologyMode mode, Weather weather, boolean keyed, long seed) {
    private static final long CUT_EVERY_MS = 3000;

    /** Each is down for 12 s, which is long enough for an idle one to be found dead. */
    private static final int LINKS_DOWN = 4;

    private Simulation start(Layout layout, String... spare) {
        Simulation sim = weather.over(layout, seed, spare);
        sim.keyed = keyed;
        return sim;
    }

    /** Makes a change of each kind, and says when it reached each node. */
    public List<NewsTrial.Arrival> news(Layout layout, String... further) {
        String[] settings = Stream.concat(Stream.of("topology.mode=" + mode), Stream.of(further))
                .toArray(String[]::new);
        return new NewsTrial(start(layout, NewsTrial.ROVER), weather, seed, settings).run();
    }

    /** A mesh that has run for this long, under flows that make its three tables differ. */
    public Simulation loaded(Layout layout, long durationMs) {
        Simulation sim = start(layout).startAll("topology.mode=" + mode);
        SimTraffic traffic = new SimTraffic(sim, true);
        List<String> names = layout.nodes();
        for (int i = 0; i < 2; i++) {
            traffic.udp(names.get(i), names.get(10 + i), 100);
            traffic.tcp(names.get(20 + i), names.get(5 + i), 3, 20);
        }
        sim.run(durationMs);
        return sim;
    }

    /** Watches the tables while a link falls silent every 3 s, and then until all are back. */
    public TableWatch churn(Layout layout, int cuts) {
        TableWatch watch = new TableWatch(loaded(layout, 60_000));
        Outages outages = new Outages(layout, LINKS_DOWN, seed);
        for (int cut = 0; cut < cuts; cut++) {
            outages.cutOne();
            watch.run(CUT_EVERY_MS);
        }
        while (outages.mendOne()) {
            watch.run(CUT_EVERY_MS);
        }
        watch.run(10_000);
        return watch;
    }

    /** By how many percent each pair's path costs more than the best, after each node has refreshed its round. */
    public double[] excessPercents(Layout layout) {
        return Optimum.excessPercents(loaded(layout, 420_000));
    }
}
