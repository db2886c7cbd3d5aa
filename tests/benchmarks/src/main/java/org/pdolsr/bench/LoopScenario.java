package org.pdolsr.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pdolsr.config.ConfigException;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.ondemand.LoopMessage;
import org.pdolsr.sim.LoopSimulation;

/** The MR-LBSR paper's scenario. Each run follows one random pair from its first search to its second. */
final class LoopScenario implements Scenario {
    private static final List<Integer> SIZES = List.of(100, 150, 200, 300);
    private static final int PAIRS_PER_SEED = 25;
    private static final long STEP_MS = 5;
    private static final long LONGEST_MS = 120_000;

    /** A search can start this long before the break that it is for. The next break takes longer to detect. */
    private static final long AHEAD_MS = 350;

    /** A break that takes longer, or a second try of a search, has mostly left the pair on no loop at all. */
    private static final long MENDING_MS = 900;

    private static final Map<String, String> VARIANTS = new TreeMap<>(Map.of(
            "LBSR", "on-demand.protocol=lbsr",
            "MR-LBSR", "on-demand.protocol=mr-lbsr",
            "MR-LBSR, no re-enabling", "on-demand.re-enable=false"));

    /** The figures of all runs of one variant. */
    private record Tally(
            Figures firstRouteMs,
            Figures detectionMs,
            Figures switchPauseMs,
            Figures searchPauseMs,
            Figures searchMessages,
            Figures probeMessages,
            Figures betweenSearchesS) {
        Tally() {
            this(
                    Figures.empty(),
                    Figures.empty(),
                    Figures.empty(),
                    Figures.empty(),
                    Figures.empty(),
                    Figures.empty(),
                    Figures.empty());
        }
    }

    @Override
    public String name() {
        return "loops";
    }

    @Override
    public String summary() {
        return "virtual time: MR-LBSR against LBSR, among moving nodes of unequal range";
    }

    @Override
    public void run(Trials trials, Report report) throws IOException {
        List<List<String>> reach = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        int pairs = PAIRS_PER_SEED * trials.seeds().size();
        for (int nodes : SIZES) {
            Map<String, Tally> tallies = new TreeMap<>();
            int byOlsr = 0;
            int looped = 0;
            for (int pair = 0; pair < pairs; pair++) {
                long seed = trials.seeds().get(0) * PAIRS_PER_SEED + pair;
                Wanderers start = new Wanderers(nodes, seed);
                byOlsr += start.connects(0, 1, (a, b) -> start.reaches(a, b) && start.reaches(b, a)) ? 1 : 0;
                if (start.connects(0, 1, start::reaches) && start.connects(1, 0, start::reaches)) {
                    looped++;
                    for (Map.Entry<String, String> variant : VARIANTS.entrySet()) {
                        new Run(
                                        nodes,
                                        seed,
                                        variant.getValue(),
                                        tallies.computeIfAbsent(variant.getKey(), name -> new Tally()))
                                .toSecondSearch();
                    }
                }
            }
            int found = tallies.getOrDefault("MR-LBSR", new Tally())
                    .firstRouteMs()
                    .values()
                    .size();
            reach.add(Stream.concat(
                            Stream.of(String.valueOf(nodes)),
                            IntStream.of(byOlsr, looped, found)
                                    .mapToObj(count -> Figures.round(100.0 * count / pairs, 1)))
                    .toList());
            tallies.forEach((name, tally) -> rows.add(row(nodes, name, tally)));
        }
        report.text(pairs + " random pairs at each size, from seed "
                + trials.seeds().get(0) + ". Figures are means.");
        report.table(
                List.of(
                        "Nodes",
                        "Pairs that two-way links connect, %",
                        "Pairs on a loop, %",
                        "Pairs that MR-LBSR connected, %"),
                reach,
                row -> row);
        report.table(
                List.of(
                        "Nodes",
                        "Protocol",
                        "First route, ms",
                        "Detection, ms",
                        "Breaks that one search did not mend, %",
                        "Of the others, mended without a search, %",
                        "Pause then, ms",
                        "Pause over all breaks, ms",
                        "Messages per search",
                        "Probe messages per break",
                        "Between searches, s"),
                rows,
                row -> row);
    }

    private static List<String> row(int nodes, String name, Tally tally) {
        Figures pauses = new Figures(
                Stream.concat(tally.switchPauseMs().values().stream(), tally.searchPauseMs().values().stream())
                        .toList());
        int breaks = tally.probeMessages().values().size();
        BiFunction<Figures, Integer, String> mean =
                (figures, decimals) -> figures.values().isEmpty() ? "" : Figures.round(figures.mean(), decimals);
        return List.of(
                String.valueOf(nodes),
                name,
                mean.apply(tally.firstRouteMs(), 0),
                mean.apply(tally.detectionMs(), 0),
                Figures.round(100 - 100.0 * pauses.values().size() / Math.max(1, breaks), 0),
                Figures.round(
                        100.0
                                * tally.switchPauseMs().values().size()
                                / Math.max(1, pauses.values().size()),
                        0),
                mean.apply(tally.switchPauseMs(), 1),
                mean.apply(pauses, 1),
                mean.apply(tally.searchMessages(), 0),
                mean.apply(tally.probeMessages(), 0),
                mean.apply(tally.betweenSearchesS(), 2));
    }

