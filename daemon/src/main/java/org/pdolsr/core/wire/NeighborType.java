package org.pdolsr.core.wire;

/** The state of a neighbour, in the order of its wire values (RFC 3626 §18.6). */
public enum NeighborType {
    NOT_NEIGH,
    SYM_NEIGH,
    MPR_NEIGH
}
