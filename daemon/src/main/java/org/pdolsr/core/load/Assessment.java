package org.pdolsr.core.load;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.pdolsr.core.load.internal.Relay;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.wire.NodeLoad;

/**
 * The load along the path through one candidate next hop, as it bears on one flow. Only a candidate that reports its
 * load has one.
 *
 * @param otherTrafficPermille the next hop's traffic less the part that the flow itself causes
 * @param relays those whose load is known, starting with the next hop
 */
public record Assessment(Candidate candidate, NodeLoad reported, int otherTrafficPermille, List<Relay> relays) {
    /** Where nothing is known beyond the next hop. */
    public Assessment(Candidate candidate, NodeLoad reported, int otherTrafficPermille) {
        this(
                candidate,
                reported,
                otherTrafficPermille,
                List.of(new Relay(
                        candidate.neighbor(),
                        reported.channels().busiest(),
                        otherTrafficPermille,
                        reported.sessions())));
    }

    /** The relay with the most other traffic. */
    public Relay bottleneck() {
        return Collections.max(relays, Comparator.comparingInt(Relay::otherTrafficPermille));
    }
}
