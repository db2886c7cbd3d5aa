package org.pdolsr.core.neighborhood.internal;

import java.util.Locale;

/**
 * How fast a link is.
 *
 * @param airtimeUs how long one frame of {@link #FRAME_BYTES} occupies it, if the frame arrives
 */
public record Rate(Source source, double mbps, double airtimeUs) {
    /** The frame that costs are reckoned for. 802.11s takes one of 1,024 bytes, to which this adds the headers. */
    public static final int FRAME_BYTES = 1100;

    /**
     * 802.11's preamble, gaps, back-off and acknowledgement. Without it, two fast hops would look as good as one of
     * half the rate.
     */
    private static final double FRAME_OVERHEAD_US = 170;

    private static final double FRAME_BITS = FRAME_BYTES * Byte.SIZE;

    /** Where a rate is from, the most trusted first. */
    public enum Source {
        SETTING,
        DRIVER,
        MEASURED,
        /** Nothing is known of this link, so it is taken to be a little slower than the others on its interface. */
        ASSUMED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The rate at which bits are sent, to which each frame's overhead is still to be added. */
    public static Rate ofBitrate(Source source, double mbps) {
        return new Rate(source, mbps, FRAME_OVERHEAD_US + FRAME_BITS / mbps);
    }

    /** A rate from the time between frames, which includes whatever overhead the medium has. */
    public static Rate ofAirtime(Source source, double airtimeUs) {
        return new Rate(source, FRAME_BITS / airtimeUs, airtimeUs);
    }

    /** How many hops at the reference rate this is worth. TCs cannot express less than one. */
    public double slowness(double referenceMbps) {
        return Math.max(1, airtimeUs / ofBitrate(source, referenceMbps).airtimeUs);
    }
}
