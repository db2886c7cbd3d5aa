package org.pdolsr.core.wire;

import org.pdolsr.core.wire.internal.ChannelUse;
import org.pdolsr.core.wire.internal.Channels;

/**
 * PD-OLSR's two figures for a node, flooded beside its TC.
 *
 * @param trafficPermille the airtime of all frames that it sends or detects, summed over its interfaces
 * @param sessions the TCP sessions that it handles or overhears
 * @param channels the same figures for each channel
 */
public record NodeLoad(int trafficPermille, int sessions, Channels channels) implements Body {
    /** The largest value of any figure in a load message. */
    public static final int MAX_FIGURE = 0xFFFF;

    /** The load of a node with one channel. */
    public NodeLoad(int trafficPermille, int sessions) {
        this(trafficPermille, sessions, Channels.one(trafficPermille, sessions, ChannelUse.Sensing.SURVEY));
    }
}
