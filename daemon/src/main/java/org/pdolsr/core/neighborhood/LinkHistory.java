package org.pdolsr.core.neighborhood;

import org.pdolsr.core.neighborhood.internal.LinkHealth;
import org.pdolsr.core.neighborhood.internal.RateEstimator;

/**
 * What has been measured of a link. It outlives the link tuple, since a faint link would otherwise look new and perfect
 * each time that one of its packets arrives.
 */
record LinkHistory(DeliveryEstimator delivery, RateEstimator rate, LinkHealth health) {
    LinkHistory() {
        this(new DeliveryEstimator(), new RateEstimator(), new LinkHealth());
    }
}
