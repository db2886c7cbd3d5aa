package org.pdolsr.kernel;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.pdolsr.kernel.internal.Attributes;

/**
 * A network whose beacons the kernel has heard.
 *
 * @param joined whether the interface is in it
 * @param openIbss whether it is an IBSS without encryption, and so neither an access point's network nor a mesh
 * @param ageMs the time since it was last heard
 */
public record Cell(MacAddress bssid, String ssid, boolean joined, boolean openIbss, int frequencyMhz, long ageMs) {
    private static final int SSID_ELEMENT = 0;

    /** Bits of the capability field (IEEE 802.11-2020 §9.4.1.4). */
    private static final int IBSS = 0x02;

    private static final int PRIVACY = 0x10;

    /** An open IBSS that has just been heard, on an unknown channel. */
    public Cell(MacAddress bssid, String ssid, boolean joined) {
        this(bssid, ssid, joined, true, 0, 0);
    }

    static @Nullable Cell decode(Attributes attributes) throws IOException {
        Attributes bss = attributes.nested(Uapi.NL80211_ATTR_BSS);
        MacAddress bssid = bss.mac(Uapi.NL80211_BSS_BSSID);
        return bssid == null
                ? null
                : new Cell(
                        bssid,
                        ssidIn(bss.struct(Uapi.NL80211_BSS_INFORMATION_ELEMENTS, 0)),
                        bss.has(Uapi.NL80211_BSS_STATUS),
                        (bss.u16(Uapi.NL80211_BSS_CAPABILITY, 0) & (IBSS | PRIVACY)) == IBSS,
                        bss.u32(Uapi.NL80211_BSS_FREQUENCY, 0),
                        bss.counter32(Uapi.NL80211_BSS_SEEN_MS_AGO));
    }

    /** The SSID is a beacon's first element. */
    private static String ssidIn(@Nullable ByteBuffer elements) {
        if (elements == null || elements.limit() < 2 || elements.get(0) != SSID_ELEMENT) {
            return "";
        }
        int length = Math.min(Byte.toUnsignedInt(elements.get(1)), elements.limit() - 2);
        return StandardCharsets.UTF_8.decode(elements.slice(2, length)).toString();
    }
}
