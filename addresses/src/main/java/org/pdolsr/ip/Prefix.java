package org.pdolsr.ip;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A network: an address with no host bits, and the number of bits that count. */
public record Prefix(Address network, int length) implements Comparable<Prefix> {
    /** "This network", loopback, multicast and reserved space (RFC 6890), and IPv6 link-local. */
    private static final List<Prefix> UNROUTABLE = Stream.of(
                    "0.0.0.0/8", "127.0.0.0/8", "224.0.0.0/3", "::/127", "fe80::/10", "ff00::/8")
            .map(Prefix::parse)
            .toList();

    public Prefix {
        if (length < 0 || length > network.family().addressBits()) {
            throw new IllegalArgumentException(
                    "the prefix length must be 0 to " + network.family().addressBits() + ", not " + length);
        }
        if (!network.masked(length).equals(network)) {
            throw new IllegalArgumentException("%s/%d has host bits set; the network is %s/%d"
                    .formatted(network, length, network.masked(length), length));
        }
    }

    public static Prefix host(Address address) {
        return new Prefix(address, address.family().addressBits());
    }

    /** The destination of a default route. */
    public static Prefix everything(Family family) {
        return new Prefix(Address.any(family), 0);
    }

    /** The network of this length that holds {@code address}. */
    public static Prefix around(Address address, int length) {
        return new Prefix(address.masked(length), length);
    }

    /** Parses {@code address/length}, or a bare address as a host prefix. */
    public static Prefix parse(String text) {
        int slash = text.indexOf('/');
        if (slash < 0) {
            return host(Address.parse(text));
        }
        String length = text.substring(slash + 1);
        if (!length.matches("\\d{1,3}")) {
            throw new IllegalArgumentException("'" + text + "' is not a prefix such as 192.168.1.0/24");
        }
        return new Prefix(Address.parse(text.substring(0, slash)), Integer.parseInt(length));
    }

    public Address netmask() {
        return new Address(network.family(), -1, -1).masked(length);
    }

    public boolean contains(Prefix other) {
        return other.length >= length && contains(other.network);
    }

    public boolean contains(Address address) {
        return address.sharesPrefix(network, length);
    }

    static boolean isRoutable(Address address, int length) {
        for (Prefix block : UNROUTABLE) {
            if (length >= block.length && block.contains(address)) {
                return false;
            }
        }
        return true;
    }

    /** False inside the blocks that no unicast route may lead to. */
    public boolean isRoutable() {
        return isRoutable(network, length);
    }

    /** The longest of the {@code known} prefixes that contains this one, which may be this one itself. */
    public Optional<Prefix> longestMatch(Set<Prefix> known) {
        for (int bits = length; bits >= 0; bits--) {
            Prefix wider = around(network, bits);
            if (known.contains(wider)) {
                return Optional.of(wider);
            }
        }
        return Optional.empty();
    }

    @Override
    public int compareTo(Prefix other) {
        int byNetwork = network.compareTo(other.network);
        return byNetwork != 0 ? byNetwork : Integer.compare(length, other.length);
    }

    @Override
    public String toString() {
        return network + "/" + length;
    }

    /** The two prefixes that are one bit longer, or this one if it is a host's. */
    public List<Prefix> halves() {
        if (length == network.family().addressBits()) {
            return List.of(this);
        }
        long bit = Long.MIN_VALUE >>> (length % Long.SIZE);
        Address upper = new Address(
                network.family(),
                network.high() | (length < Long.SIZE ? bit : 0),
                network.low() | (length < Long.SIZE ? 0 : bit));
        return List.of(new Prefix(network, length + 1), new Prefix(upper, length + 1));
    }

    /** Written out, since the generated methods are slow without the optimising compiler. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Prefix that && length == that.length && network.equals(that.network);
    }

    @Override
    public int hashCode() {
        return 31 * network.hashCode() + length;
    }
}
