package org.pdolsr.core.internal.spf;

/** A reason to calculate the routes again. */
public enum Change {
    /** One of our own links went up or down. */
    OWN_LINK,

    /** Something changed within two hops or in the settings, so the MPRs must be chosen again too. */
    NEIGHBORHOOD,

    /** An alias, a network or some part of a view came or went. */
    SHAPE,

    /** A TC added or removed a link, or changed its cost by a leap. */
    LINKS,

    /** Such a TC lists a node to which there is no route. */
    NEWCOMER,

    /** Tuples expired. That removes links, aliases or networks too, but the calculation need not hurry for it. */
    EXPIRY,

    /** Links changed their costs. */
    COSTS;

    /** Whether routes are wrong until it is dealt with, though it happened elsewhere. */
    boolean isNews() {
        return this == SHAPE || this == LINKS || this == NEWCOMER;
    }

    /** Whether it leaves all as it was but the links in TCs. */
    public boolean isOfLinksAlone() {
        return this == LINKS || this == NEWCOMER || this == COSTS;
    }
}
