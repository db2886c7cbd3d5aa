package org.pdolsr.core.model.internal;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.ip.Address;

/**
 * The {@code link} settings, and the rates that the operator gives.
 *
 * @param byAirtime false for plain ETX
 * @param referenceMbps the bit rate at which a link without loss costs one hop
 * @param measures whether rates are measured with packet trains
 * @param ratesMbps by interface, for the interfaces that have one
 * @param linkRatesMbps the rates for single neighbours, which replace that of their interface
 */
public record LinkCosts(
        boolean byAirtime,
        double referenceMbps,
        boolean measures,
        Map<String, Double> ratesMbps,
        Map<LinkId, Double> linkRatesMbps) {
    public static final LinkCosts DEFAULT = new LinkCosts(true, 54, true, Map.of(), Map.of());

    public LinkCosts {
        measures &= byAirtime;
    }

    /** The rate that is set for a link, or null. The settings may name its far end by either address. */
    public @Nullable Double rateMbps(LinkId link, Address neighbor) {
        Double rate = linkRatesMbps.get(link);
        if (rate == null && !linkRatesMbps.isEmpty()) {
            rate = linkRatesMbps.get(new LinkId(link.interfaceName(), neighbor));
        }
        return rate != null ? rate : ratesMbps.get(link.interfaceName());
    }

    /** These settings with the rates of {@code other}. */
    public LinkCosts withRatesOf(LinkCosts other) {
        return new LinkCosts(byAirtime, referenceMbps, measures, other.ratesMbps, other.linkRatesMbps);
    }
}
