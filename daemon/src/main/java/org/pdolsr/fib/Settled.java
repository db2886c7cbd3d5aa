package org.pdolsr.fib;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.NextHops;
import org.pdolsr.ip.Prefix;

/**
 * The inputs of a plan that the kernel has taken whole. Nearly every later change is to the routes of a few nodes. No
 * other route depends on those, so they can be planned alone, however large the mesh is.
 *
 * @param hostPrefixes the destinations that the host has routes of its own for
 */
record Settled(Map<Prefix, NextHops> wanted, Surroundings around, Set<Prefix> hostPrefixes) {
    Settled {
        wanted = new HashMap<>(wanted);
    }

    /** The prefixes whose routes are new, changed or gone. Empty if that calls for a whole plan. */
    Optional<Set<Prefix>> differenceFrom(Map<Prefix, NextHops> next, Surroundings nextAround) {
        if (!around.equals(nextAround)) {
            return Optional.empty();
        }
        Set<Prefix> changed = new HashSet<>();
        int kept = 0;
        for (Map.Entry<Prefix, NextHops> route : next.entrySet()) {
            NextHops before = wanted.get(route.getKey());
            kept += before == null ? 0 : 1;
            if (!route.getValue().equals(before)) {
                changed.add(route.getKey());
            }
        }
        if (kept < wanted.size()) {
            wanted.keySet().stream().filter(prefix -> !next.containsKey(prefix)).forEach(changed::add);
        }
        for (Prefix prefix : changed) {
            if (!standsAlone(prefix) || isSpread(wanted.get(prefix)) || isSpread(next.get(prefix))) {
                return Optional.empty();
            }
        }
        return Optional.of(changed);
    }

    /** A wider route may hide some of the host's, and one that the host has too may need a throw route. */
    private boolean standsAlone(Prefix prefix) {
        return prefix.equals(Prefix.host(prefix.network())) && !hostPrefixes.contains(prefix);
    }

    /** Multipath routes share their groups of next hops. */
    private static boolean isSpread(@Nullable NextHops nextHops) {
        return nextHops != null && !nextHops.tcpWeights().isEmpty();
    }

    /** Takes over the routes of these prefixes, and returns those that exist. */
    Map<Prefix, NextHops> adopt(Set<Prefix> changed, Map<Prefix, NextHops> next) {
        Map<Prefix, NextHops> present = new HashMap<>();
        for (Prefix prefix : changed) {
            wanted.remove(prefix);
            NextHops nextHops = next.get(prefix);
            if (nextHops != null) {
                present.put(prefix, nextHops);
            }
        }
        wanted.putAll(present);
        return present;
    }
}
