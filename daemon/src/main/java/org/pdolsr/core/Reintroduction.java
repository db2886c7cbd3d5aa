package org.pdolsr.core;

import java.util.List;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.wire.Hna;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.WireTime;

/**
 * Makes olsrd believe us again after a restart, with no stored state. It remembers our message and TC numbers, and
 * would take the new ones for old until dozens of messages had gone by.
 */
final class Reintroduction {
    /**
     * Of three such steps, one is forward from wherever olsrd's duplicate window stands, and so are all after it.
     */
    private static final int STEP = 0x5555;

    /**
     * Each olsrd on the way drops the first TC with unexpected numbers, and gives a link its cost from the second.
     */
    private static final int TC_COPIES = 12;

    private final RouterState state;
    private final Transmitter transmitter;
    private final TopologyAnnouncer rounds;
    private long linkedMs = Long.MAX_VALUE;
    private boolean done;

    Reintroduction(RouterState state, Transmitter transmitter, TopologyAnnouncer rounds) {
        this.state = state;
        this.transmitter = transmitter;
        this.rounds = rounds;
    }

    /** Acts once: when olsrd has shown itself, and our MPRs have had time to learn of their duty. */
    void poll(long nowMs) {
        RouterConfig config = state.self().config();
        if (done
                || !config.mobility().injection()
                || !config.mode().floods()
                || rounds.advertised().isEmpty()) {
            return;
        }
        linkedMs = Math.min(linkedMs, nowMs);
        long settledMs = nowMs - 2 * config.olsr().helloIntervalMs();
        if (nowMs - linkedMs > config.olsr().tcValidityMs()) {
            done = true;
        } else if (linkedMs <= settledMs && state.topology().archive().hasRoundlessSince(settledMs)) {
            done = true;
            for (int steps = 0; steps < 3; steps++) {
                transmitter.skipNumbers(STEP, nowMs);
                Message empty =
                        transmitter.originate(new Hna(List.of()), WireTime.SHORTEST.durationMs(), Message.MAX_TTL);
                transmitter.sendEverywhere(List.of(empty), nowMs);
            }
            rounds.repeatTc(TC_COPIES, nowMs);
        }
    }
}
