package org.pdolsr.ip;

/** An IP version. */
public enum Family {
    IPV4(4),
    IPV6(16);

    private final int addressBytes;

    Family(int addressBytes) {
        this.addressBytes = addressBytes;
    }

    public int addressBytes() {
        return addressBytes;
    }

    public int addressBits() {
        return addressBytes * Byte.SIZE;
    }

    @Override
    public String toString() {
        return this == IPV4 ? "IPv4" : "IPv6";
    }
}
