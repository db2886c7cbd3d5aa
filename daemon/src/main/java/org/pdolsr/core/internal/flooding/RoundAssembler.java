package org.pdolsr.core.internal.flooding;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pdolsr.core.internal.message.Decoded;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.ip.Address;

/**
 * Collects the messages that neighbours send from their archives into whole rounds. The parts of a round that spans
 * packets may come from several copies of it, since on a lossy link no single copy may arrive whole.
 */
final class RoundAssembler {
    private static final int MAX_PARTS = 1024;
    private static final long PATIENCE_MS = 10_000;

    private record Key(Address originator, SequenceNumber sequence) {}

    private record Part(Decoded decoded, long arrivedMs) {}

    /** Oldest first. */
    private final Map<Key, Part> parts = new LinkedHashMap<>();

    /** Takes a message, and returns the round that it is the marker of, if all of that is here. */
    List<Decoded> add(Decoded decoded, long nowMs) {
        SequenceNumber sequence = decoded.message().sequence();
        if (!(decoded.body() instanceof Mobility.Round marker)) {
            parts.put(new Key(decoded.originator(), sequence), new Part(decoded, nowMs));
            if (parts.size() > MAX_PARTS) {
                parts.remove(parts.keySet().iterator().next());
            }
            return List.of();
        }
        List<Decoded> round = new ArrayList<>();
        for (int back = marker.messages(); back > 0; back--) {
            Part part = parts.get(new Key(decoded.originator(), new SequenceNumber(sequence.value() - back)));
            if (part == null) {
                return List.of();
            }
            round.add(part.decoded());
        }
        round.forEach(
                each -> parts.remove(new Key(each.originator(), each.message().sequence())));
        round.add(decoded);
        return round;
    }

    void expire(long nowMs) {
        parts.values().removeIf(part -> nowMs - part.arrivedMs() > PATIENCE_MS);
    }
}
