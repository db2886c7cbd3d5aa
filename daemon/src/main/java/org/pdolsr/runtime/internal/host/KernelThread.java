package org.pdolsr.runtime.internal.host;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.logging.Logger;
import org.pdolsr.config.Keys;
import org.pdolsr.config.Settings;
import org.pdolsr.fib.FibStatus;
import org.pdolsr.fib.ForwardingSysctls;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.kernel.RouteMonitor;
import org.pdolsr.kernel.RouteNetlink;
import org.pdolsr.kernel.internal.Notice;
import org.pdolsr.kernel.internal.RouteLookup;
import org.pdolsr.runtime.internal.announce.Announcements;
import org.pdolsr.runtime.internal.load.LoadThread;
import org.pdolsr.runtime.internal.protocol.ProtocolThread;
import org.pdolsr.runtime.internal.thread.Worker;
import org.pdolsr.status.Host;

/** Does all that waits on rtnetlink. Its methods may be called from any other thread. */
public final class KernelThread {
    private static final Logger LOG = Logger.getLogger(KernelThread.class.getName());

    /** How often the kernel is read without a notice. It is a safety net, since notices should report every change. */
    private static final long PERIODIC_READ_MS = 30_000;

    /** After reading the kernel, rest this many times as long: a host whose routes churn must not keep us busy. */
    private static final int REST_FACTOR = 2;

    /**
     * The same factor for a review of the announcements. Route notices trigger those, and other routing software may
     * send them without end.
     */
    private static final int REVIEW_REST_FACTOR = 20;

    private static final long MAX_REVIEW_REST_MS = 1000;

    /** How long to wait before reading the kernel after notices were lost, so that their burst can end. */
    private static final long GAP_SETTLING_MS = 200;

    private static final long FIRST_RETRY_MS = 1000;

    private final List<HostSync> families = new ArrayList<>();
    private final AtomicBoolean routesPending = new AtomicBoolean();
    private final ForwardingSysctls sysctls = new ForwardingSysctls();
    private final InterfacePatterns patterns = new InterfacePatterns();
    private final RouteNetlink netlink;
    private final RouteMonitor monitor;
    private final LoadThread load;
    private final Worker worker;
    private final Worker.Timer readTimer;
    private final Worker.Timer reviewTimer;
    private final Worker.Timer probeTimer;
    private Settings settings;
    private volatile FibStatus status = FibStatus.UNKNOWN;
    private volatile List<Host.Port> ports = List.of();
    private long restedMs = Long.MIN_VALUE;
    private long reviewRestedMs = Long.MIN_VALUE;
    private long retryMs = FIRST_RETRY_MS;
    private boolean stopped;

    public KernelThread(Settings settings, ProtocolThread protocol, LoadThread load, Consumer<Throwable> onFatal)
            throws IOException {
        this.settings = settings;
        netlink = new RouteNetlink();
        // Listen first, so that no change falls between the first reading and the first notice.
        monitor = netlink.monitorOthers(settings.families());
        RouteLookup lookup = new RouteLookup();
        this.load = load;
        worker = Worker.start("kernel", onFatal);
        readTimer = worker.timer(() -> attempt(() -> readAndReconcile(false)));
        reviewTimer = worker.timer(() -> attempt(this::review));
        probeTimer = worker.timer(() -> attempt(this::probeUplinks));
        for (Family family : settings.families()) {
            HostSync sync = new HostSync(family, settings, protocol.speaker(family), netlink, lookup, sysctls);
            families.add(sync);
            // Only the latest routes matter, so those that arrive while the kernel is busy replace each other.
            protocol.speaker(family).sendRoutesTo(routes -> {
                sync.want(routes);
                once(routesPending, () -> attempt(this::reconcile));
            });
        }
    }

    /**
     * Sets the sysctls, adopts the last run's routes, attaches the interfaces, and starts to follow the kernel's
     * notices.
     */
    public void start() throws IOException {
        confineNotices();
        worker.await(() -> {
            sysctls.prepareHost(
                    settings.families(),
                    netlink.links().stream().map(KernelLink::name).toList());
            for (HostSync sync : families) {
                sync.inherit();
            }
            worker.timer(() -> attempt(() -> {
                        families.forEach(HostSync::disinherit);
                        reconcile();
                    }))
                    .runBy(Worker.nowMs() + settings.get(Keys.GRACE_TIME));
            readAndReconcile(true);
        });
        Worker.daemonThread("netlink", () -> worker.guard(this::watch)).start();
    }

    private void confineNotices() {
        try {
            monitor.confineTo(
                    settings.families().stream()
                            .flatMap(family -> settings.tables(family).numbers().stream())
                            .toList(),
                    Announcements.WIDE_BITS);
        } catch (IOException e) {
            LOG.fine(e.getMessage() + ", so the notices of all tables are read");
        }
    }

