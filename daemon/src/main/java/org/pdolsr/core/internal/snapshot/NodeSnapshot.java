package org.pdolsr.core.internal.snapshot;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.pdolsr.core.internal.names.Directory;
import org.pdolsr.ip.Address;

/** The routers of a node, one for each address family, at one moment of the monotonic clock. */
public record NodeSnapshot(List<RouterSnapshot> routers, long nowMs) {
    /** The parts that {@link #directory} reads. */
    public static final Set<Part> DIRECTORY = Set.of(Part.NAMES, Part.ALIASES, Part.LINKS);

    public Directory directory(String suffix) {
        Map<Address, Address> aliases = new HashMap<>();
        rows(RouterSnapshot::aliases).forEach(each -> aliases.put(each.alias(), each.mainAddress()));
        rows(RouterSnapshot::links).forEach(link -> aliases.put(link.id().remote(), link.neighbor()));
        return new Directory(rows(RouterSnapshot::names), aliases, suffix);
    }

    /** The router that speaks for the node where a report has room for only one. */
    public RouterSnapshot first() {
        return routers.get(0);
    }

    /** The rows of all routers, one router after the other. */
    public <R> List<R> rows(Function<RouterSnapshot, List<R>> table) {
        return routers.stream().flatMap(router -> table.apply(router).stream()).toList();
    }
}
