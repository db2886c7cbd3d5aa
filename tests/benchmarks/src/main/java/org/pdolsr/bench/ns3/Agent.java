package org.pdolsr.bench.ns3;

/** What stands behind the adapter of one ns-3 node. */
interface Agent {
    /** Returns the lines of the answer to an event. The last is {@code wake}, with the time of the next timer event. */
    String answer(String event, long nowUs, Line details);
}
