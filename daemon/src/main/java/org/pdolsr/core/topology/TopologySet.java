package org.pdolsr.core.topology;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.metric.LinkMetric;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.ExpiringMap;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.Quota;
import org.pdolsr.core.topology.internal.Extent;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.ip.Address;

/** The links that other nodes advertise in TCs (RFC 3626 §4.4), each in the advertiser's direction. */
public final class TopologySet {
    /** The mean degree that the node limit allows for. Community meshes have about four. */
    private static final int LINKS_PER_NODE = 20;

    /**
     * How long links that were advertised under an older ANSN are kept after one part of a split LQ_TC has arrived. It
     * gives the other parts, or their repetition, time to renew them.
     */
    private static final long PARTIAL_GRACE_MS = 12_000;

    private static final int SOUND_FACTOR = 4;

    /** Told of each advertised link. */
    public interface Visitor {
        void link(Address from, Address to, LinkQuality quality);
    }

    private record Version(SequenceNumber ansn, Sighting sighting, long validUntilMs) {
        /**
         * Whether a TC is older than this one, and is to be discarded. The RFC discards any lower ANSN (§9.5), and so
         * ignores a restarted node until its old links expire. Here a TC is discarded only if this one arrived recently
         * and also has a slightly higher message sequence number. Any other lower ANSN is taken for a restart.
         */
        boolean overtook(Message message, Tc tc, long nowMs) {
            return tc.ansn().minus(ansn) < 0 && sighting.overtook(message, nowMs);
        }
    }

    private static final class Advertiser {
        final ExpiringMap<Address, LinkQuality> links;
        Version version;

        /** Null until it is needed, and after a change. */
        @Nullable
        List<Address> soundEnds;

        Advertiser(Quota linkQuota, Version version) {
            this.links = new ExpiringMap<>(linkQuota);
            this.version = version;
        }
    }

    private final Map<Address, Advertiser> advertisers = new HashMap<>();
    private final LocalNode self;
    private final Journal journal;
    private final Extent extent;
    private final Quota nodeQuota;
    private final Quota linkQuota;
    private Set<Address> repriced = new HashSet<>();

    /** Nothing is due before this, so most ticks need not look at any advertiser. */
    private long expiryDueMs = Long.MAX_VALUE;

    public TopologySet(LocalNode self, Journal journal) {
        this(self, journal, Extent.of(self));
    }

    TopologySet(LocalNode self, Journal journal, Extent extent) {
        this.self = self;
        this.extent = extent;
        this.journal = journal;
        int limit = self.config().limits().nodes();
        nodeQuota = new Quota("nodes", limit, "limits.nodes", journal);
        linkQuota = new Quota("advertised links", limit * LINKS_PER_NODE, "limits.nodes", journal);
    }

    /** Whether a later TC of the same originator has already arrived. */
    public boolean isOvertaken(Message message, Tc tc, long nowMs) {
        Advertiser advertiser = advertisers.get(message.originator());
        return advertiser != null && advertiser.version.overtook(message, tc, nowMs);
    }

    /** RFC 3626 §9.5. */
    public Topology.Change update(Message message, Tc tc, long nowMs) {
        Version version = new Version(
                tc.ansn(),
                new Sighting(message.sequence(), nowMs),
                nowMs + message.vtime().durationMs());
        Advertiser advertiser = advertisers.get(message.originator());
        if (advertiser == null) {
            if (!nodeQuota.acquire()) {
                return Topology.Change.NOTHING;
            }
            advertiser = new Advertiser(linkQuota, version);
            advertisers.put(message.originator(), advertiser);
        }
        if (tc.isWholeSet() || !tc.ansn().equals(advertiser.version.ansn())) {
            boolean partial = self.dialect().hasLinkQuality() && !tc.isWholeSet();
            advertiser.links.expireBy(partial ? nowMs + PARTIAL_GRACE_MS : nowMs);
        }
        advertiser.version = version;
        advertiser.soundEnds = null;
        boolean changed = false;
        boolean reshaped = false;
        for (LinkEntry entry : tc.entries()) {
            LinkQuality quality = self.dialect().quality(entry.qualityBytes());
            if (!entry.address().isRoutable()) {
                journal.report(
                        Counter.BAD_ADDRESSES,
                        new Event.BadAddress(message.originator(), "neighbor " + entry.address()));
            } else if (quality.isUsable()) {
                LinkQuality before = advertiser.links.get(entry.address());
                if (advertiser.links.put(entry.address(), quality, version.validUntilMs())) {
                    changed = true;
                    // A link that has become the last resort is news, as a lost one is.
                    reshaped |= before == null
                            || LinkMetric.isLeap(
                                    self.metric().cost(before), self.metric().cost(quality));
                }
            } else {
                reshaped |= advertiser.links.remove(entry.address());
            }
        }
        reshaped |= advertiser.links.expire(nowMs);
        expiryDueMs = Math.min(expiryDueMs, expiryDueMs(advertiser));
        if ((changed || reshaped) && extent == Extent.WHOLE_MESH) {
            repriced.add(message.originator());
        }
        return reshaped ? Topology.Change.SHAPE : changed ? Topology.Change.COSTS : Topology.Change.NOTHING;
    }

    public boolean advertises(Address from, Address to) {
        Advertiser advertiser = advertisers.get(from);
        return advertiser != null && advertiser.links.containsKey(to);
    }

    /** The qualities that one node advertises for its link to another, or null. */
    public @Nullable LinkQuality quality(Address from, Address to) {
        Advertiser advertiser = advertisers.get(from);
        return advertiser == null ? null : advertiser.links.get(to);
    }

    /** The numbers of a node's latest TC, and how long it is yet valid. */
    public record Tuple(int ansn, int sequence, long validMs) {}

