package org.pdolsr.ip;

import java.nio.ByteBuffer;

/** An interface's address, with the length of its subnet's prefix. */
public record HostAddress(Address address, int length) {
    /** Reads the form {@code 10.77.0.1/16}. */
    public static HostAddress parse(String text) {
        String[] parts = text.split("/", -1);
        if (parts.length != 2 || !parts[1].matches("\\d{1,3}")) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not an address with a prefix length, such as 10.77.0.1/16");
        }
        HostAddress host = new HostAddress(Address.parse(parts[0]), Integer.parseInt(parts[1]));
        if (host.length < 1 || host.length > Byte.SIZE * host.address.family().addressBytes()) {
            throw new IllegalArgumentException("'" + text + "' has a prefix length that does not fit its address");
        }
        if (host.isBroadcast()) {
            throw new IllegalArgumentException("'" + text + "' is its subnet's broadcast address");
        }
        return host;
    }

    /** Only IPv4 subnets of more than two addresses have one. */
    private boolean isBroadcast() {
        return address.family() == Family.IPV4
                && length <= 30
                && (~ByteBuffer.wrap(address.bytes()).getInt() << length) == 0;
    }

    @Override
    public String toString() {
        return address + "/" + length;
    }
}
