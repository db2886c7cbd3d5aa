package org.pdolsr.core.internal.gateway;

import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * Turns a route that carries nothing away from a congested gateway, so that the next flows take a quieter one. Such a
 * move adds no load, so it cannot undo itself.
 */
final class Relief {
    /** How much quieter the way to another gateway must be. */
    private static final int MARGIN_PERMILLE = 200;

    private static final long PATIENCE_MS = 10_000;

    private OptionalLong outdoneSinceMs = OptionalLong.empty();

    /** Returns {@code kept}, unless one of the others has been clearly quieter for long enough. */
    Offer choose(Offer kept, List<Offer> others, Congestion congestion, long nowMs) {
        Offer quietest = kept;
        if (others.stream().anyMatch(offer -> !offer.hasGatewayOf(kept))) {
            int leastPermille = permille(kept, congestion).orElse(0) - MARGIN_PERMILLE;
            for (Offer offer : leastPermille > 0 ? others : List.<Offer>of()) {
                int offered = permille(offer, congestion).orElse(Integer.MAX_VALUE);
                if (offered < leastPermille && !offer.hasGatewayOf(kept)) {
                    leastPermille = offered;
                    quietest = offer;
                }
            }
        }
        long sinceMs = outdoneSinceMs.orElse(nowMs);
        boolean waiting = !quietest.equals(kept) && nowMs - sinceMs < PATIENCE_MS;
        outdoneSinceMs = waiting ? OptionalLong.of(sinceMs) : OptionalLong.empty();
        return waiting ? kept : quietest;
    }

    private static OptionalInt permille(Offer offer, Congestion congestion) {
        return congestion.bottleneckPermille(offer.via(), offer.exit().gateway());
    }
}
