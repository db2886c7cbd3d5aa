package org.pdolsr.sim.olsrd;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.core.wire.NeighborType;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.ip.Address;

/** A link of olsrd, whose quality is measured as etx_ff does. */
final class SensedLink {
    private static final long WINDOW_MS = 32_000;
    private static final int IMAGINARY_LOSSES = 15;
    private static final int RESTART_GAP = 256;

    private record Arrivals(long atMs, int received, int expected) {}

    final Address neighbor;

    /** By whichever address the neighbour lists them. */
    final Map<Address, LinkQuality> twoHops = new HashMap<>();

    private final Deque<Arrivals> window = new ArrayDeque<>();

    /** A new link counts its first packet from zero. */
    private SequenceNumber packetNumber = new SequenceNumber(0);

    private long heardUntilMs;
    private long symmetricUntilMs = Long.MIN_VALUE;
    private long selectorUntilMs = Long.MIN_VALUE;
    private int lq;
    private int nlq;

    SensedLink(Address neighbor, long nowMs) {
        this.neighbor = neighbor;
        window.add(new Arrivals(nowMs, 0, IMAGINARY_LOSSES));
    }

    void helloArrived(Hello hello, Address local, long validUntilMs) {
        heardUntilMs = validUntilMs;
        twoHops.clear();
        for (Hello.Block block : hello.blocks()) {
            for (LinkEntry entry : block.entries()) {
                LinkQuality quality = Dialect.ETX.quality(entry.qualityBytes());
                if (!entry.address().equals(local)) {
                    if (block.neighborType() != NeighborType.NOT_NEIGH && quality.isUsable()) {
                        twoHops.put(entry.address(), quality);
                    }
                } else if (block.linkType() != LinkType.UNSPEC_LINK) {
                    nlq = quality.lq();
                    symmetricUntilMs = block.linkType() == LinkType.LOST_LINK ? Long.MIN_VALUE : validUntilMs;
                    if (block.linkCode() == Hello.Block.linkCode(LinkType.SYM_LINK, NeighborType.MPR_NEIGH)) {
                        selectorUntilMs = validUntilMs;
                    }
                }
            }
        }
    }

    void packetArrived(SequenceNumber number, long nowMs) {
        int gap = Math.floorMod(number.minus(packetNumber), 1 << 16);
        packetNumber = number;
        if (gap > 0) {
            window.add(new Arrivals(nowMs, 1, gap > RESTART_GAP ? 1 : gap));
        }
    }

    /** To be called each second. The figure moves in steps of over a tenth. */
    void measure(long nowMs) {
        window.removeIf(arrivals -> nowMs - arrivals.atMs() > WINDOW_MS);
        int expected = window.stream().mapToInt(Arrivals::expected).sum();
        int measured =
                LinkQuality.FULL * window.stream().mapToInt(Arrivals::received).sum() / Math.max(1, expected);
        lq = measured == LinkQuality.FULL || Math.abs(measured - lq) > lq / 10 ? measured : lq;
    }

    LinkQuality quality() {
        return new LinkQuality(lq, nlq);
    }

    boolean isHeard(long nowMs) {
        return nowMs < heardUntilMs;
    }

    boolean isSymmetric(long nowMs) {
        return nowMs < symmetricUntilMs;
    }

    boolean isSelector(long nowMs) {
        return isSymmetric(nowMs) && nowMs < selectorUntilMs;
    }
}
