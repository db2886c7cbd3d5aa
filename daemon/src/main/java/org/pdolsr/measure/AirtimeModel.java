package org.pdolsr.measure;

/** Estimates airtime from frames and bytes, for an interface that cannot report it. */
public record AirtimeModel(double bitrateMbps, boolean ethernet) {
    /** 802.11g's preamble, gaps and acknowledgement. For small packets they outweigh the payload. */
    private static final double RADIO_FRAME_OVERHEAD_US = 100;

    double permille(double frames, double bytes, long elapsedMs) {
        double airtimeUs = bytes * Byte.SIZE / bitrateMbps + (ethernet ? 0 : frames * RADIO_FRAME_OVERHEAD_US);
        return airtimeUs / elapsedMs;
    }
}
