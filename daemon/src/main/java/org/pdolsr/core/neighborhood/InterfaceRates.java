package org.pdolsr.core.neighborhood;

import java.util.List;
import org.pdolsr.core.neighborhood.internal.Rate;

/**
 * The known rates of an interface's links, which are the best guide to the unknown ones.
 *
 * @param airtimesUs ascending
 */
record InterfaceRates(List<Double> airtimesUs) {
    static final InterfaceRates NONE = new InterfaceRates(List.of());

    /** An unmeasured link costs this much more than a typical one. */
    private static final double DOUBT = 1.25;

    boolean isEmpty() {
        return airtimesUs.isEmpty();
    }

    Rate assumed(double referenceMbps) {
        double referenceUs = Rate.ofBitrate(Rate.Source.ASSUMED, referenceMbps).airtimeUs();
        double typicalUs = isEmpty() ? 0 : airtimesUs.get(airtimesUs.size() / 2);
        return Rate.ofAirtime(Rate.Source.ASSUMED, DOUBT * Math.max(referenceUs, typicalUs));
    }

    /** The slowness that a link here can be hoped to have. A single link says nothing of what is possible. */
    double hopefulSlowness(double referenceMbps) {
        return airtimesUs.size() < 2
                ? 1
                : Rate.ofAirtime(Rate.Source.ASSUMED, airtimesUs.get((airtimesUs.size() - 1) / 2))
                        .slowness(referenceMbps);
    }
}
