package org.pdolsr.core.internal.link;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.ip.Address;

/** Packs the messages for one interface into packets, and numbers those without gaps: neighbours count gaps as loss. */
final class Outbox {
    /**
     * The first packet sequence number. In the ETX dialects a neighbour takes a forward step of up to 256 for packet
     * loss, and any other step for a restart. olsrd measures the first step on a new link from zero. So every run
     * starts at 257, and in those dialects skips 1 to 256 when it wraps. Neither a new link nor a restart then ever
     * looks like loss.
     */
    private static final SequenceNumber FIRST = new SequenceNumber(257);

    private final List<Message> waiting = new ArrayList<>();
    private final List<ReadyPacket> ready = new ArrayList<>();
    private final LocalInterface local;
    private final boolean etx;
    private SequenceNumber sequence = FIRST;
    private int waitingBytes = Packet.HEADER_BYTES;
    private long dueMs = Long.MAX_VALUE;
    private long broadcastMs = Long.MIN_VALUE / 2;

    Outbox(LocalInterface local, boolean etx) {
        this.local = local;
        this.etx = etx;
    }

    LocalInterface local() {
        return local;
    }

    long broadcastMs() {
        return broadcastMs;
    }

    long dueMs() {
        return dueMs;
    }

    /**
     * Queues messages that must share a packet, to leave by {@code latestMs}. A relayed message that is too long for
     * this interface leaves alone, for IP to fragment: only its originator could split it.
     */
    void add(List<Message> together, long latestMs) {
        int bytes = bytesOf(together);
        if (waitingBytes + bytes > local.maxPacketBytes()) {
            sealBefore(together, bytes, latestMs);
        }
        waiting.addAll(together);
        waitingBytes += bytes;
        dueMs = Math.min(dueMs, latestMs);
    }

    /** Takes back a waiting message, for which a copy with more TTL left has come. */
    void dropCopiesOf(Message message) {
        waiting.removeIf(each ->
                each.sequence().equals(message.sequence()) && each.originator().equals(message.originator()));
        waitingBytes = Packet.HEADER_BYTES + bytesOf(waiting);
    }

    /**
     * Ends a packet that has no room for the next messages. The start of their round moves on with them if that fits,
     * since a TC that arrived without its marker would look like olsrd's.
     */
    private void sealBefore(List<Message> next, int nextBytes, long latestMs) {
        int start = waiting.size();
        while (start > 0 && isSameFlood(waiting.get(start - 1), next.get(0))) {
            start--;
        }
        List<Message> tail = waiting.subList(start, waiting.size());
        List<Message> moved = List.of();
        long movedDueMs = Math.min(dueMs, latestMs);
        if (Packet.HEADER_BYTES + bytesOf(tail) + nextBytes <= local.maxPacketBytes()) {
            moved = List.copyOf(tail);
            tail.clear();
        }
        seal();
        if (!moved.isEmpty()) {
            add(moved, movedDueMs);
        }
    }

    private static boolean isSameFlood(Message one, Message other) {
        return one.originator().equals(other.originator()) && one.ttl() == other.ttl();
    }

    private static int bytesOf(List<Message> messages) {
        int bytes = 0;
        for (Message message : messages) {
            bytes += message.sizeBytes();
        }
        return bytes;
    }

    /**
     * Divides messages into groups that each start with {@code head}, and fit a packet with some bytes to spare. There
     * is at least one group.
     */
    List<List<Message>> pack(List<Message> head, List<Message> rest, int spareBytes) {
        List<List<Message>> groups = new ArrayList<>();
        int next = 0;
        do {
            List<Message> group = new ArrayList<>(head);
            int roomBytes = local.maxPacketBytes() - Packet.HEADER_BYTES - spareBytes - bytesOf(head);
            while (next < rest.size()
                    && (group.size() == head.size() || rest.get(next).sizeBytes() <= roomBytes)) {
                roomBytes -= rest.get(next).sizeBytes();
                group.add(rest.get(next++));
            }
            groups.add(group);
        } while (next < rest.size());
        return groups;
    }

    /**
     * Makes packets for one neighbour, each starting with {@code head}. They use up no packet sequence number, since
     * the other neighbours would see the gap as loss.
     */
    void addUnicast(Address neighbor, Message head, List<Message> rest) {
        for (List<Message> messages : pack(List.of(head), rest, 0)) {
            ready.add(
                    new ReadyPacket(local.name(), neighbor, ByteBuffer.wrap(new Packet(sequence, messages).encode())));
        }
    }

    /** Takes the packets that are full or due. */
    void drainInto(List<ReadyPacket> packets, long nowMs) {
        if (nowMs >= dueMs) {
            broadcastMs = waiting.isEmpty() ? broadcastMs : nowMs;
            seal();
        }
        if (!ready.isEmpty()) {
            packets.addAll(ready);
            ready.clear();
        }
    }

    private void seal() {
        if (!waiting.isEmpty()) {
            ready.add(new ReadyPacket(local.name(), null, ByteBuffer.wrap(new Packet(sequence, waiting).encode())));
            sequence = etx && sequence.value() == 0 ? FIRST : sequence.next();
        }
        waiting.clear();
        waitingBytes = Packet.HEADER_BYTES;
        dueMs = Long.MAX_VALUE;
    }
}
