package org.pdolsr.core.internal.liveness;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.pdolsr.ip.Address;

/**
 * Tells whether the neighbours on one interface are being replaced. That takes both arrivals and departures: a mesh
 * that starts has only the first, and one that loses power only the second.
 */
final class Turnover {
    private static final long WINDOW_MS = 30_000;

    /** Neighbours found this soon after the first one were there all along. */
    private static final long DISCOVERY_MS = 3000;

    private static final int MIN_REPLACED = 2;

    /** The share of the neighbours that must be replaced in a window. At a range of 150 m, 2 m/s do that. */
    private static final double MIN_SHARE = 0.3;

    private final Set<Address> present = new HashSet<>();
    private final Map<Address, Long> arrivalsMs = new HashMap<>();
    private final Map<Address, Long> departuresMs = new HashMap<>();
    private long firstMs = Long.MAX_VALUE;
    private long movingUntilMs = Long.MIN_VALUE;

    /**
     * Takes the state of the neighbours, and returns whether they move. The answer stays true for a window after the
     * last sign.
     *
     * @param good those with a good link
     * @param heard those that are not silent, which includes the good ones
     */
    boolean review(Set<Address> good, Set<Address> heard, long nowMs) {
        arrivalsMs.values().removeIf(atMs -> nowMs - atMs > WINDOW_MS);
        departuresMs.values().removeIf(atMs -> nowMs - atMs > WINDOW_MS);
        for (Address neighbor : present) {
            if (!heard.contains(neighbor)) {
                departuresMs.put(neighbor, nowMs);
            }
        }
        present.retainAll(heard);
        for (Address neighbor : heard) {
            // One that is heard again had only faded.
            if (departuresMs.remove(neighbor) != null) {
                present.add(neighbor);
            }
        }
        for (Address neighbor : good) {
            firstMs = Math.min(firstMs, nowMs);
            if (present.add(neighbor) && nowMs - firstMs > DISCOVERY_MS) {
                arrivalsMs.put(neighbor, nowMs);
            }
        }
        if (Math.min(arrivalsMs.size(), departuresMs.size()) >= Math.max(MIN_REPLACED, MIN_SHARE * present.size())) {
            movingUntilMs = nowMs + WINDOW_MS;
        }
        return nowMs < movingUntilMs;
    }
}
