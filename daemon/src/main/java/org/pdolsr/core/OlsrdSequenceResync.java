package org.pdolsr.core;

import java.util.List;
import java.util.function.IntSupplier;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.wire.Hna;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.WireTime;

/**
 * Makes olsrd relay for us again after a restart, with no stored state.
 *
 * <p>olsrd keeps the highest message number of each originator. It relays any number that is up to half the circle
 * ahead of that, and refuses the rest until 17 have come in a row, at each hop in turn. Our first numbers are random,
 * so half of the time they are behind the last run's. We therefore flood a few empty <i>primers</i>, and then jump by
 * nearly half the circle. Where the primers were ahead they have moved the window, and the jump is ahead of them. Where
 * they were behind, the jump is ahead of the last run.
 *
 * <p>The danger is that "ahead" is no order. Three numbers can each be ahead of another, and olsrd nodes relay such
 * messages to each other, in growing numbers, until their TTL runs out. So there is only one jump, of less than half
 * the circle, and our own numbers form no such ring. A straggler of the last run could still close one. Whatever we
 * send before the jump therefore has a TTL that is just enough for the mesh, and that ends a ring before it grows.
 */
final class OlsrdSequenceResync {
    private static final int HALF_CIRCLE = 0x8000;

    /** olsrd takes a much longer step in a TC's number for a restart. */
    private static final int MAX_SHORTFALL = 4096;

    /** Where a TC's number is a little behind, olsrd ignores it if its ANSN is less than this behind too. */
    private static final int OLD_ANSNS = 256;

    /** They are spread over more than one of olsrd's packets, against loss. */
    private static final int PRIMERS = 4;

    private static final long PRIMER_GAP_MS = 1000;

    /** olsrd holds a message until its next HELLO, which by default takes this long on average. */
    private static final long HOP_DELAY_MS = 1000;

    /** The TCs that follow the jump must fit olsrd's window together, or late copies of them would reset it. */
    private static final int MAX_DEPTH_HOPS = 22;

    /** olsrd forgets a node's message numbers after two minutes, and its links after five. */
    private static final long OLSRD_MEMORY_MS = 300_000;

    private enum Phase {
        WAITING,
        PRIMING,
        SETTLING,
        DONE
    }

    private final RouterState state;
    private final Transmitter transmitter;
    private final TopologyAnnouncer rounds;
    private final IntSupplier depthHops;
    private final long startedMs;
    private Phase phase = Phase.WAITING;
    private int primersLeft = PRIMERS;
    private long dueMs = Long.MIN_VALUE;
    private long primersGoneMs;

    /** By how much the jump falls short of half the circle. */
    private int shortfall;

    /** {@code depthHops} is how far a flood has to go, as far as is known. */
    OlsrdSequenceResync(
            RouterState state, Transmitter transmitter, TopologyAnnouncer rounds, IntSupplier depthHops, long nowMs) {
        this.state = state;
        this.transmitter = transmitter;
        this.rounds = rounds;
        this.depthHops = depthHops;
        startedMs = nowMs;
    }

    void poll(boolean besideOlsrd, long nowMs) {
        if (phase == Phase.WAITING && nowMs - startedMs > OLSRD_MEMORY_MS) {
            phase = Phase.DONE;
        } else if (phase == Phase.WAITING
                && besideOlsrd
                && state.self().config().mobility().injection()) {
            phase = Phase.PRIMING;
        }
        if (phase == Phase.PRIMING) {
            prime(nowMs);
        } else if (phase == Phase.SETTLING && nowMs >= dueMs) {
            settle(nowMs);
        }
    }

    private int depth() {
        return Math.min(MAX_DEPTH_HOPS, depthHops.getAsInt());
    }

    private void prime(long nowMs) {
        int ttl = 2 * depth() + 2;
        transmitter.limitTtl(ttl);
        // Only an MPR relays, and without a usable link there is none.
        if (nowMs < dueMs || state.neighborhood().bestLinks().isEmpty()) {
            return;
        }
        if (primersLeft > 0) {
            primersLeft--;
            dueMs = nowMs + PRIMER_GAP_MS;
            Message primer = transmitter.originate(new Hna(List.of()), WireTime.SHORTEST.durationMs(), ttl);
            transmitter.sendEverywhere(List.of(primer), nowMs);
        } else if (rounds.hasAnnounced()) {
            jump((depth() + 1) * HOP_DELAY_MS, nowMs);
        }
    }

    /** The numbers on either side of the jump must stay within half the circle for as long as both travel. */
    private void jump(long travelMs, long nowMs) {
        long sent = state.journal().counts().getOrDefault(Counter.MESSAGES_ORIGINATED, 0L);
        shortfall = (int) Math.min(MAX_SHORTFALL, Transmitter.OLSRD_WINDOW + sent * travelMs / (nowMs - startedMs));
        phase = Phase.SETTLING;
        primersGoneMs = nowMs + travelMs;
        dueMs = nowMs + 2 * HOP_DELAY_MS;
        transmitter.limitTtl(Message.MAX_TTL);
        transmitter.skipNumbers(HALF_CIRCLE - shortfall, nowMs);
        // Each olsrd on the way drops the first TC with unexpected numbers.
        rounds.repeatTc(depth(), nowMs);
        rounds.repeatRound(nowMs);
    }

    private void settle(long nowMs) {
        if (nowMs < primersGoneMs) {
            // The TCs after the jump shared a packet. Where that was lost, these do their work.
            rounds.repeatTc(Repeater.TCS_TO_LEARN, nowMs);
            dueMs = nowMs + 2 * HOP_DELAY_MS;
        } else {
            // Once in some hundred starts, the last run's numbers lie in the part that the jump left out.
            phase = Phase.DONE;
            transmitter.skipNumbers(shortfall, nowMs);
            rounds.skipAnsns(OLD_ANSNS);
            rounds.repeatTc(depth() + 1, nowMs);
        }
    }
}
