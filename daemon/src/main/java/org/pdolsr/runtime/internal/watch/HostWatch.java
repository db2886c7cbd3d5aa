package org.pdolsr.runtime.internal.watch;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.Settings;
import org.pdolsr.doctor.Finding;
import org.pdolsr.doctor.internal.FirewallChecks;
import org.pdolsr.doctor.internal.InterfaceChecks;
import org.pdolsr.doctor.internal.MeshPort;
import org.pdolsr.doctor.internal.MeshView;
import org.pdolsr.doctor.internal.SysctlChecks;
import org.pdolsr.fib.ForwardingSysctls;
import org.pdolsr.ip.Family;
import org.pdolsr.runtime.internal.protocol.ProtocolThread;
import org.pdolsr.runtime.internal.thread.Worker;
import org.pdolsr.status.Host;

/**
 * Runs doctor's checks of the host while the daemon routes, and logs what they find. It polls, because the kernel
 * gives no notice when iptables-legacy, most sysctls or a WireGuard endpoint change.
 */
public final class HostWatch {
    private static final Logger LOG = Logger.getLogger(HostWatch.class.getName());

    private static final String HOST = "this host";
    private static final long ROUND_MS = 5000;

    /** A host on which nothing has changed for this long is seldom being worked on, and gets fewer rounds. */
    private static final long CALM_AFTER_MS = 60_000;

    private static final int CALM_FACTOR = 6;

    /**
     * The pause between rounds grows with the number of interfaces, and that between firewall checks with the size of
     * the ruleset, so that the cost of watching stays about the same.
     */
    private static final long REST_PER_PORT_MS = 250;

    private static final int FIREWALL_STEPS_PER_REST_MS = 4;

    private record Setup(Settings settings, List<Host.Port> ports) {}

    private final FindingLog log = new FindingLog(LOG::log);

    private final Supplier<Setup> source;
    private final ProtocolThread protocol;
    private Map<String, List<Finding>> firewall = Map.of();
    private @Nullable Setup checked;
    private long roundDueMs;
    private long changedMs;
    private long firewallDueMs = Long.MIN_VALUE;
    private boolean failing;

    private HostWatch(Supplier<Setup> source, ProtocolThread protocol) {
        this.source = source;
        this.protocol = protocol;
    }

    public static void start(Supplier<Settings> settings, Supplier<List<Host.Port>> ports, ProtocolThread protocol) {
        HostWatch watch = new HostWatch(() -> new Setup(settings.get(), ports.get()), protocol);
        Worker.daemonThread("watch", watch::run).start();
    }

    private void run() {
        while (true) {
            try {
                tick(source.get(), Worker.nowMs());
                failing = false;
            } catch (IOException | RuntimeException | LinkageError e) {
                LOG.log(failing ? Level.FINE : Level.INFO, "cannot check the host, and will try again: " + e);
                failing = true;
            }
            try {
                Thread.sleep(failing ? ROUND_MS : Math.max(0, Math.min(ROUND_MS, roundDueMs - Worker.nowMs())));
            } catch (InterruptedException e) {
                return;
            }
        }
    }

    private void tick(Setup setup, long nowMs) throws IOException {
        if (nowMs >= roundDueMs || !setup.equals(checked)) {
            long settlesMs = log.update(check(setup, nowMs), nowMs);
            if (settlesMs != Long.MAX_VALUE || !setup.equals(checked)) {
                changedMs = nowMs;
            }
            long restMs = Math.max(ROUND_MS, REST_PER_PORT_MS * setup.ports().size())
                    * (nowMs - changedMs < CALM_AFTER_MS ? 1 : CALM_FACTOR);
            roundDueMs = Math.min(settlesMs, nowMs + restMs);
            checked = setup;
        }
    }

    /** The findings by their place. */
    private Map<String, List<Finding>> check(Setup setup, long nowMs) throws IOException {
        MeshView mesh = RouterView.of(protocol);
        Map<String, List<Finding>> round = new LinkedHashMap<>();
        List<String> names =
                setup.ports().stream().map(Host.Port::name).distinct().toList();
        List<MeshPort> ports = new ArrayList<>();
        for (Host.Port port : setup.ports()) {
            Host.Use use = port.use();
            if (use != null) {
                ports.add(new MeshPort(use.index(), port.name(), use.local().address(), use.broadcast()));
            }
        }
        SysctlChecks sysctls = new SysctlChecks(true);
        try (InterfaceChecks checks = new InterfaceChecks(setup.settings(), ports, mesh)) {
            add(round, HOST, checks.ofUplinks(names));
            add(
                    round,
                    HOST,
                    sysctls.of(ForwardingSysctls.ofHost(setup.settings().families())));
            names.forEach(name -> add(round, name, checks.ofDevice(name)));
            for (MeshPort port : ports) {
                add(round, port.name(), checks.ofPort(port));
                if (port.family() == Family.IPV4) {
                    add(round, port.name(), sysctls.of(ForwardingSysctls.ofInterface(port.name())));
                }
            }
        }
        if (nowMs >= firewallDueMs) {
            FirewallChecks checks = new FirewallChecks(ports, mesh);
            firewall = checks.of(ports.stream().map(MeshPort::name).distinct().toList());
            firewallDueMs = nowMs + checks.steps() / FIREWALL_STEPS_PER_REST_MS;
        }
        firewall.forEach((name, findings) -> add(round, name, findings));
        return round;
    }

    /** Leaves out that an interface is a port of a bridge or bond, since the kernel thread logs that itself. */
    private static void add(Map<String, List<Finding>> round, String place, List<Finding> findings) {
        findings.stream()
                .filter(finding -> !finding.subject().equals(InterfaceChecks.MASTER))
                .forEach(round.computeIfAbsent(place, unused -> new ArrayList<>())::add);
    }
}
