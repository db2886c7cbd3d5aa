package org.pdolsr.fib;

import java.io.IOException;
import java.util.Collection;
import java.util.logging.Logger;
import org.pdolsr.kernel.Sysctls;

/** The IPv4 settings that a mesh relay needs. */
public final class ForwardingSysctls {
    private static final Logger LOG = Logger.getLogger(ForwardingSysctls.class.getName());

    private static final String IP_FORWARD = "net/ipv4/ip_forward";
    private static final String CONF = "net/ipv4/conf/";

    private final Sysctls sysctls = new Sysctls();

    /** Sets the host-wide ones. */
    public void prepareHost(Collection<String> allInterfaces) {
        try {
            if (sysctls.get(IP_FORWARD).equals("0")) {
                // Writing ip_forward, in either direction, also resets these.
                sysctls.remember(CONF + "all/accept_redirects");
                sysctls.remember(CONF + "default/forwarding");
                for (String name : allInterfaces) {
                    sysctls.remember(CONF + name + "/forwarding");
                }
            }
        } catch (IOException e) {
            LOG.fine("cannot read a forwarding setting: " + e.getMessage());
        }
        require(IP_FORWARD, "1", "this node cannot relay");
        requireEither("all");
    }

    public void prepareInterface(String name) {
        require(CONF + name + "/forwarding", "1", "this node cannot relay");
        require(CONF + name + "/accept_redirects", "0", "a redirect can override a mesh route");
        requireEither(name);
    }

    /** These take effect if they are on for either the interface or "all". */
    private void requireEither(String scope) {
        // Even loose filtering drops the first HELLO of a neighbour outside our subnet, as no route leads back yet.
        require(CONF + scope + "/rp_filter", "0", "packets that come by another way than we would send may be dropped");
        require(CONF + scope + "/send_redirects", "0", "this node will tell neighbors to bypass it");
    }

    private void require(String name, String value, String consequence) {
        try {
            sysctls.set(name, value);
        } catch (IOException e) {
            String dotted = name.replace('.', '\0').replace('/', '.').replace('\0', '/');
            LOG.warning("%s is not %s and cannot be set, so %s; set it with sysctl -w, or docker run --sysctl %s=%s"
                    .formatted(dotted, value, consequence, dotted, value));
        }
    }

    public void restore() {
        sysctls.restore().forEach(name -> LOG.warning("cannot restore /proc/sys/" + name));
    }
}
