package org.pdolsr.core.ondemand;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.ip.Address;

/** Where the parts of on-demand routing put what they send and deliver. */
final class Outlet {
    private final List<LoopMessage> messages = new ArrayList<>();
    private final List<ByteBuffer> packets = new ArrayList<>();
    private final Budget errors = new Budget(128, () -> 10);
    private final Copies copies;
    private final Journal journal;

    Outlet(Copies copies, Journal journal) {
        this.copies = copies;
        this.journal = journal;
    }

    Journal journal() {
        return journal;
    }

    void send(LoopMessage message) {
        messages.add(message);
    }

    /** Hands a packet to the host. */
    void deliver(ByteBuffer packet) {
        packets.add(packet);
    }

    void refuse(ByteBuffer packet, Address destination, long nowMs) {
        journal.count(Counter.ON_DEMAND_PACKETS_DROPPED);
        if (errors.trySpend(nowMs)) {
            IpPackets.unreachable(packet, destination).ifPresent(this::deliver);
        }
    }

    OnDemand.Output drain(long deadlineMs, long nowMs) {
        messages.forEach(message -> copies.sent(message, nowMs));
        long dueMs = Math.min(deadlineMs, copies.poll(nowMs, messages::add));
        OnDemand.Output output = new OnDemand.Output(List.copyOf(messages), List.copyOf(packets), dueMs);
        messages.clear();
        packets.clear();
        return output;
    }
}
