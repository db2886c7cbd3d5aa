package org.pdolsr.core.internal.flooding;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.pdolsr.core.internal.mode.TopologyStrategy;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Splitter;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.ip.Address;

/**
 * The advertised link set, its ANSN and the load, as this node last flooded them. {@link TcOriginator} and
 * {@link Repeater} share it, since either may have sent the latest TC.
 */
final class Advertisement {
    private static final int LEAST_LEAP_PERMILLE = 100;

    private final LocalNode self;
    private final LoadTable loads;
    private final TopologyStrategy mode;
    private SortedMap<Address, LinkQuality> links = new TreeMap<>();
    private SequenceNumber ansn;
    private long emptyTcsUntilMs = Long.MIN_VALUE;
    private NodeLoad load = new NodeLoad(0, 0);
    private long loadFloodedMs = Long.MIN_VALUE / 2;

    Advertisement(LocalNode self, LoadTable loads, TopologyStrategy mode, SequenceNumber ansn) {
        this.self = self;
        this.loads = loads;
        this.mode = mode;
        this.ansn = ansn;
    }

    SortedMap<Address, LinkQuality> links() {
        return links;
    }

    /** Replaces the advertised links. Returns whether they changed, in which case the ANSN has advanced. */
    boolean advertise(SortedMap<Address, LinkQuality> current) {
        boolean changed = !current.equals(links);
        ansn = changed ? ansn.next() : ansn;
        links = current;
        return changed;
    }

    void skipAnsns(int count) {
        ansn = new SequenceNumber(ansn.value() + count);
    }

    /** Takes back all links, under a new ANSN. */
    void withdraw() {
        links = new TreeMap<>();
        ansn = ansn.next();
    }

    /**
     * Returns whether a TC is to be sent now, even an empty one. If the TC has links, or the mode always advertises
     * empty TCs, this also notes how long it will be valid.
     */
    boolean claimTc(long validityMs, long nowMs) {
        if (!links.isEmpty() || mode.advertisesEmptyTcs()) {
            emptyTcsUntilMs = Math.max(emptyTcsUntilMs, nowMs + validityMs);
        }
        // RFC 3626 §9.3: empty TCs go on for as long as an earlier one may be valid somewhere.
        return nowMs < emptyTcsUntilMs;
    }

    List<Tc> tcs(Splitter splitter) {
        List<LinkEntry> entries = links.entrySet().stream()
                .map(link -> new LinkEntry(link.getKey(), self.dialect().qualityBytes(link.getValue())))
                .toList();
        return splitter.tcs(ansn, entries);
    }

    boolean reportsLoad() {
        return loads.isReported(self.config().load());
    }

    boolean hasLoadStepped() {
        NodeLoad own = loads.own();
        return reportsLoad()
                && (own.sessions() != load.sessions() || self.config().load().isStep(load, own));
    }

    /** Whether the traffic has doubled or halved, and by so much that other nodes would choose wrongly. */
    boolean hasLoadLeapt() {
        int ownPermille = loads.own().trafficPermille();
        int lowerPermille = Math.min(ownPermille, load.trafficPermille());
        return Math.abs(ownPermille - load.trafficPermille()) >= Math.max(LEAST_LEAP_PERMILLE, lowerPermille);
    }

    long loadFloodedMs() {
        return loadFloodedMs;
    }

    /** Returns this node's current load, and notes that it is being flooded now. */
    NodeLoad takeLoad(long nowMs) {
        load = loads.own();
        loadFloodedMs = nowMs;
        return load;
    }
}
