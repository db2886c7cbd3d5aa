package org.pdolsr.doctor.internal;

import java.util.List;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.doctor.Finding;
import org.pdolsr.ip.Family;

/** Names the neighbours that are heard but answer no probe. It only warns, since such a link stays the last resort. */
final class UnicastCheck {
    /** Not that of the neighbours, whose findings the log holds back. This one has had its time when it appears. */
    private static final String SUBJECT = "unicast";

    private UnicastCheck() {}

    /** Warns a node that has never had an answer. It fails no link for that, so {@link #of} has nothing to name. */
    static List<Finding> ofThisNode(MeshPort port, List<MeshView.Neighbor> neighbors) {
        if (neighbors.stream().noneMatch(MeshView.Neighbor::unanswered)) {
            return List.of();
        }
        return List.of(Finding.warning(
                SUBJECT,
                "no " + port.family() + " neighbor answers unicasts to UDP port " + Packet.UDP_PORT
                        + "; the likely cause is a firewall here, or on all neighbors",
                "nft list ruleset; " + (port.family() == Family.IPV4 ? "iptables" : "ip6tables")
                        + "-save    # look for what drops UDP port " + Packet.UDP_PORT + " to or from "
                        + port.address()));
    }

    static List<Finding> of(String interfaceName, List<MeshView.Neighbor> neighbors) {
        return neighbors.stream()
                .filter(MeshView.Neighbor::broadcastOnly)
                .map(neighbor -> Finding.warning(
                        InterfaceChecks.NEIGHBORS,
                        "the broadcasts of " + neighbor.address() + " arrive, but it answers no unicast on UDP port "
                                + Packet.UDP_PORT + ", so its link is the last resort",
                        "tcpdump -ni " + Shell.word(interfaceName) + " host " + neighbor.address() + " and udp port "
                                + Packet.UDP_PORT + "    # and run 'pdolsr doctor' on that neighbor"))
                .toList();
    }
}
