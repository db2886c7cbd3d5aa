package org.pdolsr.core.internal.gateway;

import java.util.OptionalInt;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.ip.Address;

/** Says how busy the way to a gateway is. */
public interface Congestion {
    /** The traffic at its busiest node, the gateway included. It is empty if that is not known. */
    OptionalInt bottleneckPermille(Candidate via, Address gateway);
}
