package org.pdolsr.runtime;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.pdolsr.auth.Authenticator;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Keys;
import org.pdolsr.config.Settings;
import org.pdolsr.kernel.Capability;
import org.pdolsr.runtime.internal.host.KernelThread;
import org.pdolsr.runtime.internal.load.LoadThread;
import org.pdolsr.runtime.internal.names.NameThread;
import org.pdolsr.runtime.internal.protocol.ProtocolThread;
import org.pdolsr.runtime.internal.radio.RadioThread;
import org.pdolsr.runtime.internal.service.Logging;
import org.pdolsr.runtime.internal.service.ServiceManager;
import org.pdolsr.runtime.internal.service.Signals;
import org.pdolsr.runtime.internal.thread.Transport;
import org.pdolsr.runtime.internal.thread.Worker;
import org.pdolsr.runtime.internal.watch.HostWatch;
import org.pdolsr.status.Host;

/**
 * Starts the threads, reloads on SIGHUP, and stops in good order on SIGTERM, SIGINT or a fatal error. On SIGUSR1 it
 * stops for a graceful restart.
 */
public final class Daemon {
    private static final Logger LOG = Logger.getLogger(Daemon.class.getName());

    /** Reads the settings, at start and at each reload. */
    public interface SettingsSource {
        Settings read() throws ConfigException;
    }

    private sealed interface Order {}

    private record Reload() implements Order {}

    private record Stop(String signal) implements Order {}

    private record Restart() implements Order {}

    private record Fail(Throwable cause) implements Order {}

    private final BlockingQueue<Order> orders = new LinkedBlockingQueue<>();
    private final SettingsSource source;
    private final Transport transport = Transport.best();
    private final ServiceManager manager = new ServiceManager(System.getenv());
    private final ProtocolThread protocol;
    private final LoadThread load;
    private final RadioThread radios;
    private final NameThread names;
    private final KernelThread kernel;
    private volatile Settings settings;

    private Daemon(SettingsSource source, Settings settings) throws IOException {
        this.source = source;
        this.settings = settings;
        Consumer<Throwable> onFatal = cause -> orders.add(new Fail(cause));
        protocol = new ProtocolThread(transport, settings, onFatal);
        load = new LoadThread(protocol, onFatal);
        radios = new RadioThread(onFatal);
        names = new NameThread(settings, protocol, onFatal);
        kernel = new KernelThread(settings, protocol, load, onFatal);
    }

    /** Routes until told to stop. The process must exit afterwards, which is what frees the sockets. */
    public static void run(SettingsSource source, String version)
            throws ConfigException, IOException, InterruptedException {
        Settings settings = source.read();
        Optional<Authenticator.Config> keys = settings.readKeys();
        if (!Capability.CAP_NET_ADMIN.isHeld()) {
            throw new IOException("changing routes needs CAP_NET_ADMIN; run with sudo, or grant that capability"
                    + " (docker run --cap-add NET_ADMIN)");
        }
        Logging.start();
        Daemon daemon = new Daemon(source, settings);
        daemon.protocol.authenticate(keys);
        daemon.run(version);
    }

    private void run(String version) throws IOException, InterruptedException {
        Signals.handle("TERM", () -> orders.add(new Stop("SIGTERM")));
        Signals.handle("INT", () -> orders.add(new Stop("SIGINT")));
        Signals.handle("HUP", () -> orders.add(new Reload()));
        Signals.handle("USR1", () -> orders.add(new Restart()));
        // Take the lock outside the try block. If another daemon holds it, the routes in the kernel are that daemon's,
        // and our clean-up must not remove them.
        protocol.lockNamespace();
        protocol.startOnDemand(settings);
        boolean restarting = false;
        try {
            applyLogSettings();
            LOG.info(version + " starting, with metric " + settings.get(Keys.METRIC));
            LOG.fine("Netty transport: " + transport);

            protocol.sendSuspectsTo(load::listenFor);
            radios.configure(settings);
            names.configure(settings);
            kernel.start();
            serveStatus(version);
            HostWatch.start(() -> settings, kernel::ports, protocol);
            manager.beatIntervalMs().ifPresent(intervalMs -> protocol.repeat(intervalMs, manager::beat));
            manager.ready();
            restarting = obeyOrders();
        } finally {
            manager.stopping();
            leave(restarting);
        }
    }

    private void leave(boolean restarting) throws IOException {
        if (restarting) {
            kernel.pause();
            protocol.pause(settings.get(Keys.GRACE_TIME));
            return;
        }
        try {
            protocol.stop();
        } finally {
            kernel.stop();
        }
    }

    /** Handles reloads until the daemon is to stop. Returns whether the stop is for a graceful restart. */
    private boolean obeyOrders() throws IOException, InterruptedException {
        while (true) {
            Order order = orders.take();
            if (order instanceof Stop stop) {
                LOG.info("stopping on " + stop.signal());
                return false;
            }
            if (order instanceof Restart) {
                LOG.info("stopping on SIGUSR1, and leaving the routes for the next run");
                return true;
            }
            if (order instanceof Fail fail) {
                LOG.log(Level.SEVERE, "internal error", fail.cause());
                throw new IOException("stopped after an internal error: " + fail.cause(), fail.cause());
            }
            manager.reloading();
            reload();
            manager.ready();
        }
    }

    /** Checks the new settings as a whole, and then hands them to each thread that has a part in them. */
    private void reload() {
        Optional<Authenticator.Config> keys;
        try {
            Settings next = source.read();
            settings.checkReloadable(next);
            keys = next.readKeys();
            settings = next;
        } catch (ConfigException e) {
            LOG.warning("reload refused, and the old settings stay: " + e.getMessage());
            return;
        }
        applyLogSettings();
        protocol.reload(settings, keys);
        radios.configure(settings);
        names.configure(settings);
        kernel.reload(settings);
        LOG.info("settings reloaded");
    }

    private void applyLogSettings() {
        Logging.setLevel(settings.get(Keys.LOG_LEVEL));
        for (String name : settings.unusedInterfaceSections()) {
            LOG.warning("the settings under interface." + name + " have no effect: it is not among the interfaces");
        }
    }

    private void serveStatus(String version) {
        long startedMs = Worker.nowMs();
        StatusPorts.open(transport, () -> settings, query -> {
            Host host =
                    new Host(version, settings.checksum(), startedMs, kernel.ports(), kernel.status(), load.methods());
            return protocol.query(host, query);
        });
    }
}
