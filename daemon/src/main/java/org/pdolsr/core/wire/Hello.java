package org.pdolsr.core.wire;

import java.util.List;

/** A HELLO (RFC 3626 §6.1) or LQ_HELLO. It may list only some of the sender's links. */
public record Hello(WireTime htime, int willingness, List<Block> blocks) implements Body {
    public static final int WILL_NEVER = 0;
    public static final int WILL_DEFAULT = 3;
    public static final int WILL_ALWAYS = 7;

    /** The addresses that share a link code. */
    public record Block(int linkCode, List<LinkEntry> entries) {
        private static final List<LinkType> LINK_TYPES = List.of(LinkType.values());
        private static final List<NeighborType> NEIGHBOR_TYPES = List.of(NeighborType.values());

        public static int linkCode(LinkType link, NeighborType neighbor) {
            return NEIGHBOR_TYPES.indexOf(neighbor) * LINK_TYPES.size() + LINK_TYPES.indexOf(link);
        }

        /** RFC 3626 §6.1.1 has the receiver skip unknown codes, and a symmetric link to a non-neighbour. */
        public boolean isValid() {
            return linkCode < NEIGHBOR_TYPES.size() * LINK_TYPES.size()
                    && linkCode != linkCode(LinkType.SYM_LINK, NeighborType.NOT_NEIGH);
        }

        public LinkType linkType() {
            return LINK_TYPES.get(linkCode % LINK_TYPES.size());
        }

        public NeighborType neighborType() {
            return NEIGHBOR_TYPES.get(linkCode / LINK_TYPES.size());
        }
    }
}
