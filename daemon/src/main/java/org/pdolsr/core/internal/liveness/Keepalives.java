package org.pdolsr.core.internal.liveness;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.ip.Address;

/**
 * Sends the <i>beats</i>: keepalives in the manner of BFD, several times a second, between the two ends of a link that
 * carries traffic. Each beat <i>promises</i> another packet within a stated interval.
 */
public final class Keepalives {
    /**
     * How long a link counts as in use after a load sample showed traffic on it, and how long we send beats after a
     * neighbour asked for them.
     */
    static final long INTEREST_MS = 2500;

    private static final long BEAT_INTERVAL_MS = 150;

    /** On a saturated channel, beats and probes are this many times as far apart, and given as much more time. */
    private static final double CONGESTED_FACTOR = 6;

    private final Map<String, Long> beatsDueMs = new HashMap<>();
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final LoadTable loads;
    private final Transmitter transmitter;
    private final RandomGenerator random;

    public Keepalives(
            LocalNode self,
            Neighborhood neighborhood,
            LoadTable loads,
            Transmitter transmitter,
            RandomGenerator random) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.loads = loads;
        this.transmitter = transmitter;
        this.random = random;
    }

    /** A time that is right for a calm channel, stretched for the load on this one. */
    long slowed(long durationMs, String interfaceName) {
        return Math.round(durationMs * (1 + (CONGESTED_FACTOR - 1) * loads.congestion(interfaceName)));
    }

    /** What we now promise on an interface, or 0. */
    int promiseMs(String interfaceName) {
        return beatsDueMs.containsKey(interfaceName) ? (int) slowed(BEAT_INTERVAL_MS, interfaceName) : 0;
    }

    /** Tells all neighbours that our next packet may take this long, as it does across a graceful restart. */
    public void promise(long intervalMs, long nowMs) {
        transmitter.sendEverywhere(
                List.of(transmitter.originate(new Mobility.Beat((int) intervalMs, List.of()), intervalMs, 1)), nowMs);
    }

    void stop() {
        beatsDueMs.clear();
    }

    /** Sends the beats that are due, and returns when the next is. */
    long poll(long nowMs) {
        beatsDueMs.keySet().removeIf(name -> self.find(name) == null);
        long dueMs = Long.MAX_VALUE;
        for (LocalInterface local : self.interfaces()) {
            dueMs = Math.min(dueMs, beat(local.name(), nowMs));
        }
        return dueMs;
    }

    /** One broadcast serves all links on the interface. */
    private long beat(String interfaceName, long nowMs) {
        List<Link> links = neighborhood.links().stream()
                .filter(link -> link.isSymmetric() && link.id().interfaceName().equals(interfaceName))
                .toList();
        List<Address> watched = links.stream()
                .filter(link -> link.liveness().isUsed(nowMs) && link.liveness().speaks(nowMs))
                .map(link -> link.id().remote())
                .limit(Mobility.Beat.MAX_WATCHED)
                .toList();
        boolean wanted = !watched.isEmpty()
                || links.stream().anyMatch(link -> link.liveness().isAsked(nowMs));
        long nextMs = beatsDueMs.getOrDefault(interfaceName, wanted ? nowMs : Long.MAX_VALUE);
        if (nowMs < nextMs) {
            return nextMs;
        }
        // When beats are no longer wanted, a last one with an interval of 0 cancels the promise.
        long intervalMs = wanted ? slowed(BEAT_INTERVAL_MS, interfaceName) : 0;
        transmitter.send(
                interfaceName,
                List.of(transmitter.originate(new Mobility.Beat((int) intervalMs, watched), INTEREST_MS, 1)),
                nowMs);
        if (!wanted) {
            beatsDueMs.remove(interfaceName);
            return Long.MAX_VALUE;
        }
        nextMs = nowMs + intervalMs - random.nextLong(intervalMs / 8);
        beatsDueMs.put(interfaceName, nextMs);
        return nextMs;
    }
}
