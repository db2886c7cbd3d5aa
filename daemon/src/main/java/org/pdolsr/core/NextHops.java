package org.pdolsr.core;

import java.util.Collections;
import java.util.Objects;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.TrafficClass;

/**
 * The next hops for one prefix. TCP and UDP each have a routing table of their own, which load steers. All other
 * protocols take {@code plain}, the ordinary OLSR route.
 *
 * @param tcpWeights empty, or the next hops over which TCP sessions are to be spread. {@code tcp} is one of them, and
 *     takes all sessions on a host that cannot spread them.
 */
public record NextHops(LinkId plain, LinkId tcp, LinkId udp, SortedMap<LinkId, Integer> tcpWeights) {
    /** With one next hop for TCP. */
    public NextHops(LinkId plain, LinkId tcp, LinkId udp) {
        this(plain, tcp, udp, Collections.emptySortedMap());
    }

    public LinkId of(TrafficClass traffic) {
        return traffic == TrafficClass.TCP ? tcp : udp;
    }

    /** Written out, since the generated methods are slow without the optimising compiler. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NextHops that
                && plain.equals(that.plain)
                && tcp.equals(that.tcp)
                && udp.equals(that.udp)
                && tcpWeights.equals(that.tcpWeights);
    }

    @Override
    public int hashCode() {
        return Objects.hash(plain, tcp, udp, tcpWeights);
    }
}
