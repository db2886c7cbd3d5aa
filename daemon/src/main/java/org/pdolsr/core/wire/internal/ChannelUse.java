package org.pdolsr.core.wire.internal;

/**
 * The load on the channel of one interface, as its node sees it.
 *
 * @param foreignPermille the part of the traffic that no neighbour reports sending, such as that of other networks
 */
public record ChannelUse(int trafficPermille, int sessions, int foreignPermille, Sensing sensing) {
    /** What a figure covers. */
    public enum Sensing {
        /** All frames on the channel. Release 0.1.0 does not say, and is taken for this. */
        SURVEY(0),
        /** Only the mesh's own frames, as on a Raspberry Pi's radio. */
        COUNTERS(1),
        /** An Ethernet segment, which no other network disturbs. */
        CABLE(2);

        private final int code;

        Sensing(int code) {
            this.code = code;
        }

        /** Its value on the wire. */
        public int code() {
            return code;
        }

        /** A kind that is yet to be defined counts as the one that may see least. */
        public static Sensing of(int code) {
            return code == SURVEY.code ? SURVEY : code == CABLE.code ? CABLE : COUNTERS;
        }
    }
}
