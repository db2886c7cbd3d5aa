package org.pdolsr.bench;

import org.pdolsr.bench.ns3.Contender;
import org.pdolsr.bench.ns3.Outcome;

/** The contenders that the load scenarios compare. */
final class Field {
    static final Contender PDOLSR = Contender.pdolsr("pdolsr");
    static final Contender ON_COUNTERS = Contender.pdolsrOnCounters("pdolsr, own counters only");
    static final Contender LOAD_OFF = Contender.pdolsr("load.enabled=false", "load.enabled=false");
    static final Contender PAPER_RULE = Contender.pdolsr("load.rule=paper", "load.rule=paper");

    private Field() {}

    /** Changes of next hop per minute, for each route that carried packets in that time. */
    static double changesPerRoute(Outcome outcome, int fromS, int toS) {
        Outcome.Tally tally = outcome.between(fromS, toS);
        return 60.0 * tally.nextHopChanges() / (toS - fromS) / tally.routesInUse();
    }

    static double controlBytesPerNodeS(Outcome outcome, int fromS, int toS) {
        return (double) outcome.between(fromS, toS).controlBytes()
                / outcome.world().places().size()
                / (toS - fromS);
    }

    static String ttlDrops(Trials.Series series) {
        return Figures.round(series.of(outcome -> outcome.whole().ttlDrops()).sum(), 0);
    }

    /** What each transfer delivered in that time, in Mbit/s. */
    static Figures throughputs(Outcome outcome, int fromS, int toS) {
        return new Figures(outcome.between(fromS, toS).arrivedBytes().stream()
                .map(bytes -> bytes * Byte.SIZE / 1e6 / (toS - fromS))
                .toList());
    }
}
