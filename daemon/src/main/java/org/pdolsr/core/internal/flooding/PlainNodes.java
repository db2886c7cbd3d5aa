package org.pdolsr.core.internal.flooding;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.message.Decoded;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;

/**
 * Finds the <i>plain nodes</i>: those that speak OLSR without pdolsr's extensions, as olsrd does. They are recognised
 * by sending TCs but no round marker. They cannot ask for what they missed, so they depend on periodic repetition.
 *
 * <p>One marker identifies its sender as pdolsr until that daemon restarts. If each TC needed a marker of its own,
 * every lost marker would make some node start repeating, and in a large, lossy mesh the nodes would keep each other
 * repeating.
 */
public final class PlainNodes {
    /**
     * A plain node that is unreachable still counts for this long after it was last heard, so that a flapping one does
     * not switch repetition on and off throughout the mesh.
     */
    private static final long LINGER_MS = 40_000;

    /** A TC whose sequence number and ANSN are this close to the last ones comes from the same run of a daemon. */
    private static final int NEARBY_MESSAGES = 8192;

    private static final int NEARBY_ANSNS = 512;
    private static final int ANSNS_ACROSS_A_JUMP = 16;
    private static final long SWEEP_INTERVAL_MS = 10_000;

    /** What one program has sent from an address since it started. */
    private static final class Run {
        SequenceNumber sequence;

        @Nullable
        SequenceNumber ansn;

        long heardMs;
        long expiresMs = Long.MIN_VALUE;
        long markedUntilMs = Long.MIN_VALUE;
        boolean repeats;

        /** The TCs that have come since the last marker. */
        int bareTcs;

        int hops = Integer.MAX_VALUE;

        Run(SequenceNumber sequence) {
            this.sequence = sequence;
        }

        boolean continuesWith(Message message, Tc tc) {
            int step = Math.abs(message.sequence().minus(sequence));
            if (ansn == null) {
                return step < NEARBY_MESSAGES;
            }
            // A node that finds olsrd about skips nearly half of the message numbers, once.
            int ansns = Math.abs(tc.ansn().minus(ansn));
            return step < NEARBY_MESSAGES
                    ? ansns < NEARBY_ANSNS
                    : step > Short.MAX_VALUE - NEARBY_MESSAGES && ansns < ANSNS_ACROSS_A_JUMP;
        }
    }

    private final Map<Address, Run> runs = new HashMap<>();
    private final Map<Address, Run> plain = new HashMap<>();
    private final Set<Address> newcomers = new HashSet<>();
    private final int limit;
    private long sweepDueMs = Long.MIN_VALUE;

    public PlainNodes(int limit) {
        this.limit = limit;
    }

    /** Takes a flooded message, in the order in which its originator sent it. */
    void heard(Decoded decoded, long nowMs) {
        Address node = decoded.originator();
        Message message = decoded.message();
        Run run = runs.get(node);
        if (run == null && runs.size() >= limit) {
            return;
        }
        if (decoded.body() instanceof Tc tc) {
            run = run != null && run.continuesWith(message, tc) ? run : new Run(message.sequence());
            run.ansn = tc.ansn();
            run.bareTcs++;
            if (nowMs >= run.markedUntilMs && plain.put(node, run) != run) {
                newcomers.add(node);
            }
            run.hops = Math.min(run.hops, message.hopCount() + 1);
        } else if (decoded.body() instanceof Mobility.Round marker) {
            run = run != null ? run : new Run(message.sequence());
            // The mark has a time limit only because an olsrd might take over the address, with sequence numbers that
            // happen to continue this run's.
            run.markedUntilMs = nowMs + WireTime.LONGEST.durationMs();
            run.repeats = marker.isOpen();
            run.bareTcs = 0;
            plain.remove(node);
            newcomers.remove(node);
        } else {
            return;
        }
        run.sequence = message.sequence();
        run.heardMs = nowMs;
        run.expiresMs = Math.max(run.expiresMs, nowMs + message.vtime().durationMs());
        runs.put(node, run);
    }

    public void expire(long nowMs) {
        if (nowMs >= sweepDueMs) {
            sweepDueMs = nowMs + SWEEP_INTERVAL_MS;
            runs.values().removeIf(run -> nowMs >= run.expiresMs);
            plain.keySet().retainAll(runs.keySet());
            newcomers.retainAll(runs.keySet());
        }
    }

    /** Whether any plain node is among the reachable nodes, or was heard lately. */
    public boolean areAbout(Set<Address> reachable, long nowMs) {
        for (Map.Entry<Address, Run> node : plain.entrySet()) {
            if (reachable.contains(node.getKey()) || nowMs - node.getValue().heardMs < LINGER_MS) {
                return true;
            }
        }
        return false;
    }

    /** Whether a plain node has appeared or restarted since the last call. */
    boolean takeNewcomer() {
        boolean any = !newcomers.isEmpty();
        newcomers.clear();
        return any;
    }

    /**
     * Whether a node's latest TC had a marker, or it has said that they have none. This also notices an olsrd whose
     * numbers happen to continue those of the pdolsr that it replaces.
     */
    boolean isMarked(Address node, long nowMs) {
        Run run = runs.get(node);
        return run != null && nowMs < run.markedUntilMs && (run.repeats || run.bareTcs == 0);
    }

    /** The distance in hops to the farthest plain node, by the shortest path over which its TCs have come. */
    public int farthestHops() {
        return plain.values().stream().mapToInt(run -> run.hops).max().orElse(0);
    }
}
