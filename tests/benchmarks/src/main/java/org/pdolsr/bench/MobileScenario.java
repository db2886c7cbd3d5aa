package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.pdolsr.bench.ns3.Channel;
import org.pdolsr.bench.ns3.Contender;
import org.pdolsr.bench.ns3.Lattices;
import org.pdolsr.bench.ns3.Outcome;
import org.pdolsr.bench.ns3.World;

/**
 * The fast-mobility paper's scenario at its highest speed. It names no bit rate or packet size, so these are ours.
 *
 * @param contenders those that follow the peers and pdolsr in the table
 */
record MobileScenario(String name, String summary, Channel channel, List<Contender> contenders) implements Scenario {
    private static final int NODES = 50;
    private static final double SIDE_M = 670;
    private static final double RANGE_M = 150;
    private static final int DATA_MBPS = 6;
    private static final double FLOW_KBIT_PER_S = 8;
    private static final int START_S = 20;
    private static final int END_S = 60;
    private static final int SPEED_M_PER_S = 16;

    static final MobileScenario ON_DISC = new MobileScenario(
            "mobile",
            "ns-3: 50 nodes that move at 16 m/s, with 25 light flows",
            new Channel.Disc(DATA_MBPS, RANGE_M),
            List.of(
                    Contender.pdolsrOnCounters("Counters only, hybrid mode", "topology.mode=hybrid"),
                    Contender.pdolsrOnCounters(
                            "Counters only, mobility.adaptive-hold=false", "mobility.adaptive-hold=false")));

    static final MobileScenario ON_FADING = new MobileScenario(
            "mobile-fading", "ns-3: the same on the fading channel", new Channel.Fading(), List.of());

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Contender> all =
                new ArrayList<>(List.of(Contender.NS3_OLSR, Contender.NS3_AODV, Field.PDOLSR, Field.ON_COUNTERS));
        all.addAll(contenders);
        report.text(trials.method());
        report.table(
                List.of("Routing", "Delivered, %", "Control, bytes per node and second", "Died of TTL, %"),
                trials.simulate(all, seed -> world(SPEED_M_PER_S, seed)),
                series -> List.of(
                        series.name(),
                        delivery(series).format(1),
                        control(series).format(0),
                        series.of(MobileScenario::ttlPercent).format(2)));
    }

    private static double ttlPercent(Outcome outcome) {
        Outcome.Tally tally = outcome.whole();
        long offeredBytes =
                tally.offeredBytes().stream().mapToLong(Long::longValue).sum();
        return 100.0 * tally.ttlDrops() * outcome.world().transfers().get(0).packetBytes() / offeredBytes;
    }

    World world(int speedMPerS, long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        List<World.Place> places = World.Place.scattered(NODES, SIDE_M, random);
        List<World.Transfer> transfers = IntStream.range(0, NODES / 2)
                .mapToObj(flow ->
                        Lattices.udp(2 * flow, 2 * flow + 1, START_S + random.nextDouble(), END_S - 1, FLOW_KBIT_PER_S))
                .toList();
        return new World(
                seed,
                channel,
                places,
                new World.Movement(speedMPerS, SIDE_M, false),
                transfers,
                List.of(START_S, END_S));
    }

    static Figures control(Trials.Series series) {
        return series.of(outcome -> Field.controlBytesPerNodeS(outcome, START_S, END_S));
    }

    static Figures delivery(Trials.Series series) {
        return series.of(outcome -> outcome.whole().deliveryPercent());
    }
}
