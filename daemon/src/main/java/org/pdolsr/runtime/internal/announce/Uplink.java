package org.pdolsr.runtime.internal.announce;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;

/**
 * The route by which the kernel would send the mesh's traffic to the Internet.
 *
 * @param paths the route's next hops that have a carrier. Without any there is no uplink.
 * @param fault why there is no uplink, or empty
 * @param mainDefault whether the route, with or without a carrier, is the main table's default route
 */
record Uplink(List<Path> paths, String fault, boolean mainDefault) {
    /** The gateway is null where the route has none, or one of the other family. */
    record Path(int linkIndex, String linkName, @Nullable Address gateway) {}

    static Uplink none(String fault) {
        return new Uplink(List.of(), fault, false);
    }

    boolean exists() {
        return !paths.isEmpty();
    }

    String linkNames() {
        return paths.stream().map(Path::linkName).distinct().sorted().collect(Collectors.joining(" and "));
    }
}
