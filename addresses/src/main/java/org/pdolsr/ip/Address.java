package org.pdolsr.ip;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An IPv4 or IPv6 address. The bits are left-aligned in {@code high} and {@code low}, so masking and ordering are
 * the same for both families.
 */
public record Address(Family family, long high, long low) implements Comparable<Address> {
    private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern DOTTED_QUAD = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");
    private static final Pattern IPV6_CHARACTERS = Pattern.compile("[0-9a-fA-F]*:[0-9a-fA-F:.]+");

    /**
     * The address last read, for each value of a hash's low bits. A mesh's tables name each node many times over, and
     * this lets them share one object. Threads may race here, as a record's fields are final.
     */
    private static final @Nullable Address[] RECENT = new Address[4096];

    /** The all-zero address. */
    public static Address any(Family family) {
        return new Address(family, 0, 0);
    }

    /** From 4 or 16 bytes in network order. */
    public static Address of(byte[] bytes) {
        if (bytes.length != 4 && bytes.length != 16) {
            throw new IllegalArgumentException("an address has 4 or 16 bytes, not " + bytes.length);
        }
        return read(bytes.length == 4 ? Family.IPV4 : Family.IPV6, ByteBuffer.wrap(bytes));
    }

    /** Takes the next address from a big-endian buffer. */
    public static Address read(Family family, ByteBuffer in) {
        Address read = family == Family.IPV4
                ? new Address(family, (long) in.getInt() << Integer.SIZE, 0)
                : new Address(family, in.getLong(), in.getLong());
        int slot = read.hashCode() & (RECENT.length - 1);
        Address recent = RECENT[slot];
        if (recent != null && recent.equals(read)) {
            return recent;
        }
        RECENT[slot] = read;
        return read;
    }

    /** Parses a literal. Host names and the short or octal forms of inet_aton(3) are refused. */
    public static Address parse(String text) {
        boolean ipv4 = DOTTED_QUAD.matcher(text).matches();
        if (!ipv4 && !IPV6_CHARACTERS.matcher(text).matches()) {
            throw notAnAddress(text);
        }
        byte[] bytes;
        try {
            // Brackets keep the JDK from asking DNS about a bad IPv6 literal.
            bytes = InetAddress.getByName(ipv4 ? text : "[" + text + "]").getAddress();
        } catch (UnknownHostException e) {
            throw notAnAddress(text);
        }
        if (!ipv4 && bytes.length == 4) {
            // The JDK shortens ::ffff:a.b.c.d to IPv4.
            return new Address(Family.IPV6, 0, 0xFFFF_0000_0000L | (of(bytes).high >>> Integer.SIZE));
        }
        return of(bytes);
    }

    private static IllegalArgumentException notAnAddress(String text) {
        return new IllegalArgumentException("'" + text + "' is not an IP address");
    }

    /** Appends this address to a big-endian buffer. */
    public void write(ByteBuffer out) {
        if (family == Family.IPV4) {
            out.putInt((int) (high >>> Integer.SIZE));
        } else {
            out.putLong(high).putLong(low);
        }
    }

    public byte[] bytes() {
        ByteBuffer out = ByteBuffer.allocate(family.addressBytes());
        write(out);
        return out.array();
    }

    public InetAddress toInetAddress() {
        try {
            return family == Family.IPV4
                    ? InetAddress.getByAddress(bytes())
                    : Inet6Address.getByAddress(null, bytes(), -1);
        } catch (UnknownHostException e) {
            throw new AssertionError("the length is always valid", e);
        }
    }

    /** This address with all but its first {@code bits} bits cleared. */
    public Address masked(int bits) {
        return new Address(family, high & leadingOnes(bits), low & leadingOnes(bits - Long.SIZE));
    }

    boolean sharesPrefix(Address other, int bits) {
        return family == other.family
                && ((high ^ other.high) & leadingOnes(bits)) == 0
                && ((low ^ other.low) & leadingOnes(bits - Long.SIZE)) == 0;
    }

    /** Whether a unicast route may lead here. */
    public boolean isRoutable() {
        return Prefix.isRoutable(this, family.addressBits());
    }

    private static long leadingOnes(int count) {
        return count <= 0 ? 0 : -1L << (Long.SIZE - Math.min(count, Long.SIZE));
    }

    @Override
    public int compareTo(Address other) {
        if (family != other.family) {
            return family.compareTo(other.family);
        }
        return high != other.high ? Long.compareUnsigned(high, other.high) : Long.compareUnsigned(low, other.low);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Address that && high == that.high && low == that.low && family == that.family;
    }

    /** Leaves out the enum, whose hash differs between runs: a seeded simulation must iterate alike each time. */
    @Override
    public int hashCode() {
        return 31 * Long.hashCode(high) + Long.hashCode(low);
    }

    @Override
    public String toString() {
        return family == Family.IPV4
                ? toInetAddress().getHostAddress()
                : shortened(toInetAddress().getHostAddress());
    }

    /** RFC 5952 §4.2: the first longest run of two or more zero groups becomes "::". */
    private static String shortened(String groups) {
        String padded = ":" + groups + ":";
        for (int zeros = 8; zeros >= 2; zeros--) {
            String run = ":" + "0:".repeat(zeros);
            int start = padded.indexOf(run);
            if (start >= 0) {
                int end = Math.min(start + run.length() - 1, groups.length());
                return groups.substring(0, Math.max(0, start - 1)) + "::" + groups.substring(end);
            }
        }
        return groups;
    }
}
