package org.pdolsr.doctor;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.Keys;
import org.pdolsr.config.RadioNetwork;
import org.pdolsr.config.Settings;
import org.pdolsr.config.internal.interfaces.AddressChoice;
import org.pdolsr.config.internal.interfaces.Obstacle;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.doctor.internal.FirewallChecks;
import org.pdolsr.doctor.internal.InterfaceChecks;
import org.pdolsr.doctor.internal.MeshPort;
import org.pdolsr.doctor.internal.NatUnitCheck;
import org.pdolsr.doctor.internal.SysctlChecks;
import org.pdolsr.fib.ForwardingSysctls;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.HostAddress;
import org.pdolsr.kernel.Capability;
import org.pdolsr.kernel.KernelAddress;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.kernel.RouteNetlink;
import org.pdolsr.measure.AirtimeModel;
import org.pdolsr.measure.InterfaceMeter;
import org.pdolsr.measure.Method;

/**
 * The checks that apply to any host and any interface.
 *
 * @deprecated Not API. It is public only for {@code pdolsr doctor}.
 */
@Deprecated
public final class HostChecks {
    private static final String OLSR_PORT_IN_HEX = ":%04X".formatted(Packet.UDP_PORT);

    private final Settings settings;
    private final @Nullable RunningDaemon daemon;
    private final boolean daemonRuns;

    public HostChecks(Settings settings) {
        this.settings = settings;
        daemon = settings.get(Keys.HTTP_LISTEN).flatMap(RunningDaemon::at).orElse(null);
        daemonRuns = daemon != null;
    }

    /** The interfaces that the running daemon uses, if there is one. */
    public List<String> interfacesInUse() {
        return daemon == null
                ? List.of()
                : daemon.ports().stream().map(MeshPort::name).distinct().toList();
    }

    public List<Finding> host() throws IOException {
        List<Finding> findings = new ArrayList<>(List.of(capabilities(), port()));
        List<String> meshNames = new ArrayList<>(settings.get(Keys.INTERFACES));
        meshNames.addAll(interfacesInUse());
        // accept_ra is reported before the sysctls. If the user turned forwarding on first, the host would lose the
        // default route that it learnt from router advertisements.
        try (InterfaceChecks checks = new InterfaceChecks(settings, List.of(), daemon)) {
            findings.addAll(checks.ofUplinks(meshNames));
        }
        findings.addAll(new SysctlChecks(daemonRuns).of(ForwardingSysctls.ofHost(settings.families())));
        try (RouteNetlink netlink = new RouteNetlink()) {
            findings.addAll(NatUnitCheck.of(
                    Path.of("/"), netlink.links().stream().map(KernelLink::name).toList()));
        }
        if (daemon != null && settings.authenticates() && daemon.refusedPackets() > 0) {
            findings.add(foreignKeys(daemon));
        }
        return findings;
    }

    private static Finding foreignKeys(RunningDaemon daemon) throws IOException {
        return new Finding(
                daemon.neighbors().isEmpty() ? Finding.Grade.PROBLEM : Finding.Grade.WARNING,
                "routing key",
                daemon.refusedPackets() + " packets since the start were not signed with it, so a node in range has"
                        + " another passphrase or key, or none",
                "journalctl -u pdolsr | grep 'none of our keys'    # names the node");
    }

    private static Finding capabilities() throws IOException {
        List<String> missing = new ArrayList<>();
        for (Capability each :
                List.of(Capability.CAP_NET_ADMIN, Capability.CAP_NET_BIND_SERVICE, Capability.CAP_NET_RAW)) {
            if (!each.isHeld()) {
                missing.add(each.name());
            }
        }
        if (missing.isEmpty()) {
            return Finding.ok("capabilities", "all that the daemon needs");
        }
        return new Finding(
                missing.equals(List.of(Capability.CAP_NET_RAW.name())) ? Finding.Grade.WARNING : Finding.Grade.PROBLEM,
                "capabilities",
                "this shell lacks " + String.join(", ", missing),
                "sudo pdolsr doctor    # or: docker run --cap-add NET_ADMIN --cap-add NET_RAW");
    }

