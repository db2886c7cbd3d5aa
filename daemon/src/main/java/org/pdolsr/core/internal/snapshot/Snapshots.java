package org.pdolsr.core.internal.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.pdolsr.core.Router;
import org.pdolsr.core.RouterState;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.neighborhood.internal.Standing;
import org.pdolsr.core.ondemand.OnDemand;
import org.pdolsr.core.topology.AssociationSet;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;

/** Takes snapshots. Every method must be called on the thread that owns the routers. */
public final class Snapshots {
    private Snapshots() {}

    /** Copies these parts of each router, and no others. */
    public static NodeSnapshot take(List<Router> routers, Set<Part> parts, long nowMs) {
        return new NodeSnapshot(
                routers.stream()
                        .map(router -> new RouterSnapshot(new RouterReader(router, nowMs), parts))
                        .toList(),
                nowMs);
    }

    /** Picks the router of one address family, so that the other's tables are not copied. */
    public static List<Router> ofFamily(List<Router> routers, Family family) {
        return routers.stream()
                .filter(router -> router.state().self().config().family() == family)
                .toList();
    }

    public static Summary summary(List<Router> routers) {
        return new Summary(
                routers.stream()
                        .flatMap(router -> router.state().self().interfaces().stream())
                        .map(LocalInterface::name)
                        .distinct()
                        .toList(),
                routers.stream()
                        .flatMap(router -> router.state().neighborhood().links().stream())
                        .filter(link -> link.isUsable() && link.standing() != Standing.FAILED)
                        .count(),
                routers.stream()
                        .mapToInt(router -> router.table().owners().size())
                        .sum());
    }

    public static OnDemandSnapshot onDemand(OnDemand onDemand) {
        return new OnDemandSnapshot(onDemand.config(), onDemand.destinations());
    }

    /** Inside the on-demand prefix, an OLSR route applies only if it is more specific than that prefix. */
    public static DestinationSnapshot destination(
            List<Router> routers, Optional<OnDemand> onDemand, Prefix destination, long nowMs) {
        if (onDemand.isPresent() && isSearched(routers, onDemand.get().config().prefix(), destination)) {
            return new DestinationSnapshot.Searched(onDemand(onDemand.get()));
        }
        Router router = ofFamily(routers, destination.network().family()).stream()
                .findFirst()
                .orElse(routers.get(0));
        return new RouterReader(router, nowMs).destination(destination);
    }

    private static boolean isSearched(List<Router> routers, Prefix searched, Prefix destination) {
        return searched.contains(destination)
                && routers.stream()
                        .noneMatch(router -> router.state().self().owns(destination.network())
                                || destination
                                        .longestMatch(router.table().owners().keySet())
                                        .filter(route -> route.length() > searched.length())
                                        .isPresent());
    }

    /**
     * The networks and addresses of other nodes that cover an address, whether or not a route leads there. A network
     * that this router announces too is left out.
     */
    public static List<AssociationSet.Association> offersCovering(Router router, Address address) {
        RouterState state = router.state();
        List<AssociationSet.Association> offers = new ArrayList<>();
        state.topology().networks().forEach(offer -> {
            if (offer.network().contains(address)
                    && !state.self().config().announce().contains(offer.network())) {
                offers.add(offer);
            }
        });
        Address node = state.topology().aliases().mainAddressOf(address);
        if (!node.equals(address)
                || state.topology().links().hasTcOf(node)
                || state.neighborhood().links().stream()
                        .anyMatch(link -> link.neighbor().equals(node))) {
            offers.add(new AssociationSet.Association(node, Prefix.host(address)));
        }
        return List.copyOf(offers);
    }
}
