package org.pdolsr.core;

import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.TrafficClass;

/** Where packets for one prefix go. {@code plain} is the shortest path, for all protocols without a table. */
public record NextHops(LinkId plain, LinkId tcp, LinkId udp) {
    public LinkId of(TrafficClass traffic) {
        return traffic == TrafficClass.TCP ? tcp : udp;
    }
}
