package org.pdolsr.sim;

import java.util.Random;
import org.pdolsr.config.ConfigException;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.ondemand.LoopMessage;

/** A ring of one-way links that lose and delay frames. Node 0 sends 20 packets a second to the node half way round. */
public final class LossyRing {
    private static final long PACKET_INTERVAL_MS = 50;

    public final LoopSimulation sim;
    private final int nodes;
    private final double loss;
    private int packets;
    private int controlMessages;

    public LossyRing(int nodes, double loss, long hopMs, long seed) throws ConfigException {
        this.nodes = nodes;
        this.loss = loss;
        Random random = new Random(seed);
        sim = new LoopSimulation(nodes, (from, to) -> to == (from + 1) % nodes && random.nextDouble() >= loss, seed);
        sim.hopMs = hopMs;
        sim.tap = message -> controlMessages +=
                message instanceof LoopMessage.Routed routed && routed.kind() == LoopMessage.Kind.DATA ? 0 : 1;
    }

    /** Sends for so long from the first search on, and waits for the packets that are still on their way. */
    public LossyRing stream(long durationMs) {
        while (packets < durationMs / PACKET_INTERVAL_MS) {
            sim.send(0, nodes / 2, packets++);
            sim.run(PACKET_INTERVAL_MS);
        }
        sim.run(nodes / 2 * sim.hopMs);
        return this;
    }

    public double deliveredPercent() {
        return 100.0 * sim.arrivals.size() / packets;
    }

    /** What would arrive if every packet set out. */
    public double allowedPercent() {
        return 100 * Math.pow(1 - loss, nodes >> 1);
    }

    /** All are false, since no link ever fails. */
    public long breaks() {
        return sim.events.stream()
                .filter(event -> event.what() instanceof Event.LoopBroke)
                .count();
    }

    public double controlMessagesPerNodeS() {
        return 1000.0 * controlMessages / nodes / sim.nowMs();
    }
}