    /** Node 0 sends node 1 a packet at every step, numbered by its time. */
    private static final class Run {
        private final Wanderers world;
        private final LoopSimulation sim;
        private final Tally tally;
        private final List<Long> searchesMs = new ArrayList<>();
        private final Set<Integer> searchIds = new HashSet<>();
        private int firstSearchMessages;
        private int probeMessages;

        /** When the source last began to send data by a loop, for each use of one. */
        private final Map<Integer, Long> usesMs = new HashMap<>();

        /** For each packet that set out, the use that carried it. */
        private final Map<Integer, Integer> carriers = new HashMap<>();

        Run(int nodes, long seed, String setting, Tally tally) throws IOException {
            this.tally = tally;
            world = new Wanderers(nodes, seed);
            try {
                sim = new LoopSimulation(nodes, world::reaches, seed, setting);
            } catch (ConfigException e) {
                throw new IOException(e);
            }
            sim.tap = this::count;
        }

        private void count(LoopMessage message) {
            LoopMessage.Kind kind = message instanceof LoopMessage.Routed routed ? routed.kind() : null;
            if (message instanceof LoopMessage.Request request
                    && request.path().size() == 1
                    && searchIds.add(request.id())) {
                searchesMs.add(sim.nowMs());
            }
            if (searchesMs.size() == 1
                    && (kind == null || kind == LoopMessage.Kind.LCONF || kind == LoopMessage.Kind.LSTOP)) {
                firstSearchMessages++;
            }
            probeMessages += kind == LoopMessage.Kind.LPROB ? 1 : 0;
            if (message instanceof LoopMessage.Routed routed && routed.place() == 1) {
                if (kind == LoopMessage.Kind.LINIT) {
                    usesMs.put(routed.id(), sim.nowMs());
                } else if (kind == LoopMessage.Kind.DATA) {
                    carriers.put(routed.packet().getInt(20), routed.id());
                }
            }
        }

        void toSecondSearch() {
            while (sim.nowMs() < LONGEST_MS
                    && (searchesMs.size() < 2 || sim.nowMs() < searchesMs.get(1) + AHEAD_MS + MENDING_MS)) {
                sim.send(0, 1, (int) sim.nowMs());
                sim.run(STEP_MS);
                world.move(STEP_MS);
            }
            long endMs = searchesMs.size() < 2 ? LONGEST_MS : searchesMs.get(1);
            Optional<Long> firstMs = resumedMs(0).filter(ms -> ms < endMs);
            if (firstMs.isEmpty()) {
                return;
            }
            tally.firstRouteMs().values().add((double) firstMs.get());
            tally.searchMessages().values().add((double) firstSearchMessages);
            tally.betweenSearchesS().values().add(endMs / 1000.0);
            List<Long> breaksMs = sim.events.stream()
                    .filter(event -> event.what() instanceof Event.LoopBroke && event.ms() <= endMs + AHEAD_MS)
                    .map(LoopSimulation.At::ms)
                    .toList();
            for (long breakMs : breaksMs) {
                tally.probeMessages().values().add((double) probeMessages / breaksMs.size());
                detectionMs(breakMs)
                        .ifPresent(ms -> tally.detectionMs().values().add((double) ms));
                resumedMs(breakMs)
                        .filter(ms -> ms <= breakMs + MENDING_MS && (searchesMs.size() < 3 || ms < searchesMs.get(2)))
                        .ifPresent(ms -> (ms <= endMs ? tally.switchPauseMs() : tally.searchPauseMs())
                                .values()
                                .add((double) (ms - breakMs)));
            }
        }

        /** Since the last packet that arrived set out. A break on the way home stops none, and gives no figure. */
        private Optional<Long> detectionMs(long breakMs) {
            return sim.arrivals.stream()
                    .filter(arrival -> arrival.ms() <= breakMs)
                    .map(arrival -> breakMs - arrival.what())
                    .min(Comparator.naturalOrder())
                    .filter(ms -> ms > 100);
        }

        /** When the source first took up a loop, from then on, that really delivered. */
        private Optional<Long> resumedMs(long sinceMs) {
            return sim.arrivals.stream()
                    .map(arrival -> requireNonNull(usesMs.get(carriers.get(arrival.what()))))
                    .filter(ms -> ms >= sinceMs)
                    .min(Comparator.naturalOrder());
        }
    }
}
