package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pdolsr.bench.ns3.Channel;
import org.pdolsr.bench.ns3.Contender;
import org.pdolsr.bench.ns3.LeastAirtime;
import org.pdolsr.bench.ns3.Outcome;
import org.pdolsr.bench.ns3.World;

/** Nodes that stand at random on the fading channel, where links differ in loss and in bit rate. */
record FadingScenario(String name, String summary, List<Contender> contenders) implements Scenario {
    static final Contender REFERENCE = Contender.leastAirtime("Reference: fixed paths of least airtime");

    static final FadingScenario MAIN = new FadingScenario(
            "fading",
            "ns-3: 25 nodes on a channel with fading and rate control, with TCP, with voice and at rest",
            List.of(REFERENCE, Field.PDOLSR, Field.ON_COUNTERS));

    static final FadingScenario PARTS = new FadingScenario(
            "fading-parts",
            "ns-3: the same channel with one mechanism off at a time, on nodes that have only counters",
            Stream.concat(
                            Stream.of(Field.ON_COUNTERS),
                            Stream.of("link.cost=etx", "mobility.probes=false")
                                    .map(setting -> Contender.pdolsrOnCounters(setting, setting)))
                    .toList());

    private static final int NODES = 25;
    private static final double SIDE_M = 350;
    private static final double MIN_PAIR_DISTANCE_M = 150;
    private static final int START_S = 40;
    static final int END_S = 70;
    private static final int TRANSFERS = 6;
    private static final int TRANSFER_S = (END_S - START_S) / TRANSFERS;
    private static final int SETTLED_S = 120;
    private static final int REST_END_S = 300;

    private record Pair(int from, int to) {}

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        List<Trials.Series> tcp = trials.simulate(contenders, FadingScenario::tcp);
        List<Trials.Series> four = trials.simulate(contenders, seed -> voice(4, seed));
        List<Trials.Series> seven = trials.simulate(contenders, seed -> voice(7, seed));
        List<Trials.Series> rest = trials.simulate(contenders, FadingScenario::rest);
        List<Integer> rows = IntStream.range(0, contenders.size()).boxed().toList();
        report.text(trials.method());
        report.table(
                List.of(
                        "Routing",
                        "TCP, Mbit/s",
                        "4 voice flows, % delivered",
                        "7 voice flows, % delivered",
                        "Died of TTL, all runs"),
                rows,
                row -> List.of(
                        contenders.get(row).name(),
                        tcp.get(row).of(FadingScenario::throughputMbps).format(2),
                        four.get(row)
                                .of(outcome -> outcome.whole().deliveryPercent())
                                .format(1),
                        seven.get(row)
                                .of(outcome -> outcome.whole().deliveryPercent())
                                .format(1),
                        Figures.round(
                                Stream.of(tcp, four, seven)
                                        .mapToDouble(all -> all.get(row)
                                                .of(outcome -> outcome.whole().ttlDrops())
                                                .sum())
                                        .sum(),
                                0)));
        report.table(
                List.of(
                        "Control bytes per node and second",
                        "No traffic, 20 to 40 s",
                        "No traffic, 120 to 300 s",
                        "7 voice flows"),
                rows.stream()
                        .filter(row -> !contenders.get(row).equals(REFERENCE))
                        .toList(),
                row -> List.of(
                        contenders.get(row).name(),
                        rest.get(row)
                                .of(outcome -> Field.controlBytesPerNodeS(outcome, START_S / 2, START_S))
                                .format(0),
                        rest.get(row)
                                .of(outcome -> Field.controlBytesPerNodeS(outcome, SETTLED_S, REST_END_S))
                                .format(0),
                        seven.get(row)
                                .of(outcome -> Field.controlBytesPerNodeS(outcome, START_S, END_S))
                                .format(0)));
    }

    /** Transfers one after another, each between a pair of its own. */
    static World tcp(long seed) {
        List<Integer> reportsS = IntStream.rangeClosed(0, TRANSFERS)
                .mapToObj(FadingScenario::turnS)
                .toList();
        return world(
                seed,
                TRANSFERS,
                reportsS,
                pairs -> IntStream.range(0, TRANSFERS)
                        .mapToObj(turn -> World.Transfer.tcp(
                                pairs.get(turn).from(), pairs.get(turn).to(), turnS(turn), turnS(turn + 1)))
                        .toList());
    }

    private static int turnS(int turn) {
        return START_S + turn * TRANSFER_S;
    }

    /** Each flow starts at a time of its own within one packet interval. The last second lets packets arrive. */
    static World voice(int flows, long seed) {
        return voice(flows, 0, List.of(START_S, END_S, END_S + 1), seed);
    }

    /** The flows start {@code stepS} apart. */
    static World voice(int flows, double stepS, List<Integer> reportsS, long seed) {
        RandomGenerator phases = new SplittableRandom(-seed);
        return world(seed, flows, reportsS, pairs -> {
            List<World.Transfer> transfers = new ArrayList<>();
            for (Pair pair : pairs) {
                double startS = START_S + transfers.size() * stepS + phases.nextDouble(0.025);
                transfers.add(World.Transfer.udp(pair.from(), pair.to(), startS, END_S, 64, 200));
            }
            return transfers;
        });
    }

    static World rest(long seed) {
        return world(seed, 0, List.of(START_S / 2, START_S, SETTLED_S, REST_END_S), pairs -> List.of());
    }

    /** The pairs are far apart, and connected by some path. */
    private static World world(
            long seed, int count, List<Integer> reportsS, Function<List<Pair>, List<World.Transfer>> traffic) {
        RandomGenerator random = new SplittableRandom(seed);
        List<World.Place> places = World.Place.scattered(NODES, SIDE_M, random);
        LeastAirtime best = new LeastAirtime(places);
        List<Pair> pairs = new ArrayList<>();
        while (pairs.size() < count) {
            Pair pair = new Pair(random.nextInt(NODES), random.nextInt(NODES));
            if (places.get(pair.from()).distanceM(places.get(pair.to())) >= MIN_PAIR_DISTANCE_M
                    && best.connects(pair.from(), pair.to())) {
                pairs.add(pair);
            }
        }
        return new World(seed, new Channel.Fading(), places, World.Movement.NONE, traffic.apply(pairs), reportsS);
    }

    /** The mean over the transfers, each in its own turn. */
    static double throughputMbps(Outcome outcome) {
        return IntStream.range(0, TRANSFERS)
                .mapToDouble(turn -> Field.throughputs(outcome, turnS(turn), turnS(turn + 1))
                        .values()
                        .get(turn))
                .average()
                .orElseThrow();
    }
}
