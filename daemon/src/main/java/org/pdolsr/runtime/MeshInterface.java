package org.pdolsr.runtime;

import java.util.Objects;
import org.pdolsr.auth.Authenticator;
import org.pdolsr.config.Settings;
import org.pdolsr.config.internal.AddressChoice;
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

    /** {@code address} is the one that {@link AddressChoice} picked. */
    static MeshInterface of(KernelLink link, KernelAddress address, Settings settings) {
        Family family = address.address().family();
        return new MeshInterface(
                link.index(),
                new LocalInterface(
                        link.name(),
                        address.address(),
                        link.mtu(),
                        settings.isEthernet(link.name()),
                        settings.authenticates() ? Authenticator.overheadBytes(family) : 0),
                Prefix.around(address.address(), address.prefixLength()),
                family == Family.IPV6
                        ? ALL_ROUTERS
                        : settings.broadcast(link.name())
                                .orElse(Objects.requireNonNullElse(address.broadcast(), LIMITED_BROADCAST)));
    }

    String name() {
        return local.name();
    }

    Family family() {
        return broadcast.family();
    }
}
