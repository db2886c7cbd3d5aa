package org.pdolsr.bench.ns3;

/** The radios and the air between them. Broadcasts always go at 6 Mbit/s. */
public sealed interface Channel {
    /** Its line in the description that tests/ns3/world.cc reads. */
    String describe();

    /**
     * A frame reaches every node within range and no other.
     *
     * @param dataMbps the bit rate of unicast frames
     */
    record Disc(int dataMbps, double rangeM) implements Channel {
        @Override
        public String describe() {
            String dataMode = (dataMbps == 11 ? "DsssRate" : "ErpOfdmRate") + dataMbps + "Mbps";
            return Line.of("radio", dataMode, "ErpOfdmRate6Mbps", rangeM);
        }
    }

    /** The signal falls with distance and fades from frame to frame, and Minstrel chooses each link's bit rate. */
    record Fading() implements Channel {
        /** 16 dBm sent, 40 dB lost in the first metre, and a noise floor of -94 dBm. */
        private static final double SNR_AT_ONE_METRE_DB = 70;

        private static final double PATH_LOSS_EXPONENT = 3;
        private static final double SPARE_DB = 3;
        private static final double FRAME_OVERHEAD_US = 170;
        private static final double FRAME_BITS = 1100 * Byte.SIZE;

        /** Pairs of a bit rate and the SNR at which ns-3's error model delivers nine such frames in ten. */
        private static final double[][] MBPS_AT_SNR_DB = {
            {54, 18.3}, {48, 17}, {36, 12.7}, {24, 9.6}, {18, 6.4}, {12, 3.9}, {9, 3}, {6, 0.9}
        };

        @Override
        public String describe() {
            return "fading ErpOfdmRate6Mbps";
        }

        /**
         * The airtime of a frame of 1,100 bytes at the best rate that the mean SNR allows with 3 dB to spare. It is
         * infinite where there is no such rate.
         */
        public static double hopAirtimeUs(double distanceM) {
            double snrDb = SNR_AT_ONE_METRE_DB - 10 * PATH_LOSS_EXPONENT * Math.log10(Math.max(1, distanceM));
            for (double[] rate : MBPS_AT_SNR_DB) {
                if (snrDb - SPARE_DB >= rate[1]) {
                    return FRAME_OVERHEAD_US + FRAME_BITS / rate[0];
                }
            }
            return Double.POSITIVE_INFINITY;
        }
    }
}
