package org.pdolsr.runtime;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.pdolsr.auth.Authenticator;
import org.pdolsr.config.Settings;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelAddress;
import org.pdolsr.kernel.KernelLink;

/**
 * A configured interface that is ready for use.
 *
 * @param broadcast where our packets go
 */
record MeshInterface(int index, LocalInterface local, Prefix subnet, Address broadcast) {
    private static final Address LIMITED_BROADCAST = Address.parse("255.255.255.255");

    /** LL-MANET-Routers (RFC 5498). */
    private static final Address ALL_ROUTERS = Address.parse("ff02::6d");

    /** DHCP clients add an address from here to an interface that gets no lease, as a mesh interface never does. */
    private static final Prefix LINK_LOCAL = Prefix.parse("169.254.0.0/16");

    /** Empty if the link has no address that other nodes could route to. */
    static Optional<MeshInterface> of(KernelLink link, List<KernelAddress> addresses, Settings settings) {
        return addresses.stream()
                .filter(address -> address.linkIndex() == link.index())
                .filter(address -> address.address().family() == Family.IPV4
                        || address.address().isRoutable())
                .min(Comparator.comparing(address -> LINK_LOCAL.contains(address.address())))
                .map(address -> new MeshInterface(
                        link.index(),
                        new LocalInterface(
                                link.name(),
                                address.address(),
                                link.mtu(),
                                settings.isEthernet(link.name()),
                                settings.authenticates()
                                        ? Authenticator.overheadBytes(
                                                address.address().family())
                                        : 0),
                        Prefix.around(address.address(), address.prefixLength()),
                        address.address().family() == Family.IPV6
                                ? ALL_ROUTERS
                                : settings.broadcast(link.name())
                                        .orElse(Objects.requireNonNullElse(address.broadcast(), LIMITED_BROADCAST))));
    }

    String name() {
        return local.name();
    }

    Family family() {
        return broadcast.family();
    }
}
