package org.pdolsr.core.internal.flooding;

import java.util.Collection;
import java.util.Set;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.ip.Address;

/**
 * Decides which of a moving node's rounds go to the whole mesh. The others are <i>near</i> rounds. A link that comes or
 * goes between nodes with a common neighbour changes no distance by more than a hop, and two nodes send packets to each
 * other only if they disagree by two. Far nodes can therefore wait: a packet meets the news as it comes closer.
 */
final class Scope {
    static final int NEAR_TTL = 2;

    /** The TC intervals after which far nodes are told again, if a lost neighbour is not two hops away either. */
    private static final double CUT_INTERVALS = 0.1;

    /** The same if a new neighbour shares none with us. Not knowing of that link causes no loop. */
    private static final double JOIN_INTERVALS = 0.4;

    private static final double ROUTINE_INTERVALS = 1.6;

    private final LocalNode self;
    private final Neighborhood neighborhood;

    /** The neighbours in the last round that went to the whole mesh. */
    private Set<Address> told = Set.of();

    private long toldMs = Long.MIN_VALUE / 2;
    private boolean owed;

    Scope(LocalNode self, Neighborhood neighborhood) {
        this.self = self;
        this.neighborhood = neighborhood;
    }

    /** Whether a round that lists these neighbours may be a near one. */
    boolean mayStayNear(Set<Address> neighbors, long nowMs) {
        if (!self.isMoving()) {
            return false;
        }
        Collection<Link> links = neighborhood.bestLinks().values();
        boolean cut = told.stream().anyMatch(node -> !neighbors.contains(node) && !isTwoHop(node, links));
        boolean joined = neighbors.stream().anyMatch(node -> !told.contains(node) && !isTwoHop(node, links));
        double intervals = cut ? CUT_INTERVALS : joined ? JOIN_INTERVALS : ROUTINE_INTERVALS;
        return nowMs - toldMs < intervals * self.config().olsr().tcIntervalMs();
    }

    /** Whether far nodes have missed a round, and can wait no longer. */
    boolean isOverdue(Set<Address> neighbors, long nowMs) {
        return owed && !mayStayNear(neighbors, nowMs);
    }

    private static boolean isTwoHop(Address node, Collection<Link> links) {
        return links.stream().anyMatch(link -> link.twoHop(node) != null);
    }

    void sent(Set<Address> neighbors, boolean near, long nowMs) {
        owed = near;
        if (!near) {
            told = Set.copyOf(neighbors);
            toldMs = nowMs;
        }
    }
}
