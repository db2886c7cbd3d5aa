package org.pdolsr.core.internal.snapshot;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.names.Claim;
import org.pdolsr.core.model.Counter;

/**
 * One router at one moment. Reading a {@link Part} that was not asked for throws {@link IllegalStateException}, so
 * that a forgotten part cannot pass for an empty table.
 */
public final class RouterSnapshot {
    private final SelfSnapshot self;
    private final @Nullable List<LinkSnapshot> links;
    private final @Nullable List<NeighborSnapshot> neighbors;
    private final @Nullable List<RouteSnapshot> routes;
    private final @Nullable TopologySnapshot topology;
    private final @Nullable List<AliasSnapshot> aliases;
    private final @Nullable List<NetworkSnapshot> networks;
    private final @Nullable ViewSnapshot view;
    private final @Nullable LoadSnapshot load;
    private final @Nullable List<Claim> names;
    private final @Nullable Map<Counter, Long> counters;

    RouterSnapshot(RouterReader reader, Set<Part> parts) {
        self = reader.self();
        links = parts.contains(Part.LINKS) ? reader.links() : null;
        neighbors = parts.contains(Part.NEIGHBORS) ? reader.neighbors() : null;
        routes = parts.contains(Part.ROUTES) ? reader.routes() : null;
        topology = parts.contains(Part.TOPOLOGY) ? reader.topology() : null;
        aliases = parts.contains(Part.ALIASES) ? reader.aliases() : null;
        networks = parts.contains(Part.NETWORKS) ? reader.networks() : null;
        view = parts.contains(Part.VIEW) ? reader.view() : null;
        load = parts.contains(Part.LOAD) ? reader.load() : null;
        names = parts.contains(Part.NAMES) ? reader.names() : null;
        counters = parts.contains(Part.COUNTERS) ? reader.counters() : null;
    }

    /** Every snapshot has this, since its size does not depend on the mesh. */
    public SelfSnapshot self() {
        return self;
    }

    /** The link set (RFC 3626 §4.2.1). */
    public List<LinkSnapshot> links() {
        return taken(links, Part.LINKS);
    }

    /** The link set again, with what lies behind each link. */
    public List<NeighborSnapshot> neighbors() {
        return taken(neighbors, Part.NEIGHBORS);
    }

    /** In no particular order. */
    public List<RouteSnapshot> routes() {
        return taken(routes, Part.ROUTES);
    }

    public TopologySnapshot topology() {
        return taken(topology, Part.TOPOLOGY);
    }

    /** The aliases of other nodes. */
    public List<AliasSnapshot> aliases() {
        return taken(aliases, Part.ALIASES);
    }

    /** The networks that other nodes announce. */
    public List<NetworkSnapshot> networks() {
        return taken(networks, Part.NETWORKS);
    }

    public ViewSnapshot view() {
        return taken(view, Part.VIEW);
    }

    public LoadSnapshot load() {
        return taken(load, Part.LOAD);
    }

    /** What this node and the others announce by name messages. */
    public List<Claim> names() {
        return taken(names, Part.NAMES);
    }

    /** In the order of {@link Counter}. */
    public Map<Counter, Long> counters() {
        return taken(counters, Part.COUNTERS);
    }

    private static <T> T taken(@Nullable T copy, Part part) {
        if (copy == null) {
            throw new IllegalStateException("the snapshot was taken without " + part);
        }
        return copy;
    }
}
