package org.pdolsr.config.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.Settings;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelAddress;
import org.pdolsr.kernel.KernelLink;

/**
 * Which address of one family an interface speaks from.
 *
 * @param sources where it must lie, the best first. Empty for anywhere.
 * @param label the one that it must have, or null for any
 */
public record AddressChoice(
        String interfaceName,
        Family family,
        List<Prefix> sources,
        @Nullable String label) {
    /** DHCP clients add an address from here to an interface that gets no lease, as a mesh interface never does. */
    private static final Prefix LINK_LOCAL = Prefix.parse("169.254.0.0/16");

    /** Only IPv4 has labels, and a source says more than one does. */
    public static AddressChoice of(Settings settings, String interfaceName, Family family) {
        List<Prefix> sources = settings.sources(interfaceName, family);
        String label = family == Family.IPV4 && sources.isEmpty()
                ? settings.addressLabel(interfaceName).orElse(null)
                : null;
        return new AddressChoice(interfaceName, family, sources, label);
    }

    /** From all the host's addresses of this family. Empty if none will do. */
    public Optional<KernelAddress> pick(KernelLink link, List<KernelAddress> addresses) {
        List<KernelAddress> own = addresses.stream()
                .filter(each -> each.linkIndex() == link.index())
                .filter(each -> family == Family.IPV4 || each.address().isRoutable())
                .filter(each -> label == null || label.equals(each.label()))
                .sorted(Comparator.comparing(each -> LINK_LOCAL.contains(each.address())))
                .toList();
        if (sources.isEmpty()) {
            return own.stream().findFirst();
        }
        return sources.stream()
                .flatMap(source -> own.stream()
                        .filter(each -> source.contains(each.address()))
                        .findFirst()
                        .or(() -> borrowed(source, link, addresses))
                        .stream())
                .findFirst();
    }

    /** An address that is named in full may be another interface's, such as lo's, whose subnet means nothing here. */
    private static Optional<KernelAddress> borrowed(Prefix source, KernelLink link, List<KernelAddress> addresses) {
        return addresses.stream()
                .filter(each -> source.equals(Prefix.host(each.address())))
                .findFirst()
                .map(each -> new KernelAddress(link.index(), each.address(), source.length(), null));
    }

    /** What {@link #pick} looks for, in words that follow "has no". */
    public String wanted() {
        if (!sources.isEmpty()) {
            return family + " address in "
                    + sources.stream().map(Prefix::toString).collect(Collectors.joining(" or "));
        }
        if (label != null) {
            return family + " address with the label " + label;
        }
        return family + " address" + (family == Family.IPV6 ? " beyond the link" : "");
    }

    /** The command that would add it. */
    public String remedy() {
        String address = sources.stream()
                .filter(source -> source.equals(Prefix.host(source.network())))
                .map(source -> source.network().toString())
                .findFirst()
                .orElse("ADDRESS");
        return "ip address add " + address + "/LENGTH " + (family == Family.IPV4 ? "broadcast + " : "") + "dev "
                + interfaceName + (label == null || label.equals(interfaceName) ? "" : " label " + label);
    }
}
