package org.pdolsr.fib;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.pdolsr.fib.internal.KernelRelease;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.Sysctls;

/** The settings that a mesh relay needs. */
public final class ForwardingSysctls {
    private static final Logger LOG = Logger.getLogger(ForwardingSysctls.class.getName());

    private static final String IP_FORWARD = "net/ipv4/ip_forward";
    private static final String CONF = "net/ipv4/conf/";
    private static final String CONF6 = "net/ipv6/conf/";

    /** The value that a file below /proc/sys must have, and what happens if it does not. */
    public record Need(String path, String value, String consequence) {
        /** A host that forwards accepts redirects only if "all" allows them too. */
        public boolean isMet(Sysctls sysctls) throws IOException {
            return sysctls.get(path).equals(value)
                    || (path.endsWith("/accept_redirects")
                            && sysctls.get(IP_FORWARD).equals("1")
                            && sysctls.get(CONF + "all/accept_redirects").equals("0"));
        }

        /** As sysctl(8) spells it. */
        public String dottedName() {
            return path.replace('.', '\0').replace('/', '.').replace('\0', '/');
        }
    }

    private final Sysctls sysctls = new Sysctls();
    private final AcceptRa acceptRa = new AcceptRa(sysctls);
    private boolean ipv4 = true;

    /** Sets the sysctls that apply to the whole host. */
    public void prepareHost(List<Family> families, Collection<String> allInterfaces) {
        ipv4 = families.contains(Family.IPV4);
        if (families.contains(Family.IPV6)) {
            // accept_ra is set first so that it is restored last. Every write of 1 to a forwarding sysctl purges the
            // routes learnt from router advertisements.
            acceptRa.raise(allInterfaces);
        }
        for (Family family : families) {
            String conf = family == Family.IPV4 ? CONF : CONF6;
            try {
                if (sysctls.get(forwarding(family).path()).equals("0")) {
                    // Any change of the host's forwarding sysctl also overwrites these, so they need restoring too.
                    sysctls.remember(conf + "all/accept_redirects");
                    sysctls.remember(conf + "default/forwarding");
                    for (String name : allInterfaces) {
                        sysctls.remember(conf + name + "/forwarding");
                    }
                }
            } catch (IOException e) {
                LOG.fine("cannot read a forwarding setting: " + e.getMessage());
            }
        }
        ofHost(families).forEach(this::require);
    }

    /**
     * Sets the sysctls of a mesh interface. Only IPv4 needs any: IPv6 has no reverse-path filter, and ignores redirects
     * while it forwards.
     */
    public void prepareInterface(String name) {
        acceptRa.lower(name);
        if (ipv4) {
            ofInterface(name).forEach(this::require);
        }
    }

    /**
     * Has the kernel hash ports too, so that the sessions of one pair of hosts can take different paths. Returns why
     * the host can have no multipath routes, if so. This waits for the first such route, since it affects the host's
     * own too.
     */
    public Optional<String> prepareMultipath(Family family) {
        KernelRelease release = KernelRelease.running();
        if (!release.hasResilientGroups()) {
            return Optional.of("that needs Linux 5.15 or later, and this is " + release.name());
        }
        Need byPorts = new Need(
                family == Family.IPV4 ? "net/ipv4/fib_multipath_hash_policy" : "net/ipv6/fib_multipath_hash_policy",
                "1",
                "all TCP sessions between two hosts take the same path");
        try {
            // Any other policy is the operator's choice.
            if (sysctls.get(byPorts.path()).equals("0")) {
                require(byPorts);
            }
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of("this kernel is built without CONFIG_IP_ROUTE_MULTIPATH");
        }
    }

    public static List<Need> ofHost(List<Family> families) {
        return families.stream()
                .flatMap(family -> family == Family.IPV4
                        ? withShared("all", forwarding(family)).stream()
                        : Stream.of(forwarding(family)))
                .toList();
    }

    private static Need forwarding(Family family) {
        return new Need(family == Family.IPV4 ? IP_FORWARD : CONF6 + "all/forwarding", "1", "this node cannot relay");
    }

    public static List<Need> ofInterface(String name) {
        return withShared(
                name,
                new Need(CONF + name + "/forwarding", "1", "this node cannot relay"),
                new Need(CONF + name + "/accept_redirects", "0", "a redirect can override a mesh route"));
    }

    /**
     * Adds {@code rp_filter} and {@code send_redirects} to the needs. Each takes effect if it is on for either the
     * interface or "all", so it must be off for both.
     */
    private static List<Need> withShared(String scope, Need... own) {
        List<Need> needs = new ArrayList<>(List.of(own));
        // Even loose filtering drops the first HELLO of a neighbour outside our subnet, as no route leads back yet.
        needs.add(new Need(
                CONF + scope + "/rp_filter",
                "0",
                "packets that come by another way than we would send may be dropped"));
        needs.add(new Need(CONF + scope + "/send_redirects", "0", "this node will tell neighbors to bypass it"));
        return needs;
    }

    private void require(Need need) {
        try {
            set(need);
        } catch (IOException e) {
            LOG.warning("%s is not %s and cannot be set, so %s; set it with sysctl -w, or docker run --sysctl %s=%s"
                    .formatted(need.dottedName(), need.value(), need.consequence(), need.dottedName(), need.value()));
        }
    }

    private void set(Need need) throws IOException {
        try {
            sysctls.set(need.path(), need.value());
        } catch (IOException e) {
            if (!need.isMet(sysctls)) {
                throw e;
            }
        }
    }

    public void restore() {
        sysctls.restore().forEach(name -> LOG.warning("cannot restore /proc/sys/" + name));
        acceptRa.lowerNewcomers();
    }
}
