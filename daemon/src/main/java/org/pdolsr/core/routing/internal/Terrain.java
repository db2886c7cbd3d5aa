package org.pdolsr.core.routing.internal;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.ip.Address;

/**
 * The graph in which the routes were found.
 *
 * @param firstHops the best link to each neighbour, with the cost that the calculation gave it
 */
public record Terrain(List<Candidate> firstHops, Links links) {
    public static final Terrain UNKNOWN = new Terrain(List.of(), Links.NONE);

    /** The links between other nodes. None leads to this node. */
    public interface Links {
        Links NONE = (node, action) -> {};

        /** Visits the far end and the cost of each link that begins at a node. */
        void forEachFrom(Address node, ObjIntConsumer<Address> action);
    }
}
