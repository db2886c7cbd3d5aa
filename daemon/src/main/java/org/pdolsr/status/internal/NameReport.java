package org.pdolsr.status.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.pdolsr.core.internal.names.Claim;
import org.pdolsr.core.internal.names.Directory;
import org.pdolsr.core.internal.snapshot.NodeSnapshot;
import org.pdolsr.core.wire.internal.NameEntry.Kind;
import org.pdolsr.ip.Address;

/**
 * {@code /v1/names}. The component names are the JSON fields, and so are a contract.
 *
 * @param labels the short name for each address that has one, or whose node has
 */
public record NameReport(
        String suffix,
        List<HostName> hosts,
        List<NameServer> nameServers,
        List<Service> services,
        List<Position> positions,
        Map<String, String> labels) {
    /** What a daemon without names would report. */
    public static final NameReport EMPTY = new NameReport("", List.of(), List.of(), List.of(), List.of(), Map.of());

    /** A name with its suffix. It is {@code overruled} if another node has it. */
    public record HostName(String name, String address, String node, boolean reachable, boolean overruled) {}

    /** A recursive name server. */
    public record NameServer(String address, String node, boolean reachable) {}

    /** A service, whose protocol is tcp or udp. */
    public record Service(String url, String protocol, String description, String node, boolean reachable) {}

    /** Where a node stands, in degrees. */
    public record Position(double latitude, double longitude, boolean gateway, String node, boolean reachable) {}

    static NameReport of(NodeSnapshot node, String suffix) {
        Directory directory = node.directory(suffix);
        return new NameReport(
                suffix,
                rows(
                        directory,
                        Kind.HOST,
                        (claim, fields) -> new HostName(
                                directory.fullName(fields[0]),
                                claim.entry().address().toString(),
                                claim.node().toString(),
                                claim.isReachable(),
                                !directory.holds(claim))),
                rows(
                        directory,
                        Kind.NAME_SERVER,
                        (claim, fields) -> new NameServer(
                                claim.entry().address().toString(), claim.node().toString(), claim.isReachable())),
                rows(
                        directory,
                        Kind.SERVICE,
                        (claim, fields) -> new Service(
                                fields[0], fields[1], fields[2], claim.node().toString(), claim.isReachable())),
                rows(
                        directory,
                        Kind.POSITION,
                        (claim, fields) -> new Position(
                                Double.parseDouble(fields[0]),
                                Double.parseDouble(fields[1]),
                                fields[2].equals("1"),
                                claim.node().toString(),
                                claim.isReachable())),
                directory.labels());
    }

    private static <R> List<R> rows(Directory directory, Kind kind, BiFunction<Claim, String[], R> row) {
        return directory.of(kind).stream()
                .map(claim -> row.apply(claim, claim.entry().text().split(kind == Kind.POSITION ? "," : "\\|", -1)))
                .toList();
    }

    /** The addresses of a name, which may lack the suffix. IPv4 comes first. */
    public List<Address> resolve(String name) {
        return hosts.stream()
                .filter(host -> !host.overruled())
                .filter(host ->
                        host.name().equalsIgnoreCase(name) || host.name().equalsIgnoreCase(name + "." + suffix))
                .map(host -> Address.parse(host.address()))
                .sorted(Comparator.comparing(Address::family))
                .toList();
    }
}
