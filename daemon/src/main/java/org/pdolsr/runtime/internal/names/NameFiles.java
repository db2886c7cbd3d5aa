package org.pdolsr.runtime.internal.names;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.pdolsr.core.internal.names.Claim;
import org.pdolsr.core.internal.names.Directory;
import org.pdolsr.core.wire.internal.NameEntry.Kind;
import org.pdolsr.ip.Address;

/** The lines of the hosts, resolver and services files. They have the formats of olsrd's nameservice plugin. */
final class NameFiles {
    /** As many as glibc reads. */
    private static final int MAX_NAME_SERVERS = 3;

    private List<Address> nameServers = List.of();

    /** The order depends on nothing but the names, so that the file changes only when they do. */
    static List<String> hosts(Directory directory) {
        return directory.of(Kind.HOST).stream()
                .filter(directory::holds)
                .sorted(Comparator.comparing(Claim::node))
                .map(claim -> claim.entry().address() + "\t"
                        + directory.fullName(claim.entry().text()) + "\t# " + claim.node())
                .distinct()
                .toList();
    }

    static List<String> services(Directory directory) {
        return directory.of(Kind.SERVICE).stream()
                .sorted(Comparator.comparing(Claim::node))
                .map(claim -> claim.entry().text() + "\t#" + claim.node())
                .toList();
    }

    /**
     * The nearest reachable name servers. One that is listed keeps its place while it is reachable, since costs change
     * all the time. A node that announces a server lists none, or two such nodes could forward queries in a circle.
     */
    List<String> resolver(Directory directory) {
        List<Claim> offers = directory.of(Kind.NAME_SERVER);
        List<Address> nearest = offers.stream().anyMatch(Claim::isOwn)
                ? List.of()
                : offers.stream()
                        .filter(Claim::isReachable)
                        .sorted(Comparator.comparingLong(claim -> claim.cost().orElseThrow()))
                        .map(claim -> claim.entry().address())
                        .toList();
        nameServers = Stream.concat(nameServers.stream().filter(nearest::contains), nearest.stream())
                .distinct()
                .limit(MAX_NAME_SERVERS)
                .toList();
        return nameServers.stream().map(address -> "nameserver " + address).toList();
    }
}
