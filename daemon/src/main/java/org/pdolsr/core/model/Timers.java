package org.pdolsr.core.model;

/** The emission intervals and holding times of RFC 3626 §18.2 and §18.3, for a node or one of its interfaces. */
public record Timers(Timer hello, Timer tc, Timer mid, Timer hna) {
    /** How often one kind of message is sent, and how long receivers may hold it. */
    public record Timer(long intervalMs, long validityMs) {}
}
