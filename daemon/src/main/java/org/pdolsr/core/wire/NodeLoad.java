package org.pdolsr.core.wire;

/**
 * PD-OLSR's two figures for a node, flooded beside its TC.
 *
 * @param trafficPermille the airtime of all frames that it sends or detects, summed over its interfaces
 * @param sessions the TCP sessions that it handles or overhears
 */
public record NodeLoad(int trafficPermille, int sessions) implements Body {
    /** The largest value of any figure in a load message. */
    public static final int MAX_FIGURE = 0xFFFF;
}
