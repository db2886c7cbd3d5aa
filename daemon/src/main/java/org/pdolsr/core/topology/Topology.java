package org.pdolsr.core.topology;

import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.Hna;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mid;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.ip.Address;

/** All that TCs, MIDs and HNAs say about the mesh. Mutators return whether routes may have changed. */
public final class Topology {
    private final TopologySet links;
    private final InterfaceAssociationSet aliases;
    private final AssociationSet networks;
    private final Journal journal;

    public Topology(LocalNode self, Journal journal) {
        this.journal = journal;
        links = new TopologySet(self, journal);
        aliases = new InterfaceAssociationSet(self, journal);
        networks = new AssociationSet(self.config().limits().prefixes(), journal);
    }

    public TopologySet links() {
        return links;
    }

    public InterfaceAssociationSet aliases() {
        return aliases;
    }

    public AssociationSet networks() {
        return networks;
    }

    /** Takes in a flooded message, if it is of one of the three kinds. */
    public boolean update(Message message, Body body, long nowMs) {
        Address originator = message.originator();
        long expiresMs = nowMs + message.vtime().durationMs();
        if (body instanceof Mid mid) {
            return aliases.update(originator, mid, expiresMs);
        }
        if (body instanceof Hna hna) {
            return networks.update(originator, hna, expiresMs);
        }
        return body instanceof Tc tc && update(message, tc, nowMs);
    }

    private boolean update(Message message, Tc tc, long nowMs) {
        if (links.isOvertaken(message, tc, nowMs)) {
            journal.count(Counter.MESSAGES_OUT_OF_ORDER);
            return false;
        }
        boolean changed = links.update(message, tc, nowMs);
        changed |= aliases.sawOriginator(message.originator());
        if (tc.isFarewell()) {
            changed |= aliases.forget(message.originator());
            changed |= networks.forget(message.originator());
        }
        return changed;
    }

    public boolean expire(long nowMs) {
        boolean changed = links.expire(nowMs);
        changed |= aliases.expire(nowMs);
        changed |= networks.expire(nowMs);
        return changed;
    }
}
