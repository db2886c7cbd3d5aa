package org.pdolsr.status.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.ip.Address;
import org.pdolsr.status.Reports;

/** Turns the core's fixed-point numbers and identifiers into the values of {@link Reports}. */
final class Figures {
    private Figures() {}

    static Reports.NextHop nextHop(LinkId link) {
        return new Reports.NextHop(link.remote().toString(), link.interfaceName());
    }

    static Reports.Load load(NodeLoad load) {
        return new Reports.Load(percent(load.trafficPermille()), load.sessions());
    }

    static Reports.@Nullable Load loadIfAny(@Nullable NodeLoad load) {
        return load == null ? null : load(load);
    }

    static List<String> names(List<Address> nodes) {
        return nodes.stream().map(Address::toString).toList();
    }

    static double percent(int permille) {
        return permille / 10.0;
    }

    /** An LQ or NLQ from 0 to 1, to three places. */
    static double share(int quality) {
        return Math.round(1000.0 * quality / LinkQuality.FULL) / 1000.0;
    }

    /** A cost in perfect hops, to three places. */
    static double cost(long cost) {
        return Math.round(1000.0 * cost / Dialect.UNIT_COST) / 1000.0;
    }

    static @Nullable Double costIfAny(@Nullable Number cost) {
        return cost == null ? null : cost(cost.longValue());
    }

    /** To three places. */
    static double rounded(double value) {
        return Math.round(1000 * value) / 1000.0;
    }
}
