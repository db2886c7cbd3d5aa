package org.pdolsr.core.neighborhood;

import org.jspecify.annotations.Nullable;
import org.pdolsr.core.wire.SequenceNumber;

/**
 * Measures the share of a neighbour's packets that arrive, from gaps in its packet sequence numbers.
 *
 * <p>olsrd's etx_ff counts over 32 seconds, which is too few packets to be steady and too many to be quick. This keeps
 * two tallies. The long one gives the estimate. The short one replaces it when they differ by more than chance and
 * collisions explain. Only the receiver's result goes on the air, so the two methods mix freely.
 */
final class DeliveryEstimator {
    private static final double LONG_PACKETS = 200;
    private static final double SHORT_PACKETS = 12;

    /** Until this many packets have been counted, a link is charged a loss that it may not have had. */
    private static final double PROBATION_PACKETS = 8;

    /** The log-likelihood ratio at which the short tally is believed. */
    private static final double CHANGE_THRESHOLD = 6;

    /** No link is thought so good that one or two losses would be a surprise. */
    private static final double BEST_EXPECTED = 0.97;

    /** A run of losses that is less likely than this is an outage. */
    private static final double UNLIKELY = 0.01;

    /** Packets in quick succession meet the same fade, so only so many count for each HELLO interval. */
    private static final double PACKETS_PER_INTERVAL = 4;

    /** With the most collisions, which is a half, a packet counts for about a tenth. */
    private static final double BUSY_DISCOUNT = 20;

    /** So a faint link that turns good is usable after four packets, however long it was out of reach. */
    private static final int MAX_COUNTED_RUN = 32;

    /** A longer step in the sequence numbers means that the neighbour restarted, not that packets were lost. */
    private static final int MAX_GAP = 256;

    /** Counts packets, forgetting the older ones exponentially. */
    private static final class Tally {
        final double memory;
        double packets;
        double lost;
        double lossWeight;

        Tally(double memory) {
            this.memory = memory;
        }

        /** Adds losses, and the one arrival that revealed them. */
        void add(int losses, double weight) {
            lossWeight = losses > 0 ? weight : lossWeight;
            for (int left = losses; left >= 0; left--) {
                double kept = Math.min(1, (memory - weight) / Math.max(1, packets));
                packets = packets * kept + weight;
                lost = lost * kept + (left > 0 ? weight : 0);
            }
        }

        void retractLoss() {
            lost = Math.max(0, lost - lossWeight);
        }

        double delivery() {
            return packets == 0 ? 0 : 1 - lost / packets;
        }
    }

    private final Tally lasting = new Tally(LONG_PACKETS);
    private final Tally recent = new Tally(SHORT_PACKETS);

    /** The share of the recent packets that may have been lost to collisions. */
    private double collisions;

    private double creditPackets = PROBATION_PACKETS;

    /** Bit n is set if the packet n before the latest was counted as lost. */
    private long missing;

    private @Nullable SequenceNumber latest;

    /**
     * Counts a packet.
     *
     * @param intervals the time since the last one, in the neighbour's HELLO intervals
     * @param collisionShare the share of packets that the traffic around this node may now be destroying
     * @param wasDown whether the link has been found dead since the last one
     */
    void packetArrived(SequenceNumber sequence, double intervals, double collisionShare, boolean wasDown) {
        int gap = latest == null ? 1 : sequence.minus(latest);
        if (gap < 0 && -gap < Long.SIZE && (missing >>> -gap & 1) == 1) {
            // Overtaken on the way, and so not lost after all.
            missing &= ~(1L << -gap);
            lasting.retractLoss();
            recent.retractLoss();
        } else if (gap != 0) {
            int lost = lostBefore(sequence);
            missing = lost + 1 < Long.SIZE ? missing << (lost + 1) | ((1L << lost) - 1) << 1 : ~1L;
            latest = sequence;
            // An outage says nothing of how well the link delivers while it works.
            boolean outage = wasDown && isSettled() && lasting.delivery() > 0.5 && lost > plausibleRun();
            count(outage ? 0 : Math.min(lost, MAX_COUNTED_RUN), intervals, collisionShare);
        }
    }

    private void count(int lost, double intervals, double collisionShare) {
        creditPackets = Math.min(PROBATION_PACKETS, creditPackets) + intervals * PACKETS_PER_INTERVAL;
        double weight = Math.min(1, creditPackets / (lost + 1));
        creditPackets -= weight * (lost + 1);
        collisions = Math.max(collisionShare, collisions * (1 - weight / SHORT_PACKETS));

        double before = lasting.delivery();
        boolean settled = isSettled();
        recent.add(lost, weight);
        // On a busy channel a packet says more of the traffic than of the link. It still counts for a little, since
        // collisions that never end are part of what the link costs.
        lasting.add(lost, settled ? weight / (1 + BUSY_DISCOUNT * collisions) : weight);
        if (missing == 0) {
            // The last 64 packets have all arrived, so the link is mended, and should soon count as perfect again.
            lasting.lost *= 1 - weight / SHORT_PACKETS;
        }

        double now = recent.delivery();
        double expected = now < before ? Math.max(now, before * (1 - collisions)) : before;
        if (settled && surprise(now, expected) > CHANGE_THRESHOLD) {
            lasting.packets = recent.packets;
            lasting.lost = recent.packets * (1 - (now < before ? now / (1 - collisions) : now));
        }
    }

    /** The log-likelihood ratio of the short tally, which spans about twice its memory. */
    private double surprise(double seen, double expected) {
        double p = Math.max(1 - BEST_EXPECTED, Math.min(BEST_EXPECTED, expected));
        double q = Math.max(1e-6, Math.min(BEST_EXPECTED, seen));
        return 2 * recent.packets * (q * Math.log(q / p) + (1 - q) * Math.log((1 - q) / (1 - p)));
    }

    /** Whether enough packets have been counted for the estimate to mean something. */
    boolean isSettled() {
        return lasting.packets >= PROBATION_PACKETS;
    }

    /**
     * The share to rely on, from 0 to 1. Gaps show only when a packet arrives, so the caller says how many are overdue.
     */
    double delivery(int overduePackets) {
        double imagined = isSettled() ? 0 : 1 - lasting.packets / PROBATION_PACKETS + overduePackets;
        return lasting.packets == 0 ? 0 : (lasting.packets - lasting.lost) / (lasting.packets + imagined);
    }

    /** The standard error of the estimate. */
    double error() {
        double delivery = lasting.delivery();
        return Math.sqrt(delivery * (1 - delivery) / Math.max(1, lasting.packets));
    }

    /** The most packets in a row that the link loses in the ordinary way. It is at least 1. */
    int plausibleRun() {
        double delivery = Math.max(UNLIKELY, Math.min(BEST_EXPECTED, lasting.delivery()));
        return (int) (Math.log(UNLIKELY) / Math.log1p(-delivery));
    }

    /** How many packets {@code sequence} says were lost just before it. */
    int lostBefore(SequenceNumber sequence) {
        int gap = latest == null ? 1 : sequence.minus(latest);
        return gap > 1 && gap <= MAX_GAP ? gap - 1 : 0;
    }
}