    private Finding port() throws IOException {
        if (daemonRuns) {
            return Finding.ok("port 698", "held by the running pdolsr");
        }
        boolean taken = Files.readAllLines(Path.of("/proc/net/udp")).stream()
                .map(line -> line.strip().split("\\s+", 3))
                .anyMatch(fields -> fields.length == 3 && fields[1].endsWith(OLSR_PORT_IN_HEX));
        return taken
                ? Finding.problem(
                        "port 698",
                        "held by another program, such as olsrd",
                        "ss -ulpn 'sport = 698'    # names it; then stop it")
                : Finding.ok("port 698", "free");
    }

    /** All the checks of one interface. */
    public List<Finding> link(String name) throws IOException, InterruptedException {
        try (RouteNetlink netlink = new RouteNetlink()) {
            List<KernelLink> links = netlink.links();
            KernelLink link = links.stream()
                    .filter(each -> each.name().equals(name))
                    .findFirst()
                    .orElse(null);
            if (link == null) {
                String others = links.stream().map(KernelLink::name).collect(Collectors.joining(", "));
                return List.of(Finding.problem("interface", "does not exist; this host has " + others, "ip link"));
            }
            Optional<RadioNetwork> network = settings.radioNetwork(name);
            boolean willJoin = network.isPresent() && !daemonRuns;
            List<Finding> findings = new ArrayList<>(RadioChecks.run(link, network, willJoin));
            findings.add(state(link, willJoin));
            for (Family family : settings.families()) {
                findings.add(address(
                        link,
                        netlink,
                        family,
                        network.flatMap(RadioNetwork::address)
                                .filter(planned -> willJoin && planned.address().family() == family)));
            }
            if (settings.families().contains(Family.IPV4)) {
                findings.addAll(new SysctlChecks(daemonRuns).of(ForwardingSysctls.ofInterface(name)));
            }
            findings.addAll(surroundings(name, ports(name, links, netlink)));
            findings.add(loadSource(link));
            return findings;
        }
    }

    /**
     * The mesh ports to check: those of the running daemon, and those that a daemon would make of this interface and of
     * the configured ones.
     */
    private List<MeshPort> ports(String name, List<KernelLink> links, RouteNetlink netlink) throws IOException {
        List<MeshPort> ports = new ArrayList<>(daemon == null ? List.of() : daemon.ports());
        for (Family family : settings.families()) {
            List<KernelAddress> addresses = netlink.addresses(family);
            for (KernelLink link : links) {
                if ((link.name().equals(name) || settings.get(Keys.INTERFACES).contains(link.name()))
                        && ports.stream().noneMatch(port -> port.index() == link.index() && port.family() == family)) {
                    AddressChoice choice = AddressChoice.of(settings, link.name(), family);
                    choice.pick(link, addresses)
                            .ifPresent(picked -> ports.add(new MeshPort(
                                    link.index(), link.name(), picked.address(), choice.destination(picked))));
                }
            }
        }
        return ports;
    }

    /**
     * Checks what surrounds the interface: its master device, tunnel routing, policy rules, neighbours and the
     * firewall.
     */
    private List<Finding> surroundings(String name, List<MeshPort> ports) throws IOException {
        List<Finding> findings = new ArrayList<>();
        List<MeshPort> own =
                ports.stream().filter(port -> port.name().equals(name)).toList();
        try (InterfaceChecks checks = new InterfaceChecks(settings, ports, daemon)) {
            findings.addAll(checks.ofDevice(name));
            for (MeshPort port : own) {
                if (daemon == null || daemon.ports().contains(port)) {
                    findings.addAll(checks.ofPort(port));
                } else {
                    findings.add(Finding.warning(
                            InterfaceChecks.NEIGHBORS,
                            "the running daemon does not use this interface for " + port.family(),
                            "journalctl -u pdolsr    # says why, if it is among the daemon's interfaces"));
                }
            }
        }
        if (!own.isEmpty()) {
            new FirewallChecks(ports, daemon).of(List.of(name)).values().forEach(findings::addAll);
        }
        return findings;
    }

