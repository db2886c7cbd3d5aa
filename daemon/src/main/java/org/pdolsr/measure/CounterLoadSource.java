package org.pdolsr.measure;

import java.io.IOException;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.kernel.RouteNetlink;

/** Measures any interface by its frame and byte counters, and by sampled headers where that is permitted. */
public final class CounterLoadSource implements LoadSource {
    private static final Logger LOG = Logger.getLogger(CounterLoadSource.class.getName());

    private final RouteNetlink netlink;
    private final int linkIndex;
    private final AirtimeModel airtime;
    private final @Nullable FlowSampler sampler;
    private KernelLink.Counters previous;

    public CounterLoadSource(KernelLink link, AirtimeModel airtime) throws IOException {
        this.linkIndex = link.index();
        this.airtime = airtime;
        previous = link.counters();
        netlink = new RouteNetlink();
        sampler = openSampler(link);
    }

    private static @Nullable FlowSampler openSampler(KernelLink link) {
        try {
            return new FlowSampler(link.index());
        } catch (IOException e) {
            LOG.warning(link.name() + ": cannot sample packets (" + e.getMessage() + "), so this node counts no TCP"
                    + " sessions and cannot tell its own traffic from others'; grant CAP_NET_RAW");
            return null;
        }
    }

    @Override
    public String description() {
        return sampler == null ? "counters" : "counters and packet samples";
    }

    @Override
    public LoadSample sample(long elapsedMs) throws IOException {
        KernelLink.Counters before = previous;
        KernelLink.Counters now = netlink.links().stream()
                .filter(link -> link.index() == linkIndex)
                .map(KernelLink::counters)
                .findFirst()
                .orElse(before);
        previous = now;
        Volume sent =
                new Volume(growth(before.sentFrames(), now.sentFrames()), growth(before.sentBytes(), now.sentBytes()));
        Volume received = new Volume(
                growth(before.receivedFrames(), now.receivedFrames()),
                growth(before.receivedBytes(), now.receivedBytes()));
        Census census = sampler == null ? new Census() : sampler.drain();
        return census.apportion(airtime.estimate(sent, received, elapsedMs), sent, airtime);
    }

    /** A counter that was reset, or is a driver's 32-bit one that wrapped, loses one interval. */
    private static double growth(long before, long now) {
        return (double) Math.max(0, now - before);
    }

    @Override
    public void close() {
        netlink.close();
        if (sampler != null) {
            sampler.close();
        }
    }
}
