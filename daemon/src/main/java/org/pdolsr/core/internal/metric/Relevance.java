package org.pdolsr.core.internal.metric;

import org.pdolsr.ip.Address;

/**
 * Says which of our links are worth airtime. A link that is far dearer than a known way round is on nobody's shortest
 * path, so nothing is gained by measuring it, probing it or announcing its changes. On a real channel most links are
 * such, and they are the ones that change most.
 */
public interface Relevance {
    /** A link matters up to this multiple of the cheapest way to its far end, so that a good second is kept ready. */
    double STRETCH = 1.5;

    /** Whether a link of this cost to a neighbour would be, or nearly be, our cheapest way to it. */
    boolean matters(Address neighbor, int cost);

    /**
     * Whether our way to a neighbour leads through another node, and is far cheaper than this. A link that has just
     * become dear does not matter beside its own earlier cost either, though there may be no other way.
     */
    boolean isBypassed(Address neighbor, int cost);
}