    private static Finding state(KernelLink link, boolean willJoin) {
        if (link.running() || willJoin) {
            return Finding.ok("interface", link.running() ? "up" : "the daemon will bring it up");
        }
        return Finding.problem("interface", "down, or without carrier", "ip link set " + link.name() + " up");
    }

    /**
     * Checks that the interface has an address to send from. {@code planned} is the one that the daemon will add when
     * it starts, if any.
     */
    private Finding address(KernelLink link, RouteNetlink netlink, Family family, Optional<HostAddress> planned)
            throws IOException {
        List<KernelAddress> addresses = new ArrayList<>(netlink.addresses(family));
        planned.ifPresent(host ->
                addresses.add(new KernelAddress(link.index(), host.address(), host.length(), null, link.name())));
        AddressChoice choice = AddressChoice.of(settings, link.name(), family);
        Address chosen =
                choice.pick(link, addresses).map(KernelAddress::address).orElse(null);
        if (chosen != null && chosen.isRoutable()) {
            return Finding.ok(
                    "address",
                    planned.filter(host -> host.address().equals(chosen))
                            .map(host -> "the daemon will add " + host)
                            .orElse(chosen.toString()));
        }
        return noAddress(choice, link, addresses);
    }

    /** Gives the reason that the daemon would log. */
    private static Finding noAddress(AddressChoice choice, KernelLink link, List<KernelAddress> addresses)
            throws IOException {
        List<KernelAddress> unfit = choice.family() == Family.IPV6 ? RouteNetlink.unfitAddresses() : List.of();
        Obstacle obstacle = Obstacle.noAddress(choice, link, unfit);
        String others = addresses.stream()
                .filter(each ->
                        each.linkIndex() == link.index() && each.address().isRoutable())
                .map(each -> each.address().toString())
                .distinct()
                .collect(Collectors.joining(", "));
        boolean missing = obstacle.cause().endsWith(choice.wanted());
        // The cure of a finding is a command. That of an obstacle is one only if the interface is merely unready.
        String cure = obstacle.kind() == Obstacle.Kind.UNREADY
                ? obstacle.cure()
                : "ip address show dev " + link.name() + "    # " + obstacle.cure();
        return Finding.problem(
                "address", "it " + obstacle.cause() + (missing && !others.isEmpty() ? ", only " + others : ""), cure);
    }

    /**
     * Reports which source of load the daemon would use. It takes more than one reading, since each source works on the
     * difference between two.
     */
    private Finding loadSource(KernelLink link) throws IOException, InterruptedException {
        if (!settings.get(Keys.LOAD_ENABLED)) {
            return Finding.ok("load source", "none, as load.enabled is false");
        }
        AirtimeModel model = new AirtimeModel(settings.bitrateMbps(link.name()), settings.isEthernet(link.name()));
        try (InterfaceMeter meter = new InterfaceMeter(
                link,
                new InterfaceMeter.Plan(model, settings.families(), true, false, false),
                () -> System.nanoTime() / 1_000_000)) {
            Method method = meter.measure(LoadSample.INTERVAL_MS).method();
            // A JVM that has just started can itself be too slow for the first reading.
            for (int reading = 0; reading < 2 && !method.notes().isEmpty(); reading++) {
                Thread.sleep(LoadSample.INTERVAL_MS);
                method = meter.measure(LoadSample.INTERVAL_MS).method();
            }
            return Finding.ok(
                    "load source",
                    method.source() + (method.notes().isEmpty() ? "" : " (" + String.join("; ", method.notes()) + ")"));
        }
    }
}
