package org.pdolsr.runtime;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.pdolsr.config.Keys;
import org.pdolsr.config.RadioNetwork;
import org.pdolsr.config.Settings;
import org.pdolsr.fib.ForwardingSysctls;
import org.pdolsr.kernel.KernelAddress;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.measure.AirtimeModel;
import org.pdolsr.measure.InterfaceMeter;

/** Keeps the interfaces in use in step with the settings and with what the host has. */
final class MeshInterfaces {
    private static final Logger LOG = Logger.getLogger(MeshInterfaces.class.getName());

    private record Attached(MeshInterface mesh, OlsrSocket socket) {}

    private final Map<String, Attached> attached = new HashMap<>();

    /** Why each of the others is not in use, as last logged. */
    private final Map<String, String> obstacles = new HashMap<>();

    private final ProtocolThread protocol;
    private final LoadThread load;
    private final ForwardingSysctls sysctls;

    MeshInterfaces(ProtocolThread protocol, LoadThread load, ForwardingSysctls sysctls) {
        this.protocol = protocol;
        this.load = load;
        this.sysctls = sysctls;
    }

    Map<String, Integer> linkIndexes() {
        Map<String, Integer> indexes = new HashMap<>();
        attached.forEach((name, each) -> indexes.put(name, each.mesh().index()));
        return indexes;
    }

    /**
     * Attaches and detaches interfaces as needed.
     *
     * @param starting whether a port that cannot be opened is an error, and not something to wait out
     */
    void update(Settings settings, List<KernelLink> links, List<KernelAddress> addresses, boolean starting)
            throws IOException {
        List<String> wanted = settings.get(Keys.INTERFACES);
        obstacles.keySet().retainAll(wanted);
        for (String name : List.copyOf(attached.keySet())) {
            if (!wanted.contains(name)) {
                LOG.info(name + " is no longer in the settings");
                detach(name);
            }
        }
        for (String name : wanted) {
            KernelLink link = links.stream()
                    .filter(each -> each.name().equals(name))
                    .findFirst()
                    .orElse(null);
            Optional<MeshInterface> mesh = Optional.ofNullable(link)
                    .flatMap(present -> MeshInterface.of(present, addresses, settings.isEthernet(name)));
            if (link == null) {
                String others = links.stream().map(KernelLink::name).collect(Collectors.joining(", "));
                await(name, "does not exist", " (this host has " + others + ")");
            } else if (isBeingSetUp(settings.radioNetwork(name), link, mesh.isPresent())) {
                detach(name);
            } else if (mesh.isEmpty()) {
                await(name, "has no IPv4 address", " (ip address add ADDRESS/LENGTH dev " + name + ")");
            } else if (!link.running()) {
                await(name, "is down or has no carrier", " (ip link set " + name + " up)");
            } else {
                use(settings, link, mesh.get(), starting);
            }
        }
    }

    /** Whether what it lacks is for {@link RadioThread} to supply, which does its own complaining. */
    private static boolean isBeingSetUp(Optional<RadioNetwork> network, KernelLink link, boolean hasAddress) {
        return network.filter(joined ->
                        !link.running() || (!hasAddress && joined.address().isPresent()))
                .isPresent();
    }

    private void use(Settings settings, KernelLink link, MeshInterface mesh, boolean starting) throws IOException {
        try {
            attach(mesh);
        } catch (IOException e) {
            if (starting) {
                throw e;
            }
            protocol.detach(mesh.name());
            await(mesh.name(), "cannot be used: " + e.getMessage(), "");
            return;
        }
        AirtimeModel model =
                new AirtimeModel(settings.bitrateMbps(mesh.name()), mesh.local().ethernet());
        // Probes need to know which links carry traffic, and how busy the channel is.
        boolean probes = settings.router().mobility().probes();
        boolean loadRouting = settings.get(Keys.LOAD_ENABLED);
        load.measure(
                link,
                new InterfaceMeter.Plan(
                        model, loadRouting || probes, loadRouting && settings.wantsMonitor(mesh.name()), probes));
    }

    private void attach(MeshInterface mesh) throws IOException {
        Attached before = attached.get(mesh.name());
        if (before != null && before.mesh().equals(mesh)) {
            return;
        }
        if (before != null) {
            protocol.suspend(mesh.name());
            release(before);
        }
        attached.put(mesh.name(), new Attached(mesh, protocol.attach(mesh)));
        sysctls.prepareInterface(mesh.name());
        obstacles.remove(mesh.name());
        LOG.info("using %s: address %s, sending to %s, MTU %d"
                .formatted(
                        mesh.name(),
                        mesh.local().address(),
                        mesh.broadcast(),
                        mesh.local().mtuBytes()));
    }

    private void await(String name, String obstacle, String hint) {
        detach(name);
        if (!obstacle.equals(obstacles.put(name, obstacle))) {
            LOG.warning("interface " + name + " " + obstacle + "; waiting for it" + hint);
        }
    }

    private void detach(String name) {
        Attached before = attached.get(name);
        if (before != null) {
            protocol.detach(name);
            release(before);
        }
    }

    private void release(Attached gone) {
        attached.remove(gone.mesh().name());
        load.forget(gone.mesh().name());
        gone.socket().close();
    }
}
