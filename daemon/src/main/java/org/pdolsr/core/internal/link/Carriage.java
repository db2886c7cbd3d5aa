package org.pdolsr.core.internal.link;

/** How a request or its answer gets to one neighbour. An answer goes the way that its request came. */
public enum Carriage {
    UNICAST,
    /** Inside a broadcast, which passes a firewall or a failed address resolution that stops unicasts. */
    ENCLOSED;

    /** The way for a request after so many have gone unanswered. A radio retries only unicasts, so those go first. */
    public static Carriage afterTries(int unanswered) {
        return unanswered >= 2 && unanswered % 2 == 0 ? ENCLOSED : UNICAST;
    }
}
