package org.pdolsr.measure;

/** Estimates airtime from frames and bytes, for an interface that cannot report it. */
public record AirtimeModel(double bitrateMbps, boolean ethernet) {
    /** 802.11g's preamble, gaps and acknowledgement. For small packets they outweigh the payload. */
    private static final double RADIO_FRAME_OVERHEAD_US = 100;

    public Airtime estimate(Volume sent, Volume received, long elapsedMs) {
        return new Airtime(airtimeUs(sent) / elapsedMs, airtimeUs(sent.plus(received)) / elapsedMs);
    }

    double airtimeUs(Volume volume) {
        return volume.bytes() * Byte.SIZE / bitrateMbps + (ethernet ? 0 : volume.frames() * RADIO_FRAME_OVERHEAD_US);
    }
}
