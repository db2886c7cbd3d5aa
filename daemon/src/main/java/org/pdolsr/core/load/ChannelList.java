package org.pdolsr.core.load;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.wire.internal.ChannelUse;
import org.pdolsr.core.wire.internal.Channels;

/** Chooses which of this node's channels its load messages list. */
final class ChannelList {
    private static final int NOTABLE_PERMILLE = 20;

    private static final Comparator<ChannelUse> QUIETEST_FIRST =
            Comparator.comparingInt(ChannelUse::trafficPermille).thenComparingInt(ChannelUse::sessions);

    private ChannelList() {}

    /** A neighbour that is reached on several channels is listed under the quietest, which is the one we would use. */
    static Channels of(Map<String, ChannelUse> byInterface, Collection<Link> links) {
        ChannelUse busiest = Collections.max(byInterface.values(), QUIETEST_FIRST);
        if (byInterface.size() == 1) {
            return new Channels(busiest, Map.of());
        }
        List<ChannelUse> listed = byInterface.values().stream()
                .filter(use -> isQuieter(use, busiest))
                .distinct()
                .sorted(QUIETEST_FIRST)
                .limit(Channels.MAX_QUIETER_CHANNELS)
                .toList();
        Map<Integer, ChannelUse> quieter = new HashMap<>();
        for (ChannelUse use : listed) {
            for (Link link : links) {
                if (link.isUsable()
                        && use.equals(byInterface.get(link.id().interfaceName()))
                        && quieter.size() < Channels.MAX_NEIGHBORS) {
                    quieter.putIfAbsent(Channels.tagOf(link.neighbor()), use);
                }
            }
        }
        return new Channels(busiest, quieter);
    }

    /** Whether a channel differs from the busiest by enough to be worth its bytes. */
    static boolean isQuieter(ChannelUse use, ChannelUse busiest) {
        return busiest.trafficPermille() - use.trafficPermille() >= NOTABLE_PERMILLE
                || use.sessions() != busiest.sessions();
    }
}