    /** The numbers of a node's latest TC, or all zeros if none is held. */
    public Tuple latestOf(Address node, long nowMs) {
        Advertiser advertiser = advertisers.get(node);
        if (advertiser == null) {
            return new Tuple(0, 0, 0);
        }
        Version version = advertiser.version;
        return new Tuple(
                version.ansn().value(),
                version.sighting().sequence().value(),
                Math.max(0, version.validUntilMs() - nowMs));
    }

    /** How many nodes' TCs are held. */
    public int advertiserCount() {
        return advertisers.size();
    }

    public boolean hasTcOf(Address node) {
        return advertisers.containsKey(node);
    }

    /** These nodes, and those that advertised links lead to from them in at most so many hops. */
    public Set<Address> around(Set<Address> start, int hops) {
        return around(start, hops, Set.of());
    }

    /** As {@link #around(Set, int)}, with {@code ownLinks} as this node's links, since the set lacks our own TC. */
    public Set<Address> around(Set<Address> start, int hops, Set<Address> ownLinks) {
        return around(start, hops, node -> {
            Advertiser advertiser = advertisers.get(node);
            return advertiser != null ? advertiser.links.keys() : node.equals(self.mainAddress()) ? ownLinks : Set.of();
        });
    }

    /**
     * As {@link #around(Set, int, Set)}, but only over <i>sound</i> links: those that cost at most a few times as much
     * as the best of the same node. A flood cannot be relied on to cross the others.
     */
    public Set<Address> soundlyAround(Set<Address> start, int hops, Map<Address, LinkQuality> ownLinks) {
        return around(start, hops, node -> {
            Advertiser advertiser = advertisers.get(node);
            if (advertiser == null) {
                return node.equals(self.mainAddress()) ? soundEnds(ownLinks::forEach) : List.of();
            }
            if (advertiser.soundEnds == null) {
                advertiser.soundEnds = soundEnds(advertiser.links::forEach);
            }
            return advertiser.soundEnds;
        });
    }

    private List<Address> soundEnds(Consumer<BiConsumer<Address, LinkQuality>> links) {
        Map<Address, Integer> costs = new HashMap<>();
        links.accept((to, quality) -> costs.put(to, self.metric().cost(quality)));
        int best = costs.values().stream().min(Integer::compare).orElse(0);
        costs.values().removeIf(cost -> cost > SOUND_FACTOR * Math.max(best, Dialect.UNIT_COST));
        return List.copyOf(costs.keySet());
    }

    private static Set<Address> around(Set<Address> start, int hops, Function<Address, Collection<Address>> ends) {
        Set<Address> found = new HashSet<>(start);
        Collection<Address> edge = start;
        for (int hop = 0; hop < hops && !edge.isEmpty(); hop++) {
            List<Address> next = new ArrayList<>();
            for (Address node : edge) {
                for (Address end : ends.apply(node)) {
                    if (found.add(end)) {
                        next.add(end);
                    }
                }
            }
            edge = next;
        }
        return found;
    }

    /** Forgets the nodes outside a zone that have sent nothing lately, and returns them. */
    List<Address> forgetOutside(Set<Address> zone, long heardSinceMs) {
        List<Address> gone = new ArrayList<>();
        advertisers.forEach((node, advertiser) -> {
            if (!zone.contains(node) && advertiser.version.sighting().acceptedMs() < heardSinceMs) {
                gone.add(node);
            }
        });
        gone.forEach(node -> requireNonNull(advertisers.remove(node)).links.clear());
        nodeQuota.release(gone.size());
        return gone;
    }

    /** The nodes whose TCs have changed a link or its cost since the last call. Only flood mode keeps track. */
    public Set<Address> takeRepriced() {
        Set<Address> taken = repriced;
        repriced = new HashSet<>();
        return taken;
    }

    public void forEachFrom(Address node, BiConsumer<Address, LinkQuality> visitor) {
        Advertiser advertiser = advertisers.get(node);
        if (advertiser != null) {
            advertiser.links.forEach(visitor);
        }
    }

    public void forEach(Visitor visitor) {
        advertisers.forEach(
                (from, advertiser) -> advertiser.links.forEach((to, quality) -> visitor.link(from, to, quality)));
    }

    /**
     * When an advertiser next needs to be checked for expiry. One without links is kept for a while, so that a delayed
     * older TC cannot bring its links back. In hybrid mode its empty TC also overrules what the neighbours' trees say
     * of that node, so it is kept for as long as that TC is valid.
     */
    private long expiryDueMs(Advertiser advertiser) {
        if (!advertiser.links.isEmpty()) {
            return advertiser.links.earliestExpiryMs();
        }
        long keptUntilMs = advertiser.version.sighting().acceptedMs() + Sighting.REORDER_WINDOW_MS;
        return extent == Extent.WHOLE_MESH ? keptUntilMs : Math.max(keptUntilMs, advertiser.version.validUntilMs());
    }

    public boolean expire(long nowMs) {
        if (nowMs < expiryDueMs) {
            return false;
        }
        expiryDueMs = Long.MAX_VALUE;
        boolean changed = false;
        for (Iterator<Advertiser> all = advertisers.values().iterator(); all.hasNext(); ) {
            Advertiser advertiser = all.next();
            if (advertiser.links.expire(nowMs)) {
                changed = true;
                advertiser.soundEnds = null;
            }
            if (advertiser.links.isEmpty() && nowMs >= expiryDueMs(advertiser)) {
                all.remove();
                nodeQuota.release(1);
            } else {
                expiryDueMs = Math.min(expiryDueMs, expiryDueMs(advertiser));
            }
        }
        return changed;
    }
}
