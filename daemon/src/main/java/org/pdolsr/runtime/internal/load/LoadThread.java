package org.pdolsr.runtime.internal.load;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.logging.Logger;
import org.pdolsr.config.Keys;
import org.pdolsr.config.Settings;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.measure.AirtimeModel;
import org.pdolsr.measure.InterfaceMeter;
import org.pdolsr.measure.Method;
import org.pdolsr.runtime.internal.protocol.ProtocolThread;
import org.pdolsr.runtime.internal.thread.Worker;

/** Measures each interface once a second. Its methods may be called from any other thread. */
public final class LoadThread {
    private static final Logger LOG = Logger.getLogger(LoadThread.class.getName());

    /**
     * How often to look for a frame from a suspect link. It is well within the time after which the link is declared
     * down.
     */
    private static final long LISTEN_INTERVAL_MS = 25;

    private interface Listening {
        void on(InterfaceMeter meter) throws IOException;
    }

    private static final class Metered {
        final InterfaceMeter meter;
        final InterfaceMeter.Plan plan;
        final int linkIndex;
        long sampledMs = Worker.nowMs();
        boolean failing;

        Metered(InterfaceMeter meter, InterfaceMeter.Plan plan, int linkIndex) {
            this.linkIndex = linkIndex;
            this.meter = meter;
            this.plan = plan;
        }
    }

    private final Map<String, Metered> interfaces = new HashMap<>();
    private final Map<String, Method> methods = new ConcurrentHashMap<>();
    private final ProtocolThread protocol;
    private final Worker worker;
    private final Worker.Timer timer;
    private final Worker.Timer listenTimer;

    public LoadThread(ProtocolThread protocol, Consumer<Throwable> onFatal) {
        this.protocol = protocol;
        worker = Worker.start("load", onFatal);
        timer = worker.timer(this::sampleAll);
        listenTimer = worker.timer(() -> interfaces
                .values()
                .forEach(metered -> listen(metered, meter -> protocol.measured(meter.heard(), Map.of()))));
    }

    /** Measures these interfaces and no others. One that is already measured in the wanted way is left as it is. */
    public void measure(List<KernelLink> links, Settings settings) {
        worker.execute(() -> {
            for (String name : List.copyOf(interfaces.keySet())) {
                if (links.stream().noneMatch(link -> link.name().equals(name))) {
                    close(name);
                }
            }
            for (KernelLink link : links) {
                InterfaceMeter.Plan plan = planFor(link.name(), settings);
                Metered before = interfaces.get(link.name());
                if (before == null || !before.plan.equals(plan) || before.linkIndex != link.index()) {
                    close(link.name());
                    InterfaceMeter meter = new InterfaceMeter(link, plan, Worker::nowMs);
                    meter.shortcomings().forEach(note -> LOG.warning(link.name() + ": " + note));
                    interfaces.put(link.name(), new Metered(meter, plan, link.index()));
                    timer.runBy(Worker.nowMs() + LoadSample.INTERVAL_MS);
                }
            }
        });
    }

    private static InterfaceMeter.Plan planFor(String name, Settings settings) {
        // Probes need to know which links carry traffic, and how busy the channel is.
        boolean probes = settings.router().mobility().probes();
        boolean loadRouting = settings.get(Keys.LOAD_ENABLED);
        return new InterfaceMeter.Plan(
                new AirtimeModel(settings.bitrateMbps(name), settings.isEthernet(name)),
                settings.families(),
                loadRouting || probes,
                loadRouting && settings.wantsMonitor(name),
                probes);
    }

    /** Tells the router as soon as any frame comes over this link. */
    public void listenFor(LinkId link) {
        worker.execute(() -> {
            Metered metered = interfaces.get(link.interfaceName());
            if (metered != null) {
                listen(metered, meter -> meter.listenFor(link.remote()));
            }
        });
    }

    private void listen(Metered metered, Listening step) {
        try {
            step.on(metered.meter);
            if (metered.meter.isListening()) {
                listenTimer.runBy(Worker.nowMs() + LISTEN_INTERVAL_MS);
            }
        } catch (IOException e) {
            LOG.fine("cannot listen for a neighbor: " + e.getMessage());
        }
    }

    /** How the load of each interface was last measured. */
    public Map<String, Method> methods() {
        return Map.copyOf(methods);
    }

    private void close(String interfaceName) throws IOException {
        methods.remove(interfaceName);
        Metered gone = interfaces.remove(interfaceName);
        if (gone != null) {
            gone.meter.close();
        }
    }

    private void sampleAll() {
        timer.runBy(Worker.nowMs() + LoadSample.INTERVAL_MS);
        List<InterfaceMeter.Evidence> evidence = new ArrayList<>();
        Map<String, LoadSample> samples = new HashMap<>();
        interfaces.forEach((name, metered) -> measure(name, metered).ifPresent(measurement -> {
            evidence.addAll(measurement.evidence());
            if (metered.plan.samples()) {
                samples.put(name, measurement.sample());
                methods.put(name, measurement.method());
            }
        }));
        protocol.measured(evidence, samples);
    }

    private Optional<InterfaceMeter.Measurement> measure(String interfaceName, Metered metered) {
        long nowMs = Worker.nowMs();
        if (nowMs - metered.sampledMs < LoadSample.INTERVAL_MS / 2) {
            return Optional.empty();
        }
        try {
            InterfaceMeter.Measurement measurement = metered.meter.measure(nowMs - metered.sampledMs);
            metered.sampledMs = nowMs;
            metered.failing = false;
            return Optional.of(measurement);
        } catch (IOException e) {
            if (!metered.failing) {
                LOG.warning("cannot measure the load on " + interfaceName + ": " + e.getMessage());
            }
            metered.failing = true;
            return Optional.empty();
        }
    }
}
