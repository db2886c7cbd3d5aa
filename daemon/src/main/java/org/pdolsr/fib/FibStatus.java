package org.pdolsr.fib;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pdolsr.ip.Prefix;

/**
 * Where the kernel does not do as the core wants.
 *
 * @param hostPrefixes the destinations of the host's own routes, which win over equal or wider mesh routes
 * @param refusals the kernel's reason for each route that it would not take
 * @param unspread the reason for each prefix whose TCP takes one next hop, although several were wanted
 */
public record FibStatus(Set<Prefix> hostPrefixes, Map<Prefix, String> refusals, Map<Prefix, String> unspread) {
    public static final FibStatus UNKNOWN = new FibStatus(Set.of(), Map.of());

    /** Where every route has all the next hops that were wanted. */
    public FibStatus(Set<Prefix> hostPrefixes, Map<Prefix, String> refusals) {
        this(hostPrefixes, refusals, Map.of());
    }

    /** Merges this status with that of the other address family. */
    public FibStatus and(FibStatus other) {
        return new FibStatus(
                Stream.concat(hostPrefixes.stream(), other.hostPrefixes.stream())
                        .collect(Collectors.toSet()),
                union(refusals, other.refusals),
                union(unspread, other.unspread));
    }

    private static Map<Prefix, String> union(Map<Prefix, String> one, Map<Prefix, String> other) {
        Map<Prefix, String> all = new HashMap<>(one);
        all.putAll(other);
        return all;
    }
}
