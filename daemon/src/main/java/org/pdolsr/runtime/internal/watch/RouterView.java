package org.pdolsr.runtime.internal.watch;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.pdolsr.core.internal.snapshot.Part;
import org.pdolsr.core.internal.snapshot.RouterSnapshot;
import org.pdolsr.core.neighborhood.internal.Standing;
import org.pdolsr.core.topology.AssociationSet.Association;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.doctor.internal.MeshView;
import org.pdolsr.ip.Address;
import org.pdolsr.runtime.internal.protocol.ProtocolThread;

/** Answers the host checks' questions about the mesh, on their own thread, from snapshots. */
record RouterView(ProtocolThread protocol, List<Neighbor> neighbors) implements MeshView {
    private static final long TIMEOUT_S = 30;

    static RouterView of(ProtocolThread protocol) throws IOException {
        List<Neighbor> neighbors = await(protocol.snapshot(Set.of(Part.LINKS))).rows(RouterSnapshot::links).stream()
                .filter(link -> link.isSymmetric() || link.type() == LinkType.ASYM_LINK)
                // A link that has failed by falling silent stays symmetric for a while, but nothing is heard on it.
                .filter(link -> !link.isSymmetric()
                        || link.price().standing() != Standing.FAILED
                        || link.price().broadcastOnly())
                .map(link -> new Neighbor(
                        link.id().interfaceName(),
                        link.id().remote(),
                        link.isSymmetric(),
                        link.isUsable(),
                        link.quality().nlq() / (double) LinkQuality.FULL,
                        link.price().broadcastOnly(),
                        link.price().unanswered()))
                .toList();
        return new RouterView(protocol, neighbors);
    }

    @Override
    public List<Association> offersCovering(Address address) throws IOException {
        return await(protocol.offersCovering(address));
    }

    /** An exception in taking the snapshot ends up in the future, so it fails the check and not the daemon. */
    private static <T> T await(Future<T> snapshot) throws IOException {
        try {
            return snapshot.get(TIMEOUT_S, TimeUnit.SECONDS);
        } catch (ExecutionException | InterruptedException | TimeoutException e) {
            throw new IOException("the router did not answer: " + e, e);
        }
    }
}
