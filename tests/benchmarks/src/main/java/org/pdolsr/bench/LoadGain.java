package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import org.pdolsr.bench.ns3.Contender;
import org.pdolsr.bench.ns3.Outcome;
import org.pdolsr.bench.ns3.World;

/** One world with load routing off and on, seed by seed, for each kind of radio. */
record LoadGain(List<Pair> pairs) {
    private static final Contender OFF_ON_COUNTERS = Contender.pdolsrOnCounters("off", "load.enabled=false");

    record Pair(String nodes, Trials.Series off, Trials.Series on) {}

    /** Each of {@code others} gets a row of its own, against load routing off with station figures. */
    static LoadGain measure(Trials trials, LongFunction<World> world, Contender... others)
            throws IOException, InterruptedException {
        List<Contender> contenders =
                new ArrayList<>(List.of(Field.LOAD_OFF, Field.PDOLSR, OFF_ON_COUNTERS, Field.ON_COUNTERS));
        contenders.addAll(List.of(others));
        List<Trials.Series> all = trials.simulate(contenders, world);
        List<Pair> pairs = new ArrayList<>(List.of(
                new Pair("Station figures", all.get(0), all.get(1)),
                new Pair("Own counters only", all.get(2), all.get(3))));
        all.subList(4, all.size()).forEach(on -> pairs.add(new Pair(on.name(), all.get(0), on)));
        return new LoadGain(pairs);
    }

    /** A table of one figure. */
    void compare(Report report, String heading, int decimals, ToDoubleFunction<Outcome> figure) {
        report.table(List.of(heading, "Off", "On", "Difference", "Gain, %"), pairs, pair -> {
            Figures off = pair.off().of(figure);
            Figures on = pair.on().of(figure);
            return List.of(
                    pair.nodes(),
                    off.format(decimals),
                    on.format(decimals),
                    on.minus(off).meanAndInterval(decimals),
                    on.gainOver(off).meanAndInterval(1));
        });
    }

    /** A table of what load routing costs in a time of steady load. */
    void costs(Report report, int fromS, int toS) {
        report.table(
                List.of(
                        "Off / on",
                        "Control, bytes per node and second",
                        "Changes per route in use and minute",
                        "Died of TTL, all runs"),
                pairs,
                pair -> List.of(
                        pair.nodes(),
                        means(pair, 0, outcome -> Field.controlBytesPerNodeS(outcome, fromS, toS)),
                        means(pair, 2, outcome -> Field.changesPerRoute(outcome, fromS, toS)),
                        Field.ttlDrops(pair.off()) + " / " + Field.ttlDrops(pair.on())));
    }

    private static String means(Pair pair, int decimals, ToDoubleFunction<Outcome> figure) {
        return Figures.round(pair.off().of(figure).mean(), decimals) + " / "
                + Figures.round(pair.on().of(figure).mean(), decimals);
    }

    static String method(Trials trials) {
        return trials.method() + " Differences are paired by seed, with their 95 % confidence intervals.";
    }
}
