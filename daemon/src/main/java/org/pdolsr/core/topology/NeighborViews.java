package org.pdolsr.core.topology;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.ViewPart;
import org.pdolsr.ip.Address;

/**
 * The latest view of each neighbour. The parts that arrive are applied to a draft, which replaces the view only when it
 * has the hash that the neighbour announced. So routes never see half a change, whichever parts are lost or reordered.
 *
 * @deprecated Not API. It is public only for the other packages of the core.
 */
@Deprecated
public final class NeighborViews {
    /** Sizes the table: it has room for this many views that each describe as many nodes as the limit allows. */
    private static final int FULL_VIEWS = 16;

    private static final class Copy {
        @Nullable
        View whole;

        View draft = View.EMPTY;
        int announcedHash;
        Sighting latest;
        long confirmedMs;

        Copy(Sighting latest) {
            this.latest = latest;
        }

        long weight() {
            return Math.max(draft.weight(), whole == null ? 0 : whole.weight());
        }
    }

    private final Map<Address, Copy> copies = new HashMap<>();
    private final Journal journal;
    private final RouterConfig.Limits limits;

    NeighborViews(RouterConfig.Limits limits, Journal journal) {
        this.limits = limits;
        this.journal = journal;
    }

    /** A neighbour's view, or null until a complete one has arrived. */
    public @Nullable View of(Address neighbor) {
        Copy copy = copies.get(neighbor);
        return copy == null ? null : copy.whole;
    }

    /** Whether the neighbour has told of a view that we do not yet have whole. */
    public boolean isBehind(Address neighbor) {
        Copy copy = copies.get(neighbor);
        return copy != null && (copy.whole == null || copy.whole.hash() != copy.announcedHash);
    }

    /** Takes in a part, and returns whether that completed another view. */
    public boolean update(Message message, ViewPart part, long nowMs) {
        Sighting sighting = new Sighting(message.sequence(), nowMs);
        Copy copy = copies.computeIfAbsent(message.originator(), unused -> new Copy(sighting));
        if (!copy.latest.overtook(message, nowMs)) {
            copy.latest = sighting;
            copy.announcedHash = part.hash();
        } else if (part.hash() != copy.announcedHash) {
            journal.count(Counter.MESSAGES_OUT_OF_ORDER);
            return false;
        }
        View draft = copy.draft.with(part);
        if (draft.weight() > copy.draft.weight() && !hasRoom(draft.weight() - copy.draft.weight())) {
            journal.report(Counter.REFUSED_AT_LIMIT, new Event.LimitReached("views", limits.nodes(), "limits.nodes"));
            return false;
        }
        copy.draft = draft;
        return announced(message.originator(), part.hash(), nowMs);
    }

    /** Takes the hash of a neighbour's view, and returns whether that made the draft a new view. */
    public boolean announced(Address neighbor, int hash, long nowMs) {
        Copy copy = copies.get(neighbor);
        if (copy == null) {
            return false;
        }
        copy.announcedHash = hash;
        if (copy.draft.hash() != hash) {
            return false;
        }
        boolean changed = copy.whole == null || copy.whole.hash() != hash;
        copy.whole = copy.draft;
        copy.confirmedMs = nowMs;
        return changed;
    }

    private boolean hasRoom(int weight) {
        long held = copies.values().stream().mapToLong(Copy::weight).sum();
        return held + weight <= (long) FULL_VIEWS * (limits.nodes() + limits.prefixes() / 8);
    }

    /**
     * Forgets the views of neighbours that have gone. For one that is still known, but is not symmetric and has not
     * confirmed its view lately, only the draft is kept, so that routes do not use an old view when the link returns.
     */
    public void retain(Set<Address> known, Set<Address> symmetric, long confirmedSinceMs) {
        copies.keySet().retainAll(known);
        copies.forEach((neighbor, copy) -> {
            if (!symmetric.contains(neighbor) && copy.confirmedMs < confirmedSinceMs) {
                copy.whole = null;
            }
        });
    }
}
