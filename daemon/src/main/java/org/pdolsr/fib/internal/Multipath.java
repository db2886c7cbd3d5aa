package org.pdolsr.fib.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.KernelException;
import org.pdolsr.kernel.KernelRoute;
import org.pdolsr.kernel.internal.Nexthop;
import org.pdolsr.kernel.internal.Nexthops;

/**
 * Keeps one family's multipath routes in the kernel. Each has a resilient group of its own, so that its weights can
 * change while its sessions stay where they are.
 *
 * <p>A {@link KernelRoute} cannot express such a route. It is known by its {@linkplain #standIn stand-in}, which the
 * reconciler can replace or delete like any other route.
 */
public final class Multipath {
    private static final Logger LOG = Logger.getLogger(Multipath.class.getName());

    /** Each takes about 4 kB of the kernel's memory. Further prefixes get one next hop. */
    private static final int MAX_ROUTES = 1024;

    /**
     * Our objects' numbers start with our protocol number and the family, and so lie far above those that the kernel
     * and other daemons hand out.
     */
    private static final int SERIAL_BITS = 23;

    /** A next hop. */
    public record Path(Address gateway, int linkIndex) {}

    /** A route that is wanted. {@code source} is for the host's own packets, or null to let the kernel choose. */
    public record Spread(
            Map<Path, Integer> weights, @Nullable Address source) {}

    private final Map<Integer, Nexthop> objects = new HashMap<>();
    private final Map<KernelRoute, Nexthops.Route> routes = new HashMap<>();
    private final Nexthops kernel;
    private final Family family;
    private final int protocol;
    private final Supplier<Optional<String>> prepare;
    private boolean prepared;
    private @Nullable String obstacle;
    private Map<KernelRoute, String> refusals = Map.of();

    /** {@code prepare} is called before the first route is made, and says why the host can have none, if so. */
    public Multipath(Nexthops kernel, Family family, int protocol, Supplier<Optional<String>> prepare) {
        this.kernel = kernel;
        this.family = family;
        this.protocol = protocol;
        this.prepare = prepare;
    }

    /** What stands for a multipath route in the place of this one. */
    public static KernelRoute standIn(KernelRoute single) {
        return new KernelRoute(
                single.table(), single.destination(), single.metric(), single.protocol(), new KernelRoute.Other());
    }

    private int firstId() {
        return (protocol << 1 | (family == Family.IPV6 ? 1 : 0)) << SERIAL_BITS;
    }

    /** Replaces what we believe of the kernel with what it says. Returns the stand-ins of the routes there. */
    public Set<KernelRoute> read() throws IOException {
        objects.clear();
        routes.clear();
        try {
            kernel.list(protocol).stream()
                    .filter(object -> object.id() >>> SERIAL_BITS == firstId() >>> SERIAL_BITS)
                    .forEach(object -> objects.put(object.id(), object));
        } catch (KernelException e) {
            // A kernel that cannot list them has none. That it cannot make them is reported when one is wanted.
            return Set.of();
        }
        for (Nexthops.Route route : objects.isEmpty() ? List.<Nexthops.Route>of() : kernel.routes(family, protocol)) {
            routes.put(
                    new KernelRoute(
                            route.table(), route.destination(), route.metric(), protocol, new KernelRoute.Other()),
                    route);
        }
        return Set.copyOf(routes.keySet());
    }

    /** Makes or changes routes, each named by its stand-in. Returns those that are now in the kernel as wanted. */
    public Set<KernelRoute> install(Map<KernelRoute, Spread> wanted) throws IOException {
        if (!wanted.isEmpty() && !prepared) {
            prepared = true;
            obstacle = prepare.get().orElse(null);
        }
        Set<KernelRoute> installed = new HashSet<>();
        Map<KernelRoute, String> refused = new HashMap<>();
        for (Map.Entry<KernelRoute, Spread> entry : wanted.entrySet()) {
            try {
                if (obstacle != null) {
                    refused.put(entry.getKey(), obstacle);
                } else if (routes.size() >= MAX_ROUTES && !routes.containsKey(entry.getKey())) {
                    refused.put(entry.getKey(), MAX_ROUTES + " prefixes have several next hops already");
                } else {
                    install(entry.getKey(), entry.getValue());
                    installed.add(entry.getKey());
                }
            } catch (KernelException e) {
                refused.put(entry.getKey(), String.valueOf(e.getMessage()));
            }
        }
        if (refusals.isEmpty() && !refused.isEmpty()) {
            LOG.warning("TCP takes one next hop where it could take several: "
                    + refused.values().iterator().next());
        }
        refusals = refused;
        return installed;
    }

    private void install(KernelRoute standIn, Spread spread) throws IOException {
        SortedMap<Integer, Integer> weights = new TreeMap<>();
        for (Map.Entry<Path, Integer> path : spread.weights().entrySet()) {
            weights.put(gatewayId(path.getKey()), path.getValue());
        }
        Nexthops.Route earlier = routes.get(standIn);
        int groupId = earlier == null ? freeId() : earlier.nexthopId();
        put(new Nexthop.Group(groupId, weights));
        Nexthops.Route route = new Nexthops.Route(
                standIn.table(), standIn.destination(), standIn.metric(), protocol, groupId, spread.source());
        if (!route.equals(earlier)) {
            kernel.replace(route);
            routes.put(standIn, route);
        }
    }

    /** Whether a multipath route stands in this one's place, and has its next hop among others. */
    public boolean includes(KernelRoute single) {
        Nexthops.Route route = routes.get(standIn(single));
        return route != null
                && single.action() instanceof KernelRoute.Via via
                && objects.get(route.nexthopId()) instanceof Nexthop.Group group
                && group.weights().keySet().stream()
                        .anyMatch(id -> isGateway(objects.get(id), new Path(via.gateway(), via.linkIndex())));
    }

    private static boolean isGateway(@Nullable Nexthop object, Path path) {
        return object instanceof Nexthop.Gateway known && path.equals(new Path(known.address(), known.linkIndex()));
    }

    private int gatewayId(Path path) throws IOException {
        for (Nexthop object : objects.values()) {
            if (isGateway(object, path)) {
                return object.id();
            }
        }
        Nexthop made = new Nexthop.Gateway(freeId(), path.gateway(), path.linkIndex());
        put(made);
        return made.id();
    }

    private int freeId() {
        int id = firstId() + 1;
        while (objects.containsKey(id)) {
            id++;
        }
        return id;
    }

    private void put(Nexthop object) throws IOException {
        if (!object.equals(objects.get(object.id()))) {
            kernel.replace(object, protocol);
            objects.put(object.id(), object);
        }
    }

    /** Deletes the objects that no route needs. {@code standing} says whether a route is still in the kernel. */
    public void sweep(Predicate<KernelRoute> standing) throws IOException {
        routes.keySet().removeIf(standing.negate());
        Set<Integer> needed = new HashSet<>();
        for (Nexthops.Route route : routes.values()) {
            needed.add(route.nexthopId());
            if (objects.get(route.nexthopId()) instanceof Nexthop.Group group) {
                needed.addAll(group.weights().keySet());
            }
        }
        List<Integer> unused = new ArrayList<>(objects.keySet());
        unused.removeAll(needed);
        unused.sort(Comparator.comparing(id -> objects.get(id) instanceof Nexthop.Gateway));
        kernel.delete(unused);
        objects.keySet().retainAll(needed);
    }

    /** For each route that has one next hop although several were wanted, the reason. */
    public Map<KernelRoute, String> refusals() {
        return refusals;
    }
}
