package org.pdolsr.core.internal.snapshot;

import org.jspecify.annotations.Nullable;
import org.pdolsr.core.neighborhood.internal.Rate;
import org.pdolsr.core.neighborhood.internal.Standing;

/**
 * What lies behind a link's cost.
 *
 * @param etx what its loss alone would cost; null while routes cannot use the link
 * @param costInRoutes the cost that routes reckon with, which is the one last advertised and so may lag the present
 *     one; null while routes cannot use the link
 * @param rate null if the cost takes no account of a rate
 * @param roundTripMs null until a probe has been answered
 * @param broadcastOnly whether the link has failed although the neighbour is still heard
 * @param unanswered whether it ignores probes, on a node that no neighbour has ever answered
 */
public record PriceSnapshot(
        @Nullable Integer etx,
        @Nullable Long costInRoutes,
        @Nullable Rate rate,
        @Nullable Double roundTripMs,
        Standing standing,
        boolean broadcastOnly,
        boolean unanswered) {}
