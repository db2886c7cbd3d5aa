package org.pdolsr.core.load.internal;

import org.pdolsr.core.wire.internal.ChannelUse;
import org.pdolsr.ip.Address;

/**
 * The load of one node of a path, as it bears on one flow.
 *
 * @param reported the busier of the two channels by which the flow would come and go
 * @param otherTrafficPermille its traffic less the part that the flow itself causes
 * @param otherSessions its TCP sessions less those of the flow
 */
public record Relay(Address node, ChannelUse reported, int otherTrafficPermille, int otherSessions) {}
