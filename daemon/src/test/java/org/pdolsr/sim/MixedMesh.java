package org.pdolsr.sim;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.ip.Address;

/** Measurements of a simulation in which pdolsr and the model of olsrd run side by side. */
public final class MixedMesh {
    private static final int FRAME_OVERHEAD_BYTES = 14 + 20 + 8;
    private static final long STEP_MS = 250;

    /** In one step. A storm can grow so fast that the simulation would never see the end of it. */
    private static final long STORM_BYTES_PER_NODE = 20_000;

    public final Simulation sim;

    /** The bytes that the whole mesh had sent at each step, in whole Ethernet frames. */
    private final List<Long> totals = new ArrayList<>();

    private long sentBytes;

    public MixedMesh(Simulation sim) {
        this.sim = sim;
        long stormBytes = STORM_BYTES_PER_NODE * sim.hosts().size();
        sim.tap = sent -> {
            sentBytes += FRAME_OVERHEAD_BYTES + sent.bytes().length;
            if (sentBytes - totals.get(totals.size() - 1) > stormBytes) {
                throw new AssertionError("a broadcast storm: over " + stormBytes + " bytes in " + STEP_MS + " ms");
            }
        };
        sim.every(STEP_MS, () -> totals.add(sentBytes));
    }

    /** Starts the model on so many of these nodes, picked at random, and pdolsr on the rest, with olsrd's timers. */
    public static MixedMesh of(Simulation sim, List<String> hosts, int olsrds, long tcIntervalMs) {
        List<String> shuffled = new ArrayList<>(hosts);
        Collections.shuffle(shuffled, sim.random);
        RouterConfig config = Configs.router("olsr.tc-interval=" + tcIntervalMs / 1000.0, "olsr.tc-validity=300");
        shuffled.subList(0, olsrds).forEach(host -> sim.startOlsrd(host, tcIntervalMs));
        shuffled.subList(olsrds, shuffled.size()).forEach(host -> sim.start(host, config));
        // Nodes that measure their load also send it.
        new SimTraffic(sim, false);
        return new MixedMesh(sim);
    }

    /** Runs for a time, and gives the mesh's mean rate. */
    public double bytesPerS(long spanMs) {
        long before = sentBytes;
        sim.run(spanMs);
        return 1000.0 * (sentBytes - before) / spanMs;
    }

    /** The mesh's rate in its busiest window of this length since a time. */
    public double peakBytesPerS(long sinceMs, long windowMs) {
        int steps = (int) (windowMs / STEP_MS);
        long most = 0;
        for (int end = totals.size() - (int) ((sim.nowMs() - sinceMs) / STEP_MS); end < totals.size(); end++) {
            most = Math.max(most, totals.get(end) - totals.get(end - steps));
        }
        return 1000.0 * most / windowMs;
    }

    /** Runs until a condition holds, or for at most {@code limitMs}, and says how long it ran. */
    public long runUntil(BooleanSupplier condition, long limitMs) {
        long startMs = sim.nowMs();
        while (!condition.getAsBoolean() && sim.nowMs() - startMs < limitMs) {
            sim.run(STEP_MS);
        }
        return sim.nowMs() - startMs;
    }

    /** For each node that a running node has a route to, the main address of the next hop. */
    private Map<Address, Address> nextHops(String host) {
        if (sim.olsrd(host) != null) {
            return sim.olsrd(host).nextHops();
        }
        Map<Address, Address> nextHops = new HashMap<>();
        sim.node(host).routes.forEach((prefix, next) -> {
            String name = sim.nameOf(next.plain().remote());
            nextHops.put(prefix.network(), sim.address(name.replaceFirst("/.*", "")));
        });
        return nextHops;
    }

    private List<String> running() {
        return sim.hosts().stream()
                .filter(host -> sim.node(host) != null || sim.olsrd(host) != null)
                .toList();
    }

    /** The running nodes that this one has no route to. */
    public List<String> unknownTo(String host) {
        Set<Address> known = nextHops(host).keySet();
        return running().stream()
                .filter(other -> !other.equals(host) && !known.contains(sim.address(other)))
                .toList();
    }

    /** The pairs of running nodes between which a packet would be lost, or would loop. */
    public List<String> unroutedPairs() {
        Map<Address, Map<Address, Address>> tables = new HashMap<>();
        running().forEach(host -> tables.put(sim.address(host), nextHops(host)));
        List<String> unrouted = new ArrayList<>();
        for (Address from : tables.keySet()) {
            for (Address to : tables.keySet()) {
                Address at = from;
                for (int hops = 0; hops < tables.size() && tables.containsKey(at) && !to.equals(at); hops++) {
                    at = tables.get(at).get(to);
                }
                if (!to.equals(at)) {
                    unrouted.add(sim.nameOf(from) + " to " + sim.nameOf(to));
                }
            }
        }
        return unrouted;
    }
}
