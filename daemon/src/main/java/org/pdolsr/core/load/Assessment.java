package org.pdolsr.core.load;

import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.wire.NodeLoad;

/**
 * A candidate that reports its load, as one flow sees it.
 *
 * @param otherTrafficPermille its traffic less the part that the flow itself causes
 */
public record Assessment(Candidate candidate, NodeLoad reported, int otherTrafficPermille) {}
