package org.pdolsr.runtime;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelAddress;
import org.pdolsr.kernel.KernelLink;

/**
 * A configured interface that is ready for use.
 *
 * @param broadcast where our packets go
 */
record MeshInterface(int index, LocalInterface local, Address broadcast) {
    private static final Address LIMITED_BROADCAST = Address.parse("255.255.255.255");

    /** DHCP clients add an address from here to an interface that gets no lease, as a mesh interface never does. */
    private static final Prefix LINK_LOCAL = Prefix.parse("169.254.0.0/16");

    /** Empty if the link has no address. */
    static Optional<MeshInterface> of(KernelLink link, List<KernelAddress> addresses, boolean ethernet) {
        return addresses.stream()
                .filter(address -> address.linkIndex() == link.index())
                .min(Comparator.comparing(address -> LINK_LOCAL.contains(Prefix.host(address.address()))))
                .map(address -> new MeshInterface(
                        link.index(),
                        new LocalInterface(link.name(), address.address(), link.mtu(), ethernet),
                        Objects.requireNonNullElse(address.broadcast(), LIMITED_BROADCAST)));
    }

    String name() {
        return local.name();
    }
}
