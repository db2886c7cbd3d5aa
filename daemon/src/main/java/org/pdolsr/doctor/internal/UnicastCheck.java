package org.pdolsr.doctor.internal;

import java.util.List;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.doctor.Finding;

/** Names the neighbours that are heard but answer no probe. It only warns, since such a link stays the last resort. */
final class UnicastCheck {
    private UnicastCheck() {}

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