    /** While this thread waits for the worker, notices queue in the kernel, which bounds them. */
    private void watch() throws IOException {
        while (true) {
            List<Notice> notices = monitor.awaitNotices();
            worker.await(() -> notices.forEach(this::follow));
        }
    }

    private void follow(Notice notice) {
        long readMs = Math.max(restedMs, Worker.nowMs());
        if (notice instanceof Notice.Route route) {
            for (HostSync sync : families) {
                switch (sync.follow(route)) {
                    case READ -> readTimer.runBy(readMs);
                    case REVIEW -> reviewTimer.runBy(Math.max(reviewRestedMs, Worker.nowMs()));
                    case NONE -> {}
                }
            }
            scheduleOverdueReads();
        } else if (notice instanceof Notice.Gap) {
            families.forEach(HostSync::doubt);
            readTimer.runBy(readMs + GAP_SETTLING_MS);
        } else {
            readTimer.runBy(readMs);
        }
    }

    private void scheduleOverdueReads() {
        for (HostSync sync : families) {
            if (sync.readDueMs() != Long.MAX_VALUE) {
                readTimer.runBy(Math.max(sync.readDueMs(), Math.max(restedMs, Worker.nowMs())));
            }
        }
    }

    private void once(AtomicBoolean pending, Worker.Task task) {
        if (!pending.getAndSet(true)) {
            worker.execute(() -> {
                pending.set(false);
                task.run();
            });
        }
    }

    /** The host's half of a reload. It reads the kernel again, and decides anew on interfaces and announcements. */
    public void reload(Settings next) {
        worker.execute(() -> {
            settings = next;
            confineNotices();
            families.forEach(sync -> sync.reconfigure(next));
            readTimer.runBy(Worker.nowMs());
        });
    }

    public FibStatus status() {
        return status;
    }

    public List<Host.Port> ports() {
        return ports;
    }

    /** Leaves routes, rules and sysctls as they are, for the next run. */
    public void pause() throws IOException {
        worker.awaitAtExit(() -> stopped = true);
    }

    /** Leaves the host as it was found. */
    public void stop() throws IOException {
        worker.awaitAtExit(() -> {
            stopped = true;
            try {
                for (HostSync sync : families) {
                    sync.removeAll();
                }
            } finally {
                sysctls.restore();
            }
        });
    }

    private void attempt(Worker.Task task) {
        try {
            if (!stopped) {
                task.run();
            }
        } catch (IOException e) {
            LOG.warning(e.getMessage() + "; it will be tried again");
            retryLater();
        }
    }

    private void readAndReconcile(boolean starting) throws IOException {
        long startMs = Worker.nowMs();
        readTimer.runBy(startMs + PERIODIC_READ_MS);
        List<KernelLink> links = netlink.links();
        Settings resolved = patterns.resolve(settings, links);
        Set<String> inUse = new HashSet<>();
        for (HostSync sync : families) {
            sync.read(resolved, links, starting);
            inUse.addAll(sync.interfacesInUse());
        }
        ports = families.stream().flatMap(sync -> sync.ports().stream()).toList();
        load.measure(links.stream().filter(link -> inUse.contains(link.name())).toList(), settings);
        scheduleProbes();
        reconcile();
        restedMs = Worker.nowMs() + REST_FACTOR * (Worker.nowMs() - startMs);
        scheduleOverdueReads();
    }

    private void review() throws IOException {
        long startMs = Worker.nowMs();
        for (HostSync sync : families) {
            sync.review();
        }
        scheduleProbes();
        reconcile();
        reviewRestedMs = Worker.nowMs() + Math.min(MAX_REVIEW_REST_MS, REVIEW_REST_FACTOR * (Worker.nowMs() - startMs));
    }

    private void scheduleProbes() {
        if (families.stream().anyMatch(HostSync::isUplinkProbed)) {
            probeTimer.runBy(Worker.nowMs() + Announcements.PROBE_INTERVAL_MS);
        }
    }

    private void probeUplinks() throws IOException {
        scheduleProbes();
        boolean changed = false;
        for (HostSync sync : families) {
            changed |= sync.probeUplink();
        }
        if (changed) {
            reconcile();
        }
    }

    private void reconcile() throws IOException {
        boolean complete = true;
        for (HostSync sync : families) {
            complete &= sync.reconcile();
        }
        if (complete) {
            retryMs = FIRST_RETRY_MS;
        } else {
            retryLater();
        }
        status = families.stream().map(HostSync::status).reduce(FibStatus::and).orElseThrow();
    }

    private void retryLater() {
        readTimer.runBy(Worker.nowMs() + retryMs);
        retryMs = Math.min(2 * retryMs, PERIODIC_READ_MS);
    }
}
