package org.pdolsr.kernel;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.kernel.internal.Attributes;

/**
 * What a radio knows of one other. A figure that the driver leaves out is 0.
 *
 * @param failedFrames those that went unacknowledged after all retries. Some drivers add {@code retries} to it.
 * @param authorized whether data may pass. In an encrypted network that takes a handshake.
 */
public record Station(
        MacAddress mac,
        int signalDbm,
        Direction sent,
        Direction received,
        long failedFrames,
        long retries,
        boolean authorized) {
    /** Totals since the station was added, and the latest bit rate. */
    public record Direction(long frames, long bytes, long durationUs, int bitrateKbps) {}

    private static final int KBPS_PER_RATE_UNIT = 100;

    /** An authorised station, of a driver that counts no retries. */
    public Station(MacAddress mac, int signalDbm, Direction sent, Direction received, long failedFrames) {
        this(mac, signalDbm, sent, received, failedFrames, 0, true);
    }

    static @Nullable Station decode(Attributes attributes) throws IOException {
        MacAddress mac = attributes.mac(Uapi.NL80211_ATTR_MAC);
        if (mac == null) {
            return null;
        }
        Attributes info = attributes.nested(Uapi.NL80211_ATTR_STA_INFO);
        int averageDbm = (byte) info.u8(Uapi.NL80211_STA_INFO_SIGNAL_AVG, 0);
        return new Station(
                mac,
                averageDbm != 0 ? averageDbm : (byte) info.u8(Uapi.NL80211_STA_INFO_SIGNAL, 0),
                new Direction(
                        info.counter32(Uapi.NL80211_STA_INFO_TX_PACKETS),
                        info.u64(Uapi.NL80211_STA_INFO_TX_BYTES64, info.counter32(Uapi.NL80211_STA_INFO_TX_BYTES)),
                        info.u64(Uapi.NL80211_STA_INFO_TX_DURATION, 0),
                        bitrateKbps(info.nested(Uapi.NL80211_STA_INFO_TX_BITRATE))),
                new Direction(
                        info.counter32(Uapi.NL80211_STA_INFO_RX_PACKETS),
                        info.u64(Uapi.NL80211_STA_INFO_RX_BYTES64, info.counter32(Uapi.NL80211_STA_INFO_RX_BYTES)),
                        info.u64(Uapi.NL80211_STA_INFO_RX_DURATION, 0),
                        bitrateKbps(info.nested(Uapi.NL80211_STA_INFO_RX_BITRATE))),
                info.counter32(Uapi.NL80211_STA_INFO_TX_FAILED),
                info.counter32(Uapi.NL80211_STA_INFO_TX_RETRIES),
                isAuthorized(info.struct(Uapi.NL80211_STA_INFO_STA_FLAGS, 2 * Integer.BYTES)));
    }

    /** Reads a {@code struct nl80211_sta_flag_update}: the flags that the driver knows, and then those that are set. */
    private static boolean isAuthorized(@Nullable ByteBuffer flags) {
        return flags == null
                || (flags.getInt(0) & ~flags.getInt(Integer.BYTES) & 1 << Uapi.NL80211_STA_FLAG_AUTHORIZED) == 0;
    }

    private static int bitrateKbps(Attributes rate) throws IOException {
        return KBPS_PER_RATE_UNIT
                * rate.u32(Uapi.NL80211_RATE_INFO_BITRATE32, rate.u16(Uapi.NL80211_RATE_INFO_BITRATE, 0));
    }
}
