package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pdolsr.bench.ns3.Channel;
import org.pdolsr.bench.ns3.Contender;
import org.pdolsr.bench.ns3.Lattices;
import org.pdolsr.bench.ns3.World;

/** The fast-mobility paper's scenario. It names no bit rate or packet size, so these are ours. */
final class MobileScenario implements Scenario {
    private static final int NODES = 50;
    private static final double SIDE_M = 670;
    private static final double RANGE_M = 150;
    private static final int DATA_MBPS = 6;
    private static final double FLOW_KBIT_PER_S = 8;
    private static final int START_S = 20;
    private static final int END_S = 60;
    private static final List<Integer> SPEEDS_M_PER_S = List.of(0, 4, 8, 12, 16);
    private static final List<Contender> RIVALS = List.of(Contender.NS3_OLSR, Field.PDOLSR);

    @Override
    public String name() {
        return "mobile";
    }

    @Override
    public String summary() {
        return "ns-3: 50 nodes that move at 0 to 16 m/s, with 25 light flows";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        Map<Integer, List<Trials.Series>> bySpeed = new LinkedHashMap<>();
        Map<String, List<Report.Point>> curves = new LinkedHashMap<>();
        for (int speed : SPEEDS_M_PER_S) {
            List<Trials.Series> all = trials.simulate(RIVALS, seed -> world(speed, seed));
            bySpeed.put(speed, all);
            all.forEach(series -> curves.computeIfAbsent(series.name(), name -> new ArrayList<>())
                    .add(new Report.Point(speed, delivery(series))));
        }
        report.text(trials.method());
        report.table(
                List.of(
                        "Speed, m/s",
                        "ns-3's OLSR delivers, %",
                        "pdolsr delivers, %",
                        "Ratio",
                        "Control bytes per node and second, OLSR",
                        "pdolsr"),
                List.copyOf(bySpeed.entrySet()),
                row -> {
                    Trials.Series theirs = row.getValue().get(0);
                    Trials.Series ours = row.getValue().get(1);
                    return List.of(
                            row.getKey().toString(),
                            delivery(theirs).format(1),
                            delivery(ours).format(1),
                            Figures.round(
                                    delivery(ours).mean() / delivery(theirs).mean(), 2),
                            control(theirs).format(0),
                            control(ours).format(0));
                });
        report.plot("Speed, m/s", "Delivered, %", curves);

        List<Contender> without = Stream.of("adaptive-hold", "injection", "probes", "enabled")
                .map(key -> "mobility." + key + "=false")
                .map(setting -> Contender.pdolsr(setting, setting))
                .toList();
        int fastest = Collections.max(SPEEDS_M_PER_S);
        report.table(
                List.of("At " + fastest + " m/s", "Delivered, %", "Control, bytes per node and second"),
                trials.simulate(without, seed -> world(fastest, seed)),
                series -> List.of(
                        series.name(),
                        delivery(series).format(1),
                        control(series).format(0)));
    }

    static World world(int speedMPerS, long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        List<World.Place> places = World.Place.scattered(NODES, SIDE_M, random);
        List<World.Transfer> transfers = IntStream.range(0, NODES / 2)
                .mapToObj(flow ->
                        Lattices.udp(2 * flow, 2 * flow + 1, START_S + random.nextDouble(), END_S - 1, FLOW_KBIT_PER_S))
                .toList();
        return new World(
                seed,
                new Channel.Disc(DATA_MBPS, RANGE_M),
                places,
                new World.Movement(speedMPerS, SIDE_M, false),
                transfers,
                List.of(START_S, END_S));
    }

    static Figures delivery(Trials.Series series) {
        return series.of(outcome -> outcome.whole().deliveryPercent());
    }

    static Figures control(Trials.Series series) {
        return series.of(outcome -> Field.controlBytesPerNodeS(outcome, START_S, END_S));
    }
}
