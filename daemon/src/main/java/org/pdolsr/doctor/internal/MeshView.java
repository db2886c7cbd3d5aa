package org.pdolsr.doctor.internal;

import java.io.IOException;
import java.util.List;
import org.pdolsr.core.topology.AssociationSet.Association;
import org.pdolsr.ip.Address;

/** What the running daemon knows of the mesh. */
public interface MeshView {
    /**
     * A link on which something is heard.
     *
     * @param delivery the share of our packets that the neighbour reports
     * @param broadcastOnly whether the neighbour is known to answer no unicast
     * @param unanswered whether it ignores probes, on a node that no neighbour has ever answered
     */
    record Neighbor(
            String interfaceName,
            Address address,
            boolean symmetric,
            boolean usable,
            double delivery,
            boolean broadcastOnly,
            boolean unanswered) {}

    List<Neighbor> neighbors();

    /**
     * The networks and addresses of other nodes that cover an address, whether or not a route leads there just now.
     * What this node announces itself is left out.
     */
    List<Association> offersCovering(Address address) throws IOException;

    default List<Neighbor> neighborsOn(MeshPort port) {
        return neighbors().stream()
                .filter(each -> each.interfaceName().equals(port.name())
                        && each.address().family() == port.family())
                .toList();
    }
}
