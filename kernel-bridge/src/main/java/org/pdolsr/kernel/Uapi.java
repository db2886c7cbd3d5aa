package org.pdolsr.kernel;

/** Numbers from linux/nl80211.h and linux/genetlink.h, under their names there. A test compares them all. */
final class Uapi {
    static final int NL80211_CMD_GET_WIPHY = 1;
    static final int NL80211_CMD_GET_INTERFACE = 5;
    static final int NL80211_CMD_SET_INTERFACE = 6;
    static final int NL80211_CMD_NEW_INTERFACE = 7;
    static final int NL80211_CMD_DEL_INTERFACE = 8;
    static final int NL80211_CMD_GET_STATION = 17;
    static final int NL80211_CMD_GET_MESH_CONFIG = 28;
    static final int NL80211_CMD_SET_MESH_CONFIG = 29;
    static final int NL80211_CMD_GET_SCAN = 32;
    static final int NL80211_CMD_TRIGGER_SCAN = 33;
    static final int NL80211_CMD_JOIN_IBSS = 43;
    static final int NL80211_CMD_LEAVE_IBSS = 44;
    static final int NL80211_CMD_GET_SURVEY = 50;
    static final int NL80211_CMD_SET_POWER_SAVE = 61;
    static final int NL80211_CMD_GET_POWER_SAVE = 62;
    static final int NL80211_CMD_JOIN_MESH = 68;
    static final int NL80211_CMD_LEAVE_MESH = 69;
    static final int NL80211_CMD_SET_MCAST_RATE = 92;

    static final int NL80211_ATTR_WIPHY = 1;
    static final int NL80211_ATTR_IFINDEX = 3;
    static final int NL80211_ATTR_IFNAME = 4;
    static final int NL80211_ATTR_IFTYPE = 5;
    static final int NL80211_ATTR_MAC = 6;
    static final int NL80211_ATTR_STA_INFO = 21;
    static final int NL80211_ATTR_MNTR_FLAGS = 23;
    static final int NL80211_ATTR_MESH_ID = 24;
    static final int NL80211_ATTR_SUPPORTED_IFTYPES = 32;
    static final int NL80211_ATTR_MESH_CONFIG = 35;
    static final int NL80211_ATTR_BSS_BASIC_RATES = 36;
    static final int NL80211_ATTR_WIPHY_FREQ = 38;
    static final int NL80211_ATTR_WIPHY_CHANNEL_TYPE = 39;
    static final int NL80211_ATTR_SCAN_FREQUENCIES = 44;
    static final int NL80211_ATTR_SCAN_SSIDS = 45;
    static final int NL80211_ATTR_BSS = 47;
    static final int NL80211_ATTR_SSID = 52;
    static final int NL80211_ATTR_FREQ_FIXED = 60;
    static final int NL80211_ATTR_SURVEY_INFO = 84;
    static final int NL80211_ATTR_PS_STATE = 93;
    static final int NL80211_ATTR_SUPPORT_IBSS_RSN = 104;
    static final int NL80211_ATTR_MCAST_RATE = 107;
    static final int NL80211_ATTR_SUPPORT_MESH_AUTH = 115;
    static final int NL80211_ATTR_SOFTWARE_IFTYPES = 121;
    static final int NL80211_ATTR_SOCKET_OWNER = 204;

    static final int NL80211_IFTYPE_UNSPECIFIED = 0;
    static final int NL80211_IFTYPE_ADHOC = 1;
    static final int NL80211_IFTYPE_STATION = 2;
    static final int NL80211_IFTYPE_AP = 3;
    static final int NL80211_IFTYPE_MONITOR = 6;
    static final int NL80211_IFTYPE_MESH_POINT = 7;

    static final int NL80211_STA_INFO_RX_BYTES = 2;
    static final int NL80211_STA_INFO_TX_BYTES = 3;
    static final int NL80211_STA_INFO_SIGNAL = 7;
    static final int NL80211_STA_INFO_TX_BITRATE = 8;
    static final int NL80211_STA_INFO_RX_PACKETS = 9;
    static final int NL80211_STA_INFO_TX_PACKETS = 10;
    static final int NL80211_STA_INFO_TX_RETRIES = 11;
    static final int NL80211_STA_INFO_TX_FAILED = 12;
    static final int NL80211_STA_INFO_SIGNAL_AVG = 13;
    static final int NL80211_STA_INFO_RX_BITRATE = 14;
    static final int NL80211_STA_INFO_STA_FLAGS = 17;
    static final int NL80211_STA_INFO_RX_BYTES64 = 23;
    static final int NL80211_STA_INFO_TX_BYTES64 = 24;
    static final int NL80211_STA_INFO_RX_DURATION = 32;
    static final int NL80211_STA_INFO_TX_DURATION = 39;

    static final int NL80211_RATE_INFO_BITRATE = 1;
    static final int NL80211_RATE_INFO_BITRATE32 = 5;

    static final int NL80211_SURVEY_INFO_FREQUENCY = 1;
    static final int NL80211_SURVEY_INFO_IN_USE = 3;
    static final int NL80211_SURVEY_INFO_TIME = 4;
    static final int NL80211_SURVEY_INFO_TIME_BUSY = 5;
    static final int NL80211_SURVEY_INFO_TIME_RX = 7;
    static final int NL80211_SURVEY_INFO_TIME_TX = 8;

    static final int NL80211_BSS_BSSID = 1;
    static final int NL80211_BSS_FREQUENCY = 2;
    static final int NL80211_BSS_CAPABILITY = 5;
    static final int NL80211_BSS_INFORMATION_ELEMENTS = 6;
    static final int NL80211_BSS_STATUS = 9;
    static final int NL80211_BSS_SEEN_MS_AGO = 10;

    static final int NL80211_CHAN_NO_HT = 0;
    static final int NL80211_CHAN_HT20 = 1;
    static final int NL80211_MESHCONF_FORWARDING = 19;
    static final int NL80211_MESHCONF_NOLEARN = 30;
    static final int NL80211_MNTR_FLAG_OTHER_BSS = 4;
    static final int NL80211_PS_DISABLED = 0;
    static final int NL80211_STA_FLAG_AUTHORIZED = 1;

    static final int GENL_ID_CTRL = 16;
    static final int CTRL_CMD_GETFAMILY = 3;
    static final int CTRL_ATTR_FAMILY_ID = 1;
    static final int CTRL_ATTR_FAMILY_NAME = 2;

    private Uapi() {}
}
