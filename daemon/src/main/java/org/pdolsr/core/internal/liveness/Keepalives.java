package org.pdolsr.core.internal.liveness;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Liveness;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.ip.Address;

/**
 * Sends the <i>beats</i>: keepalives in the manner of BFD, several times a second, between the two ends of a link that
 * carries traffic, and all the time on a moving interface. Each beat <i>promises</i> another packet within a stated
 * interval.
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

    /** On a moving interface, where every node beats. The second applies while none of its links carries traffic. */
    private static final long MOVING_INTERVAL_MS = 250;

    private static final long MOVING_IDLE_INTERVAL_MS = 500;

    /** A promise of a second or more would announce a graceful restart. */
    private static final long LONGEST_INTERVAL_MS = 900;

    /** On a moving interface other broadcasts stand in for a beat that would say the same, for up to this long. */
    private static final long REPEAT_MS = 1000;

    /** The last beat on an interface, and when the next is due. */
    private record Pulse(Mobility.Beat beat, long calmIntervalMs, long sentMs, long dueMs) {}

    private final Map<String, Pulse> pulses = new HashMap<>();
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
        Pulse pulse = pulses.get(interfaceName);
        return pulse == null ? 0 : intervalMs(pulse.calmIntervalMs(), interfaceName);
    }

    private int intervalMs(long calmIntervalMs, String interfaceName) {
        return (int) Math.min(LONGEST_INTERVAL_MS, slowed(calmIntervalMs, interfaceName));
    }

    /** Tells all neighbours that our next packet may take this long, as it does across a graceful restart. */
    public void promise(long intervalMs, long nowMs) {
        transmitter.sendEverywhere(
                List.of(transmitter.originate(new Mobility.Beat((int) intervalMs, List.of()), intervalMs, 1)), nowMs);
    }

    void stop() {
        pulses.clear();
    }

    /** Sends the beats that are due, and returns when the next is. */
    long poll(long nowMs) {
        pulses.keySet().removeIf(name -> self.find(name) == null);
        long dueMs = Long.MAX_VALUE;
        for (LocalInterface local : self.interfaces()) {
            dueMs = Math.min(dueMs, beat(local.name(), nowMs));
        }
        return dueMs;
    }

    /** One broadcast serves all links on the interface. */
    private long beat(String interfaceName, long nowMs) {
        List<Address> watched = new ArrayList<>();
        boolean asked = false;
        for (Link link : neighborhood.linksOn(interfaceName)) {
            if (link.isSymmetric()) {
                Liveness liveness = link.liveness();
                asked |= liveness.isAsked(nowMs);
                if (liveness.isUsed(nowMs) && liveness.speaks(nowMs) && watched.size() < Mobility.Beat.MAX_WATCHED) {
                    watched.add(link.id().remote());
                }
            }
        }
        boolean inUse = asked || !watched.isEmpty();
        boolean moving = self.isMoving(interfaceName);
        // When beats are no longer wanted, a last one with an interval of 0 cancels the promise.
        long calmMs = moving ? (inUse ? MOVING_INTERVAL_MS : MOVING_IDLE_INTERVAL_MS) : inUse ? BEAT_INTERVAL_MS : 0;
        Pulse last = pulses.get(interfaceName);
        long dueMs = last != null ? last.dueMs() : calmMs > 0 ? nowMs : Long.MAX_VALUE;
        if (moving
                && last != null
                && last.calmIntervalMs() == calmMs
                && last.beat().watched().equals(watched)) {
            long coveredMs = transmitter.broadcastMs(interfaceName) + last.dueMs() - last.sentMs();
            dueMs = Math.max(dueMs, Math.min(coveredMs, last.sentMs() + REPEAT_MS));
        }
        if (nowMs < dueMs) {
            return dueMs;
        }

        int intervalMs = intervalMs(calmMs, interfaceName);
        Mobility.Beat beat = new Mobility.Beat(intervalMs, watched);
        transmitter.send(interfaceName, List.of(transmitter.originate(beat, INTEREST_MS, 1)), nowMs);
        if (intervalMs == 0) {
            pulses.remove(interfaceName);
            return Long.MAX_VALUE;
        }
        long nextMs = nowMs + intervalMs - random.nextLong(intervalMs / 8);
        pulses.put(interfaceName, new Pulse(beat, calmMs, nowMs, nextMs));
        return nextMs;
    }
}
