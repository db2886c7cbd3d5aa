package org.pdolsr.core.internal.flooding;

import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.message.Decoded;
import org.pdolsr.core.internal.mode.TopologyStrategy;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.topology.DuplicateSet;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.ip.Address;

/** The default forwarding algorithm (RFC 3626 §3.4.1): each message is processed once, and relayed by MPRs. */
public final class Forwarder {
    /**
     * Sizes the duplicate set: one node's TC, MID, HNA, load and marker messages over thirty seconds at the default
     * interval, with some to spare.
     */
    private static final int MESSAGES_PER_NODE = 40;

    /** On the move nearly every round is news. Beyond this many hops it waits to share a packet, as others do. */
    private static final int PROMPT_HOPS = 3;

    private final LocalNode self;
    private final Journal journal;
    private final TopologyStrategy mode;
    private final FloodProcessor floods;
    private final Transmitter transmitter;
    private final Retransmitter retransmitter;
    private final DuplicateSet duplicates;

    /** The originator of the latest news, until the marker that follows it. */
    private @Nullable Address newsmaker;

    public Forwarder(
            LocalNode self,
            Journal journal,
            TopologyStrategy mode,
            FloodProcessor floods,
            Transmitter transmitter,
            Retransmitter retransmitter) {
        this.retransmitter = retransmitter;
        this.self = self;
        this.journal = journal;
        this.mode = mode;
        this.floods = floods;
        this.transmitter = transmitter;
        duplicates = new DuplicateSet(self.config().limits().nodes() * MESSAGES_PER_NODE);
    }

    public void expire(long nowMs) {
        duplicates.expire(nowMs);
    }

    /** Takes a message from a symmetric neighbour, which may have chosen this node as its MPR. */
    public void receive(Decoded decoded, LocalInterface local, LinkId link, boolean fromSelector, long nowMs) {
        Message message = decoded.message();
        DuplicateSet.Tuple tuple = duplicates.tupleFor(message, nowMs);
        if (!tuple.isNew()) {
            journal.count(Counter.MESSAGES_DUPLICATE);
        } else if (floods.message(decoded, nowMs) == Topology.Change.SHAPE) {
            tuple.markAsNews();
            newsmaker = message.originator();
        }
        // The RFC considers only the first copy on each interface for relaying (§3.4.1), and trusts that copy's sender
        // to have reached everyone. Later copies are considered here in two cases. The link-quality dialects expect
        // loss, so like olsrd they relay an MPR selector's copy whenever it comes, unless it is a TC that will be
        // repeated anyway, or that a moving node will soon replace. And where the TTL limits a message to a zone, the
        // first copy may have come a long way round, with too little TTL left to reach the zone's edge.
        boolean zoned = mode.isZoned(message);
        boolean repetition = transmitter.isRepeating() && decoded.body() instanceof Tc && !tuple.isNews();
        boolean moving = self.isMoving(local.name());
        boolean considered =
                tuple.receivedOn(local.name()) || (self.dialect().hasLinkQuality() && !repetition && !moving) || zoned;
        boolean alive = message.ttl() > 1 && message.ttl() + message.hopCount() <= Message.MAX_TTL;
        boolean relayed = considered
                && fromSelector
                && alive
                && tuple.claimRetransmission(zoned ? message.ttl() : Message.MAX_TTL);
        if (relayed) {
            transmitter.relay(message, tuple.isNews() && !(moving && message.hopCount() >= PROMPT_HOPS), local, nowMs);
        }
        if (decoded.body() instanceof Mobility.Round) {
            retransmitter.flooded(message, link, message.originator().equals(newsmaker), relayed, nowMs);
            newsmaker = null;
        }
    }

    /** Takes one of our own messages that a neighbour has relayed, which shows that it got there. */
    public void echoHeard(Decoded decoded, LinkId link, long nowMs) {
        if (decoded.body() instanceof Mobility.Round) {
            retransmitter.flooded(decoded.message(), link, false, false, nowMs);
        }
    }
}
