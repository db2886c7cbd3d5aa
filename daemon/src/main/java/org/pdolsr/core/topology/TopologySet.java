package org.pdolsr.core.topology;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.ExpiringMap;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.Quota;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** The links that other nodes advertise in TCs (RFC 3626 §4.4), each in the advertiser's direction. */
public final class TopologySet {
    /** The mean degree that the node limit allows for. Community meshes have about four. */
    private static final int LINKS_PER_NODE = 20;

    /** How far behind a message that was overtaken can be, in message sequence numbers and in time. */
    private static final int REORDER_WINDOW = 1024;

    private static final long REORDER_WINDOW_MS = 15_000;

    /** How long the links of an older ANSN wait for the other parts of a split LQ_TC, or for their repetition. */
    private static final long PARTIAL_GRACE_MS = 12_000;

    /** Told of each advertised link. */
    public interface Visitor {
        void link(Address from, Address to, LinkQuality quality);
    }

    private record Version(SequenceNumber ansn, SequenceNumber sequence, long acceptedMs) {
        /**
         * The RFC discards any lower ANSN (§9.5), which ignores a restarted node until its old links expire. An
         * overtaken message is recent and has a lower message sequence number too; anything else is a restart.
         */
        boolean overtook(Message message, Tc tc, long nowMs) {
            int behind = sequence.minus(message.sequence());
            return tc.ansn().minus(ansn) < 0
                    && behind >= 0
                    && behind < REORDER_WINDOW
                    && nowMs - acceptedMs < REORDER_WINDOW_MS;
        }
    }

    private static final class Advertiser {
        final ExpiringMap<Address, LinkQuality> links;
        Version version;

        Advertiser(Quota linkQuota, Version version) {
            this.links = new ExpiringMap<>(linkQuota);
            this.version = version;
        }
    }

    private final Map<Address, Advertiser> advertisers = new HashMap<>();
    private final LocalNode self;
    private final Journal journal;
    private final Quota nodeQuota;
    private final Quota linkQuota;

    public TopologySet(LocalNode self, Journal journal) {
        this.self = self;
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
        Version version = new Version(tc.ansn(), message.sequence(), nowMs);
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
        boolean changed = false;
        boolean reshaped = false;
        for (LinkEntry entry : tc.entries()) {
            LinkQuality quality = self.dialect().quality(entry.qualityBytes());
            if (!Prefix.host(entry.address()).isRoutable()) {
                journal.report(
                        Counter.BAD_ADDRESSES,
                        new Event.BadAddress(message.originator(), "neighbor " + entry.address()));
            } else if (quality.isUsable()) {
                reshaped |= !advertiser.links.containsKey(entry.address());
                changed |= advertiser.links.put(
                        entry.address(), quality, nowMs + message.vtime().durationMs());
            } else {
                reshaped |= advertiser.links.remove(entry.address());
            }
        }
        reshaped |= advertiser.links.expire(nowMs);
        return reshaped ? Topology.Change.SHAPE : changed ? Topology.Change.COSTS : Topology.Change.NOTHING;
    }

    public boolean advertises(Address from, Address to) {
        Advertiser advertiser = advertisers.get(from);
        return advertiser != null && advertiser.links.containsKey(to);
    }

    public void forEach(Visitor visitor) {
        advertisers.forEach(
                (from, advertiser) -> advertiser.links.forEach((to, quality) -> visitor.link(from, to, quality)));
    }

    public boolean expire(long nowMs) {
        boolean changed = false;
        for (Iterator<Advertiser> all = advertisers.values().iterator(); all.hasNext(); ) {
            Advertiser advertiser = all.next();
            changed |= advertiser.links.expire(nowMs);
            // An empty one is kept for a while, so that an overtaken TC cannot bring its links back.
            if (advertiser.links.isEmpty() && nowMs - advertiser.version.acceptedMs() >= REORDER_WINDOW_MS) {
                all.remove();
                nodeQuota.release(1);
            }
        }
        return changed;
    }
}
