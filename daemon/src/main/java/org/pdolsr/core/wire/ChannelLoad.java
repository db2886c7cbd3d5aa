package org.pdolsr.core.wire;

import java.util.List;
import org.pdolsr.core.wire.internal.ChannelUse;
import org.pdolsr.ip.Address;

/**
 * What a node tells its neighbours beside each HELLO: its own load, and what it contributes to theirs.
 *
 * @param transmitPermille the airtime that it sends on this interface
 * @param handledSessions how many TCP sessions it sends, receives or relays on this interface
 * @param sessionTags a 16-bit hash for each of the first of those, so that a neighbour can count each session once
 * @param sends the airtime that it sends to each of its busiest next hops on this interface
 * @param here the load on this interface's channel
 */
public record ChannelLoad(
        NodeLoad node,
        int transmitPermille,
        int handledSessions,
        List<Integer> sessionTags,
        List<Send> sends,
        ChannelUse here)
        implements Body {
    public static final int MAX_SESSION_TAGS = 64;
    public static final int MAX_SENDS = 8;

    /** The report of a node with one channel. */
    public ChannelLoad(
            NodeLoad node, int transmitPermille, int handledSessions, List<Integer> sessionTags, List<Send> sends) {
        this(
                node,
                transmitPermille,
                handledSessions,
                sessionTags,
                sends,
                node.channels().busiest());
    }

    /** Airtime sent to the neighbour with this main address. */
    public record Send(Address neighbor, int permille) {}
}
