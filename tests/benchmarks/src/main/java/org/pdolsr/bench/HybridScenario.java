package org.pdolsr.bench;

import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pdolsr.bench.ns3.Channel;
import org.pdolsr.bench.ns3.Contender;
import org.pdolsr.bench.ns3.World;

/** The hybrid paper's scenario, at a load well below where its radios saturate. */
final class HybridScenario implements Scenario {
    private static final int NODES = 100;
    private static final double SIDE_M = 2000;
    private static final double RANGE_M = 350;
    private static final int DATA_MBPS = 11;
    private static final double SPEED_M_PER_S = 10;
    private static final int FLOWS = 10;
    private static final double FLOW_KBIT_PER_S = 1;
    private static final int PACKET_BYTES = 64;
    private static final int START_S = 100;
    private static final int END_S = 200;

    @Override
    public String name() {
        return "hybrid";
    }

    @Override
    public String summary() {
        return "ns-3: hybrid mode on the RFC's timers, on 100 nodes that move at 10 m/s";
    }

    /**
     * RFC 3626's messages and timers, as in ns-3's OLSR, with these settings on top. Unlike ns-3's OLSR, it still
     * routes round a link whose HELLO is late, since no setting turns that off under {@code hops}.
     */
    private static Contender onRfcTimers(String name, String... settings) {
        Stream<String> rfc =
                Stream.of("metric=hops", "olsr.tc-redundancy=0", "mobility.enabled=false", "load.enabled=false");
        return Contender.pdolsr(name, Stream.concat(rfc, Stream.of(settings)).toArray(String[]::new));
    }

    private static Contender withZone(int hops) {
        String range = "topology.range=" + hops;
        return onRfcTimers("hybrid, " + range, "topology.mode=hybrid", range);
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Contender> contenders = List.of(
                Contender.NS3_OLSR,
                onRfcTimers("flood", "topology.mode=flood"),
                withZone(1),
                withZone(2),
                onRfcTimers("hybrid", "topology.mode=hybrid"),
                withZone(4));
        List<Trials.Series> all = trials.simulate(contenders, HybridScenario::world);
        report.text(trials.method());
        report.table(
                List.of("Routing", "Delivered, %", "Control, bytes per node and second", "Of ns-3's OLSR, %"),
                all,
                series -> List.of(
                        series.name(),
                        MobileScenario.delivery(series).format(1),
                        control(series).format(0),
                        control(series).percentOf(control(all.get(0))).format(1)));
    }

    private static World world(long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        List<World.Transfer> transfers = IntStream.range(0, FLOWS)
                .mapToObj(flow -> World.Transfer.udp(
                        2 * flow,
                        2 * flow + 1,
                        START_S + random.nextDouble(),
                        END_S - 1,
                        FLOW_KBIT_PER_S,
                        PACKET_BYTES))
                .toList();
        return new World(
                seed,
                new Channel.Disc(DATA_MBPS, RANGE_M),
                World.Place.scattered(NODES, SIDE_M, random),
                new World.Movement(SPEED_M_PER_S, SIDE_M, true),
                transfers,
                List.of(END_S));
    }

    /** Over the whole run, as in the paper. */
    private static Figures control(Trials.Series series) {
        return series.of(outcome ->
                Field.controlBytesPerNodeS(outcome, 0, outcome.world().endS()));
    }
}
