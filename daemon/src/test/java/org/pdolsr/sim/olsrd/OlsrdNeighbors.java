package org.pdolsr.sim.olsrd;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.core.wire.NeighborType;
import org.pdolsr.ip.Address;

/** olsrd's links, and the MPRs and HELLOs that follow from them. */
final class OlsrdNeighbors {
    private static final int MPR_COVERAGE = 7;

    final Map<LinkId, SensedLink> links = new TreeMap<>();
    private final Address self;
    private final UnaryOperator<Address> mainAddressOf;

    OlsrdNeighbors(Address self, UnaryOperator<Address> mainAddressOf) {
        this.self = self;
        this.mainAddressOf = mainAddressOf;
    }

    /** The best usable link to each neighbour. */
    SortedMap<Address, LinkQuality> usable(long nowMs) {
        SortedMap<Address, LinkQuality> best = new TreeMap<>();
        links.values().stream()
                .filter(link -> link.isSymmetric(nowMs) && link.quality().isUsable())
                .forEach(link -> best.merge(
                        link.neighbor, link.quality(), (a, b) -> Dialect.ETX.cost(b) < Dialect.ETX.cost(a) ? b : a));
        return best;
    }

    /** For each node two hops away, the cheapest relays that are better than a direct link to it. */
    private Set<Address> mprs(long nowMs) {
        record Way(Address relay, int cost) {}
        Map<Address, LinkQuality> direct = usable(nowMs);
        Map<Address, List<Way>> ways = new HashMap<>();
        for (SensedLink link : links.values()) {
            if (direct.containsKey(link.neighbor)) {
                int firstCost = Dialect.ETX.cost(direct.get(link.neighbor));
                link.twoHops.forEach((address, quality) -> ways.computeIfAbsent(
                                mainAddressOf.apply(address), unused -> new ArrayList<>())
                        .add(new Way(link.neighbor, firstCost + Dialect.ETX.cost(quality))));
            }
        }
        ways.remove(self);
        Set<Address> mprs = new HashSet<>();
        ways.forEach((node, all) -> all.stream()
                .filter(way -> !direct.containsKey(node) || way.cost() < Dialect.ETX.cost(direct.get(node)))
                .sorted(Comparator.comparingInt(Way::cost))
                .limit(MPR_COVERAGE)
                .forEach(way -> mprs.add(way.relay())));
        return mprs;
    }

    /** With {@code leaving}, every link is given as lost. */
    List<Hello.Block> helloBlocks(String interfaceName, boolean leaving, long nowMs) {
        Set<Address> mprs = mprs(nowMs);
        SortedMap<Integer, List<LinkEntry>> entries = new TreeMap<>();
        links.forEach((id, link) -> {
            boolean symmetric = link.isSymmetric(nowMs) && !leaving;
            LinkType type = symmetric ? LinkType.SYM_LINK : leaving ? LinkType.LOST_LINK : LinkType.ASYM_LINK;
            NeighborType role = mprs.contains(link.neighbor) ? NeighborType.MPR_NEIGH : NeighborType.SYM_NEIGH;
            int code = Hello.Block.linkCode(
                    id.interfaceName().equals(interfaceName) ? type : LinkType.UNSPEC_LINK,
                    symmetric ? role : NeighborType.NOT_NEIGH);
            entries.computeIfAbsent(code, unused -> new ArrayList<>())
                    .add(new LinkEntry(id.remote(), Dialect.ETX.qualityBytes(link.quality())));
        });
        return entries.entrySet().stream()
                .map(block -> new Hello.Block(block.getKey(), block.getValue()))
                .toList();
    }
}
