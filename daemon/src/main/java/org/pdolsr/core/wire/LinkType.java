package org.pdolsr.core.wire;

/** The state of a link, in the order of its wire values (RFC 3626 §18.5). */
public enum LinkType {
    UNSPEC_LINK,
    ASYM_LINK,
    SYM_LINK,
    LOST_LINK
}
