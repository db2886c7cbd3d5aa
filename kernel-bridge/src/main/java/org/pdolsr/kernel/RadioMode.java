package org.pdolsr.kernel;

import java.util.Arrays;

/** What an 802.11 interface acts as. */
public enum RadioMode {
    IBSS(Uapi.NL80211_IFTYPE_ADHOC, "ibss"),
    MESH(Uapi.NL80211_IFTYPE_MESH_POINT, "802.11s"),
    CLIENT(Uapi.NL80211_IFTYPE_STATION, "client"),
    ACCESS_POINT(Uapi.NL80211_IFTYPE_AP, "access point"),
    MONITOR(Uapi.NL80211_IFTYPE_MONITOR, "monitor"),
    OTHER(Uapi.NL80211_IFTYPE_UNSPECIFIED, "other");

    final int iftype;
    private final String label;

    RadioMode(int iftype, String label) {
        this.iftype = iftype;
        this.label = label;
    }

    static RadioMode of(int iftype) {
        return Arrays.stream(values())
                .filter(mode -> mode.iftype == iftype)
                .findFirst()
                .orElse(OTHER);
    }

    @Override
    public String toString() {
        return label;
    }
}
