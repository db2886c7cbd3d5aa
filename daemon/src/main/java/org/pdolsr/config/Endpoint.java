package org.pdolsr.config;

import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** An IP address and a TCP port. */
public record Endpoint(Address address, int port) {
    private static final Pattern FORM = Pattern.compile("(?:\\[(.+)]|([^:]+)):(\\d{1,5})");

    /** Parses {@code 127.0.0.1:6980}, {@code [::1]:6980} or {@code localhost:6980}. */
    public static Endpoint parse(String text) {
        Matcher parts = FORM.matcher(text);
        int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
        if (port < 1 || port > 0xFFFF) {
            throw new IllegalArgumentException("'" + text + "' is not an address and port such as 127.0.0.1:6980");
        }
        String host = Objects.requireNonNullElse(parts.group(1), parts.group(2));
        return new Endpoint(Address.parse(host.equals("localhost") ? "127.0.0.1" : host), port);
    }

    public InetSocketAddress toSocketAddress() {
        return new InetSocketAddress(address.toInetAddress(), port);
    }

    @Override
    public String toString() {
        return (address.family() == Family.IPV6 ? "[" + address + "]" : address.toString()) + ":" + port;
    }
}
