package org.pdolsr.status;

/** What one port serves. */
public enum Site {
    /** {@code http.listen}. */
    OWN,
    JSONINFO,
    TXTINFO,
    NETJSON
}
