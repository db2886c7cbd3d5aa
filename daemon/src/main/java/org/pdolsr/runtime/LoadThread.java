package org.pdolsr.runtime;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.logging.Logger;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.measure.AirtimeModel;
import org.pdolsr.measure.CounterLoadSource;
import org.pdolsr.measure.LoadSource;

/** Samples each interface's load source once a second. Its methods may be called from any other thread. */
final class LoadThread {
    private static final Logger LOG = Logger.getLogger(LoadThread.class.getName());

    private static final class Meter {
        final LoadSource source;
        final AirtimeModel airtime;
        long sampledMs = Worker.nowMs();
        boolean failing;

        Meter(LoadSource source, AirtimeModel airtime) {
            this.source = source;
            this.airtime = airtime;
        }
    }

    private final Map<String, Meter> meters = new ConcurrentHashMap<>();
    private final BiConsumer<String, LoadSample> sink;
    private final Worker worker;
    private final Worker.Timer timer;

    LoadThread(BiConsumer<String, LoadSample> sink, Consumer<Throwable> onFatal) {
        this.sink = sink;
        worker = Worker.start("load", onFatal);
        timer = worker.timer(this::sampleAll);
    }

    /** Starts to measure an interface, unless that is already done in this way. */
    void measure(KernelLink link, AirtimeModel airtime) {
        worker.execute(() -> {
            Meter meter = meters.get(link.name());
            if (meter == null || !meter.airtime.equals(airtime)) {
                close(link.name());
                meters.put(link.name(), new Meter(new CounterLoadSource(link, airtime), airtime));
                timer.runBy(Worker.nowMs() + LoadSample.INTERVAL_MS);
            }
        });
    }

    void forget(String interfaceName) {
        worker.execute(() -> close(interfaceName));
    }

    Map<String, String> sourceDescriptions() {
        Map<String, String> descriptions = new HashMap<>();
        meters.forEach((name, meter) -> descriptions.put(name, meter.source.description()));
        return descriptions;
    }

    private void close(String interfaceName) {
        Meter meter = meters.remove(interfaceName);
        if (meter != null) {
            meter.source.close();
        }
    }

    private void sampleAll() {
        timer.runBy(Worker.nowMs() + LoadSample.INTERVAL_MS);
        meters.forEach(this::sample);
    }

    private void sample(String interfaceName, Meter meter) {
        long nowMs = Worker.nowMs();
        if (nowMs - meter.sampledMs < LoadSample.INTERVAL_MS / 2) {
            return;
        }
        try {
            sink.accept(interfaceName, meter.source.sample(nowMs - meter.sampledMs));
            meter.sampledMs = nowMs;
            meter.failing = false;
        } catch (IOException e) {
            if (!meter.failing) {
                LOG.warning("cannot measure the load on " + interfaceName + ": " + e.getMessage());
            }
            meter.failing = true;
        }
    }
}
