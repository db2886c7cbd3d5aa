package org.pdolsr.runtime;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.logging.Logger;
import org.pdolsr.config.Settings;
import org.pdolsr.core.NextHops;
import org.pdolsr.fib.FibStatus;
import org.pdolsr.fib.ForwardingSysctls;
import org.pdolsr.fib.Reconciler;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.kernel.RouteMonitor;
import org.pdolsr.kernel.RouteNetlink;

/** Does all that waits on rtnetlink. Its methods may be called from any other thread. */
final class KernelThread {
    private static final Logger LOG = Logger.getLogger(KernelThread.class.getName());

    /** A net under the kernel's notices, which should make it needless. */
    private static final long PERIODIC_READ_MS = 30_000;

    /** After reading the kernel, rest this many times as long: a host whose routes churn must not keep us busy. */
    private static final int REST_FACTOR = 2;

    private static final long FIRST_RETRY_MS = 1000;

    private final AtomicReference<Map<Prefix, NextHops>> wanted = new AtomicReference<>(Map.of());
    private final AtomicBoolean routesPending = new AtomicBoolean();
    private final AtomicBoolean noticePending = new AtomicBoolean();
    private final ForwardingSysctls sysctls = new ForwardingSysctls();
    private final RouteNetlink netlink;
    private final Reconciler reconciler;
    private final MeshInterfaces interfaces;
    private final Worker worker;
    private final Worker.Timer readTimer;
    private Settings settings;
    private volatile FibStatus status = FibStatus.UNKNOWN;
    private long restedMs = Long.MIN_VALUE;
    private long retryMs = FIRST_RETRY_MS;
    private boolean stopped;

    KernelThread(Settings settings, ProtocolThread protocol, LoadThread load, Consumer<Throwable> onFatal)
            throws IOException {
        this.settings = settings;
        netlink = new RouteNetlink();
        reconciler = new Reconciler(netlink, settings.tables());
        interfaces = new MeshInterfaces(protocol, load, sysctls);
        worker = Worker.start("kernel", onFatal);
        readTimer = worker.timer(() -> attempt(() -> readAndReconcile(false)));
    }

    /** Takes over the host. Routes that a killed daemon left behind are removed here. */
    void start() throws IOException {
        // Listen first, so that no change falls between the first reading and the first notice.
        RouteMonitor monitor = netlink.monitorOthers();
        worker.await(() -> {
            sysctls.prepareHost(netlink.links().stream().map(KernelLink::name).toList());
            readAndReconcile(true);
        });
        Worker.daemonThread("netlink", () -> worker.guard(() -> watch(monitor))).start();
    }

    private void watch(RouteMonitor monitor) throws IOException {
        while (true) {
            monitor.awaitChange();
            once(noticePending, () -> readTimer.runBy(Math.max(restedMs, Worker.nowMs())));
        }
    }

    /** Only the latest routes matter, so those that arrive while the kernel is busy replace each other. */
    void want(Map<Prefix, NextHops> routes) {
        wanted.set(routes);
        once(routesPending, () -> attempt(this::reconcile));
    }

    private void once(AtomicBoolean pending, Worker.Task task) {
        if (!pending.getAndSet(true)) {
            worker.execute(() -> {
                pending.set(false);
                task.run();
            });
        }
    }

    void reconfigure(Settings next) {
        worker.execute(() -> {
            settings = next;
            reconciler.setLayout(next.tables());
            readTimer.runBy(Worker.nowMs());
        });
    }

    FibStatus status() {
        return status;
    }

    /** Leaves the host as it was found. */
    void stop() throws IOException {
        worker.awaitAtExit(() -> {
            stopped = true;
            try {
                reconciler.removeAll();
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
        interfaces.update(settings, netlink.links(), netlink.addresses(settings.family()), starting);
        reconciler.readKernel();
        reconcile();
        restedMs = Worker.nowMs() + REST_FACTOR * (Worker.nowMs() - startMs);
    }

    private void reconcile() throws IOException {
        if (reconciler.reconcile(requireNonNull(wanted.get()), interfaces.linkIndexes())) {
            retryMs = FIRST_RETRY_MS;
        } else {
            retryLater();
        }
        status = reconciler.status();
    }

    private void retryLater() {
        readTimer.runBy(Worker.nowMs() + retryMs);
        retryMs = Math.min(2 * retryMs, PERIODIC_READ_MS);
    }
}
