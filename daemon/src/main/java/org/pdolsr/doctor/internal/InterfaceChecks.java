package org.pdolsr.doctor.internal;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.Settings;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.doctor.Finding;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.internal.LinkDetails;
import org.pdolsr.kernel.internal.LinkReader;
import org.pdolsr.kernel.internal.RouteLookup;

/**
 * One round of the checks of mesh interfaces. The firewall's are in {@link FirewallChecks}, because they may cost far
 * more.
 */
public final class InterfaceChecks implements Closeable {
    public static final String MASTER = "master";
    public static final String NEIGHBORS = "neighbors";

    /**
     * Below this delivery ratio a tunnel is suspected of being routed through itself. Such a tunnel delivers about a
     * fifth of its packets.
     */
    private static final double STIFLED_DELIVERY = 0.5;

    private final Ipv6Checks ipv6 = new Ipv6Checks();
    private final Settings settings;
    private final List<MeshPort> ports;
    private final @Nullable MeshView mesh;
    private final LinkReader links;
    private final RouteLookup lookup;

    /** {@code mesh} is null unless a daemon runs. */
    public InterfaceChecks(Settings settings, List<MeshPort> ports, @Nullable MeshView mesh) throws IOException {
        this.settings = settings;
        this.ports = ports;
        this.mesh = mesh;
        links = new LinkReader();
        try {
            lookup = new RouteLookup();
        } catch (IOException e) {
            links.close();
            throw e;
        }
    }

    /** The checks that apply to an interface in any state. Empty if it does not exist. */
    public List<Finding> ofDevice(String name) {
        return Check.attempt("interface", "ip -d link show " + Shell.word(name), () -> {
            LinkDetails link = links.named(name).orElse(null);
            if (link == null) {
                return List.of();
            }
            List<Finding> findings = new ArrayList<>(master(link));
            if (settings.families().contains(Family.IPV6)) {
                findings.addAll(ipv6.enabled(name));
            }
            findings.addAll(Check.attempt(
                    TunnelChecks.SUBJECT,
                    "ip route get ENDPOINT",
                    () -> new TunnelChecks(settings, mesh, links, lookup).of(link)));
            return findings;
        });
    }

    public List<Finding> ofPort(MeshPort port) {
        List<Finding> findings = new ArrayList<>(port.family() == Family.IPV6 ? ipv6.linkLocal(port) : List.of());
        if (mesh != null) {
            List<MeshView.Neighbor> neighbors = mesh.neighborsOn(port);
            findings.add(hearing(port, neighbors));
            findings.addAll(UnicastCheck.of(port.name(), neighbors));
            findings.addAll(UnicastCheck.ofThisNode(port, neighbors));
            findings.addAll(Check.attempt(NEIGHBORS, "pdolsr show neighbors", () -> stifled(port, neighbors)));
            findings.addAll(Check.attempt(
                    RuleChecks.SUBJECT, "ip rule", () -> new RuleChecks(settings, ports, lookup).of(port, neighbors)));
        }
        return findings;
    }

    private List<Finding> master(LinkDetails link) throws IOException {
        LinkDetails.Master master = link.master();
        if (master == null) {
            return List.of();
        }
        String name = links.numbered(master.index()).map(LinkDetails::name).orElse("that is gone");
        String release = "ip link set " + Shell.word(link.name()) + " nomaster    # or ";
        if (master.vrfTable() == 0) {
            return List.of(Finding.problem(
                    MASTER,
                    "a port of the " + (master.kind().isEmpty() ? "device" : master.kind()) + " " + name
                            + ", which takes all that it receives",
                    release + "run on " + name));
        }
        return master.vrfTable()
                        == settings.tables(settings.families().get(0)).plain().number()
                ? List.of()
                : List.of(Finding.problem(
                        "VRF",
                        "in " + name + ", whose table does not get the mesh's routes",
                        release + "set kernel.table=" + Integer.toUnsignedString(master.vrfTable())));
    }

    /**
     * Checks that the port has a symmetric link. Hearing no neighbour is only a warning, since a node may be alone. So
     * is having only one-way links if on-demand routing is on, since that can use them.
     */
    private Finding hearing(MeshPort port, List<MeshView.Neighbor> neighbors) {
        long symmetric = neighbors.stream().filter(MeshView.Neighbor::symmetric).count();
        String watch = "tcpdump -ni " + Shell.word(port.name()) + (port.family() == Family.IPV4 ? " ip" : " ip6")
                + " and udp port " + Packet.UDP_PORT;
        if (symmetric > 0) {
            return Finding.ok(
                    NEIGHBORS, symmetric + " of " + neighbors.size() + " " + port.family() + " links are symmetric");
        }
        if (neighbors.isEmpty()) {
            return Finding.warning(
                    NEIGHBORS,
                    "the daemon hears no " + port.family() + " neighbor",
                    watch + "    # if some speak, compare their metric, key and broadcast address with ours");
        }
        return new Finding(
                settings.onDemand(port.family()).isPresent() ? Finding.Grade.WARNING : Finding.Grade.PROBLEM,
                NEIGHBORS,
                "the daemon hears " + port.family() + " neighbors, such as "
                        + neighbors.get(0).address() + ", that do not hear it",
                watch + "    # on that neighbor, to see whether our packets arrive");
    }

    /**
     * Looks for a TUN or TAP tunnel that is routed through itself. The kernel does not know such a tunnel's endpoint,
     * so the only sign is that every neighbour reports poor delivery.
     */
    private List<Finding> stifled(MeshPort port, List<MeshView.Neighbor> neighbors) throws IOException {
        if (neighbors.isEmpty()
                || neighbors.stream().anyMatch(each -> each.delivery() >= STIFLED_DELIVERY)
                || links.numbered(port.index()).filter(TunnelChecks::isTunOrTap).isEmpty()) {
            return List.of();
        }
        return List.of(Finding.warning(
                NEIGHBORS,
                "they hear less than half of what this tunnel sends, as when a mesh route covers its endpoint",
                "ip route replace ENDPOINT via GATEWAY    # if 'pdolsr show routes' has such a route"));
    }

    /** The checks of the interfaces that lead to the Internet. */
    public List<Finding> ofUplinks(List<String> meshNames) {
        return settings.families().contains(Family.IPV6)
                ? ipv6.acceptRa(meshNames, settings.tables(Family.IPV6).protocol(), mesh != null)
                : List.of();
    }

    @Override
    public void close() {
        links.close();
        lookup.close();
    }
}
