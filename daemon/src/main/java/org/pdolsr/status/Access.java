package org.pdolsr.status;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.Sysctls;

/**
 * Who may ask one port, and how it answers.
 *
 * @param clients where connections may come from; null for anywhere
 * @param hosts the names that a Host header may give, besides an address and this machine's own names
 * @param httpHeaders whether a reply has them when the request leaves that open. On olsrd's ports, only an empty one
 *     does.
 */
public record Access(@Nullable List<Prefix> clients, List<String> hosts, boolean httpHeaders) {
    private static final Pattern HOST =
            Pattern.compile("(?:(\\[[\\p{XDigit}:.]+]|\\d{1,3}(?:\\.\\d{1,3}){3})|([\\w.-]+?)\\.?)(?::\\d*)?");

    boolean admits(Address client) {
        return clients == null || clients.stream().anyMatch(prefix -> prefix.contains(client));
    }

    void checkHosts(List<String> headers) {
        if (!headers.stream().allMatch(this::knowsHost)) {
            throw new StatusException(
                    StatusException.FORBIDDEN, "the Host header is foreign; use an address, or add it to http.hosts");
        }
    }

    /**
     * A web page can have its own name resolve to this node, and so read it through a visitor's browser. Such a
     * request still bears that name, and never an address.
     */
    private boolean knowsHost(String header) {
        Matcher host = HOST.matcher(header.strip().toLowerCase(Locale.ROOT));
        if (!host.matches()) {
            return false;
        }
        String name = host.group(2);
        return name == null
                || name.equals("localhost")
                || hosts.contains(name)
                || hosts.contains("*")
                || isOwnName(name);
    }

    private static boolean isOwnName(String name) {
        try {
            String own = new Sysctls().get("kernel/hostname").toLowerCase(Locale.ROOT);
            return name.equals(own) || name.equals(own + ".local");
        } catch (IOException e) {
            return false;
        }
    }
}
