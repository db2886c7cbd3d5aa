package org.pdolsr.core.model;

/** The transport protocols that have a routing table of their own. */
public enum TrafficClass {
    TCP(6),
    UDP(17);

    private final int ipProtocol;

    TrafficClass(int ipProtocol) {
        this.ipProtocol = ipProtocol;
    }

    public int ipProtocol() {
        return ipProtocol;
    }
}
