package org.pdolsr.fib.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelRoute;
import org.pdolsr.kernel.internal.Notice;

/**
 * A bounded copy of the routes that are not ours, in the main table and in those that we use.
 *
 * <p>Past its limit it is <i>crowded</i>, as beside a full BGP table. It then holds only the routes that we cannot do
 * without, and a plan must not depend on knowing the others.
 */
public final class HostRoutes {
    /** Lists the routes. */
    public interface Dump {
        void forEach(Consumer<KernelRoute> action) throws IOException;
    }

    private Map<Prefix, List<KernelRoute>> routes = new HashMap<>();
    private Predicate<KernelRoute> essential = route -> true;
    private final int limit;
    private int held;

    /**
     * While crowded, the host has at least this many routes. Additions do not count, because a notice may tell of one
     * that the last dump already had.
     */
    private int leastTotal;

    private boolean crowded;

    public HostRoutes(int limit) {
        this.limit = limit;
    }

    /** Names the routes to hold even when crowded. It takes full effect at the next {@link #reload}. */
    public void setEssential(Predicate<KernelRoute> test) {
        essential = test;
    }

    /** Replaces the copy. If the dump fails, the old one stays. */
    public void reload(Dump dump) throws IOException {
        HostRoutes fresh = new HostRoutes(limit);
        fresh.essential = essential;
        int[] listed = {0};
        dump.forEach(route -> {
            fresh.add(route);
            listed[0]++;
        });
        routes = fresh.routes;
        held = fresh.held;
        leastTotal = listed[0];
        crowded = fresh.crowded;
    }

    /** Takes a notice, which may be older than the last dump. Returns whether the copy changed. */
    public boolean follow(Notice.Route notice) {
        KernelRoute any = notice.any();
        boolean changed = switch (notice.verb()) {
            case ADDED -> false;
            case REPLACED -> remove(any.destination(), route -> sharesSlot(route, any));
            case DELETED -> remove(any.destination(), notice.paths()::contains);
        };
        if (notice.verb() == Notice.Verb.DELETED) {
            leastTotal -= notice.paths().size();
            return changed;
        }
        for (KernelRoute path : notice.paths()) {
            changed |= add(path);
        }
        return changed;
    }

    private boolean add(KernelRoute route) {
        if ((crowded && !essential.test(route)) || to(route.destination()).contains(route)) {
            return false;
        }
        if (held >= limit && !crowded) {
            crowded = true;
            leastTotal = limit + 1;
            List<KernelRoute> kept =
                    Stream.concat(all(), Stream.of(route)).filter(essential).toList();
            routes = new HashMap<>();
            held = 0;
            kept.forEach(this::add);
            return true;
        }
        if (held >= limit) {
            return false;
        }
        held++;
        routes.computeIfAbsent(route.destination(), unused -> new ArrayList<>(1))
                .add(route);
        return true;
    }

    private boolean remove(Prefix destination, Predicate<KernelRoute> gone) {
        List<KernelRoute> those = routes.get(destination);
        if (those == null) {
            return false;
        }
        int before = those.size();
        those.removeIf(gone);
        held -= before - those.size();
        if (those.isEmpty()) {
            routes.remove(destination);
        }
        return those.size() < before;
    }

    private static boolean sharesSlot(KernelRoute a, KernelRoute b) {
        return a.table() == b.table() && a.metric() == b.metric();
    }

    public boolean isCrowded() {
        return crowded;
    }

    /** Whether so many routes have gone that a {@link #reload} might hold them all again. */
    public boolean mayHaveThinnedOut() {
        return crowded && leastTotal <= limit;
    }

    /** How many routes a crowded host has at least. Just after a {@link #reload} it is exact. */
    public int leastTotal() {
        return leastTotal;
    }

    /** Whether a route of ours would replace one of these. */
    public boolean occupiesSlotOf(KernelRoute ours) {
        return to(ours.destination()).stream().anyMatch(route -> sharesSlot(route, ours));
    }

    /** The routes to exactly this prefix. */
    public List<KernelRoute> to(Prefix destination) {
        return routes.getOrDefault(destination, List.of());
    }

    public Stream<KernelRoute> all() {
        return routes.values().stream().flatMap(List::stream);
    }

    public Set<Prefix> destinations() {
        return routes.keySet();
    }
}
