package org.pdolsr.core.internal.flooding;

import java.util.List;
import java.util.function.Predicate;
import org.pdolsr.core.internal.message.Decoded;
import org.pdolsr.core.internal.message.MessageTable;
import org.pdolsr.core.internal.spf.Change;
import org.pdolsr.core.internal.spf.SpfScheduler;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mid;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.ip.Address;

/** Puts what other nodes say of themselves into the tables, whether it came by flood or by injection. */
public record FloodProcessor(
        LocalNode self,
        Topology topology,
        Journal journal,
        BodyCodec codec,
        MessageTable messages,
        SpfScheduler spf,
        PlainNodes plainNodes,
        Predicate<Address> isRouted) {
    /** More messages than a node originates while a flood is on its way. */
    private static final int LATE_NUMBERS = 64;

    /** Processes a single message, and stores it in the archive, where it may complete its originator's round. */
    Topology.Change message(Decoded decoded, long nowMs) {
        Body body = decoded.body();
        boolean ofRound = !(body instanceof Body.Opaque);
        // A retransmission can overtake the flood, whose late HNA would then bring back a withdrawn prefix.
        if (ofRound && topology.archive().isSuperseded(decoded.message(), LATE_NUMBERS, nowMs)) {
            return Topology.Change.NOTHING;
        }
        Topology.Change change = apply(decoded, nowMs);
        if (ofRound && self.config().mobility().injection()) {
            List<Message> round = topology.archive().add(decoded.message(), body, nowMs);
            if (!round.isEmpty() && forgetAllBut(round)) {
                return Topology.Change.SHAPE;
            }
        }
        return change;
    }

    /** Processes a whole round, and returns whether it was news. */
    boolean round(List<Decoded> round, long nowMs) {
        boolean news = false;
        for (Decoded each : round) {
            news |= apply(each, nowMs) == Topology.Change.SHAPE;
        }
        return forgetAllBut(round.stream().map(Decoded::message).toList()) || news;
    }

    /**
     * Forgets the originator's aliases and networks that a complete round does not list. A single MID or HNA can only
     * add entries, but a whole round also shows which are gone. Returns whether any was.
     */
    private boolean forgetAllBut(List<Message> round) {
        List<Body> bodies = round.stream()
                .flatMap(message -> codec.decodeClaim(message).stream())
                .toList();
        boolean changed = topology.retain(round.get(0).originator(), bodies);
        if (changed) {
            spf.note(Change.NEIGHBORHOOD);
        }
        return changed;
    }

    private Topology.Change apply(Decoded decoded, long nowMs) {
        plainNodes.heard(decoded, nowMs);
        if (!(messages.find(decoded) instanceof MessageTable.Flooded flooded)) {
            if (decoded.body() instanceof Body.Opaque) {
                journal.count(Counter.MESSAGES_UNKNOWN_TYPE);
            }
            return Topology.Change.NOTHING;
        }
        boolean ofLinksAlone = isOfLinksAlone(decoded);
        Topology.Change change = flooded.action().apply(nowMs);
        if (change == Topology.Change.SHAPE) {
            spf.note(!ofLinksAlone ? Change.SHAPE : listsNewcomer(decoded) ? Change.NEWCOMER : Change.LINKS);
        } else if (change == Topology.Change.COSTS) {
            spf.note(Change.COSTS);
        }
        return change;
    }

    private boolean listsNewcomer(Decoded decoded) {
        return decoded.body() instanceof Tc tc
                && tc.entries().stream()
                        .map(LinkEntry::address)
                        .anyMatch(node -> !self.owns(node) && !isRouted.test(node));
    }

    /** A TC also ends an alias that is its originator's address, and a farewell ends all of the node's claims. */
    private boolean isOfLinksAlone(Decoded decoded) {
        return decoded.body() instanceof Tc tc
                && !tc.isFarewell()
                && topology.aliases().mainAddressOf(decoded.originator()).equals(decoded.originator());
    }

    public Topology.Change midArrived(Message message, Mid mid, long nowMs) {
        Topology.Change change = topology.update(message, mid, nowMs);
        if (change == Topology.Change.SHAPE) {
            // New aliases can show that two addresses belong to one node, so the MPRs must be chosen again.
            spf.note(Change.NEIGHBORHOOD);
        }
        return change;
    }
}
