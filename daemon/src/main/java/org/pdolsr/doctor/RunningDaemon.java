package org.pdolsr.doctor;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.Endpoint;
import org.pdolsr.core.topology.AssociationSet.Association;
import org.pdolsr.doctor.internal.MeshPort;
import org.pdolsr.doctor.internal.MeshView;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.status.Reports;
import org.pdolsr.status.StatusClient;

/** What the daemon in this network namespace tells through its status server. */
final class RunningDaemon implements MeshView {
    /** The part of jsoninfo's {@code /interfaces} that is read here. */
    private record Interfaces(List<Row> interfaces) {}

    private record Row(State olsrInterface) {}

    private record State(
            boolean up, int index, String name, String ipAddress, String ipv4Broadcast, String ipv6Multicast) {
        MeshPort port() {
            Address address = Address.parse(ipAddress);
            return new MeshPort(
                    index,
                    name,
                    address,
                    Address.parse(address.family() == Family.IPV4 ? ipv4Broadcast : ipv6Multicast));
        }
    }

    private final StatusClient client;
    private final Reports.Neighbors report;
    private final List<MeshPort> ports;
    private @Nullable List<Association> offers;

    private RunningDaemon(StatusClient client, Reports.Neighbors report) throws IOException {
        this.client = client;
        this.report = report;
        ports = client.parse(client.get("/interfaces"), Interfaces.class).interfaces().stream()
                .map(Row::olsrInterface)
                .filter(State::up)
                .map(State::port)
                .toList();
    }

    /** Empty if nothing answers there, or something else does. */
    static Optional<RunningDaemon> at(Endpoint endpoint) {
        try {
            StatusClient client = new StatusClient(endpoint);
            Reports.Neighbors report = client.parse(client.get("/v1/neighbors"), Reports.Neighbors.class);
            return report.neighbors() == null ? Optional.empty() : Optional.of(new RunningDaemon(client, report));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** The packets that none of the daemon's keys had signed. */
    long refusedPackets() throws IOException {
        return client.parse(client.get("/v1/counters"), Reports.Counters.class)
                .counters()
                .getOrDefault("auth_failures", 0L);
    }

    /** The mesh ports that the daemon has up. */
    List<MeshPort> ports() {
        return ports;
    }

    @Override
    public List<Neighbor> neighbors() {
        return report.neighbors().stream()
                .filter(link -> Set.of("symmetric", "asymmetric").contains(link.state()))
                // A link that has failed by falling silent stays symmetric for a while, but nothing is heard on it.
                .filter(link -> !link.hasFailed()
                        || link.broadcastOnly()
                        || link.state().equals("asymmetric"))
                .map(link -> new Neighbor(
                        link.interfaceName(),
                        Address.parse(link.address()),
                        link.state().equals("symmetric"),
                        link.cost() != null,
                        link.neighborLinkQuality(),
                        link.broadcastOnly(),
                        link.unanswered()))
                .toList();
    }

    @Override
    public List<Association> offersCovering(Address address) throws IOException {
        if (offers == null) {
            Reports.Mesh mesh = client.parse(client.get("/v1/topology"), Reports.Mesh.class);
            List<Reports.Network> all = new ArrayList<>(mesh.networks());
            mesh.aliases().forEach(alias -> all.add(new Reports.Network(alias.node(), alias.address())));
            Stream.concat(
                            mesh.links().stream().flatMap(link -> Stream.of(link.from(), link.to())),
                            report.neighbors().stream().map(Reports.Neighbor::mainAddress))
                    .distinct()
                    .forEach(node -> all.add(new Reports.Network(node, node)));
            Set<String> own = all.stream()
                    .filter(each -> report.mainAddresses().contains(each.node()))
                    .map(Reports.Network::prefix)
                    .collect(Collectors.toSet());
            offers = all.stream()
                    .filter(each -> !own.contains(each.prefix()))
                    .map(each -> new Association(Address.parse(each.node()), Prefix.parse(each.prefix())))
                    .toList();
        }
        return offers.stream()
                .filter(offer -> offer.network().contains(address))
                .toList();
    }
}
