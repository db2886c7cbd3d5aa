package org.pdolsr.core.wire.internal;

import java.util.Map;
import org.pdolsr.ip.Address;

/**
 * A node's load, by the channel on which it reaches each neighbour.
 *
 * @param busiest the load of its busiest channel, which is also assumed for each neighbour that is not listed
 * @param quieter by {@linkplain #tagOf tag}, the neighbours that it reaches on another
 */
public record Channels(ChannelUse busiest, Map<Integer, ChannelUse> quieter) {
    /** With these two limits, a load message still shares the smallest packet with a HELLO. */
    public static final int MAX_NEIGHBORS = 24;

    public static final int MAX_QUIETER_CHANNELS = 4;

    /** For a node that has one channel, or gives only the sum of all. */
    public static Channels one(int trafficPermille, int sessions, ChannelUse.Sensing sensing) {
        return new Channels(new ChannelUse(trafficPermille, sessions, 0, sensing), Map.of());
    }

    /** Names a neighbour in two bytes. If two have the same tag, the only harm is a wrong figure. */
    public static int tagOf(Address mainAddress) {
        byte[] bytes = mainAddress.bytes();
        return Byte.toUnsignedInt(bytes[bytes.length - 2]) << Byte.SIZE | Byte.toUnsignedInt(bytes[bytes.length - 1]);
    }

    public ChannelUse towards(Address neighbor) {
        return quieter.isEmpty() ? busiest : tagged(tagOf(neighbor));
    }

    public ChannelUse tagged(int tag) {
        return quieter.getOrDefault(tag, busiest);
    }
}
