package org.pdolsr.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.neighborhood.internal.Rate;
import org.pdolsr.core.neighborhood.internal.Standing;
import org.pdolsr.status.Reports;

/** The table of what this node's links cost, and why. */
final class LinkText {
    private static final double MBPS_PER_GBPS = 1000;
    private static final MathContext RATE_DIGITS = new MathContext(3);

    private LinkText() {}

    /** The table after a blank line, or nothing for the links of release 0.1.0, which lack these figures. */
    static String costs(String heading, List<Reports.Neighbor> links) {
        if (links.stream().allMatch(link -> link.standing() == null)) {
            return "";
        }
        Table table = new Table(heading, "IFACE", "RATE", "SOURCE", "ROUND TRIP", "ETX", "COST", "IN ROUTES", "");
        for (Reports.Neighbor link : links) {
            table.row(
                    link.address(),
                    link.interfaceName(),
                    rate(link.rateMbps(), link.rateSource()),
                    link.rateSource(),
                    roundTrip(link.roundTripMs()),
                    Table.decimal(link.etx()),
                    Table.decimal(link.cost()),
                    Table.decimal(link.costInRoutes()),
                    standing(link));
        }
        return "\n" + table;
    }

    /** Above a gigabit, a train times the host's own processing more than the link. */
    static @Nullable String rate(@Nullable Double mbps, @Nullable String source) {
        if (mbps == null) {
            return null;
        }
        if (mbps > MBPS_PER_GBPS && !isStated(source)) {
            return ">1 Gbit/s";
        }
        return mbps < MBPS_PER_GBPS ? digits(mbps) + " Mbit/s" : digits(mbps / MBPS_PER_GBPS) + " Gbit/s";
    }

    private static boolean isStated(@Nullable String source) {
        return Rate.Source.SETTING.toString().equals(source)
                || Rate.Source.DRIVER.toString().equals(source);
    }

    private static String digits(double value) {
        return BigDecimal.valueOf(value).round(RATE_DIGITS).stripTrailingZeros().toPlainString();
    }

    /** The daemon's clock counts whole milliseconds. */
    static @Nullable String roundTrip(@Nullable Double ms) {
        if (ms == null) {
            return null;
        }
        return ms < 1 ? "<1 ms" : Math.round(ms) + " ms";
    }

    private static String standing(Reports.Neighbor link) {
        String standing = link.standing();
        return standing == null || link.cost() == null || standing.equals(Standing.TRUSTED.toString())
                ? ""
                : standing + ": last resort";
    }
}
