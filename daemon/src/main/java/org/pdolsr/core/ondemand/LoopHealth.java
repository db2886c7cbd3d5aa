package org.pdolsr.core.ondemand;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * What the keepalives of a source say about its loop: how long a round trip takes, whether the loop loses messages, and
 * whether it has broken.
 *
 * <p>A keepalive is <i>missed</i> when it is overdue and no later one has returned. One miss has the following
 * keepalives {@linkplain Copies repeated}. A break is then a run of misses that loss is unlikely to explain.
 */
final class LoopHealth {
    private static final int LEAST_MISSES = 3;
    private static final int MOST_MISSES = 20;

    /** A keepalive is overdue no sooner than this after the usual round trip. */
    private static final long LEAST_MARGIN_MS = 40;

    /** How long a loop counts as lossy after a loss, and how long a run of losses makes it more patient. */
    private static final long MEMORY_MS = 60_000;

    private static final int MAX_UNDER_WAY = 256;

    private record Keepalive(int number, long sentMs, boolean repeated) {}

    /** Oldest first. */
    private final Deque<Keepalive> underWay = new ArrayDeque<>();

    private int numbers;
    private boolean measured;
    private double roundTripMs;
    private double variationMs;
    private long lossyUntilMs = Long.MIN_VALUE;
    private int patientMisses;
    private long patientUntilMs = Long.MIN_VALUE;

    /** Starts on another loop, with a guess at its round trip. It is taken to lose as much as the last one. */
    void restart(long guessMs) {
        underWay.clear();
        measured = false;
        roundTripMs = guessMs;
        variationMs = 0;
    }

    long roundTripMs() {
        return Math.round(roundTripMs);
    }

    boolean isLossy(long nowMs) {
        return nowMs < lossyUntilMs;
    }

    /** The next keepalive. It carries its number in the place of a packet, which relays pass on unread. */
    LoopMessage.Routed keepalive(LoopMessage.Kind kind, int id, Loop loop, long nowMs) {
        boolean repeated = isLossy(nowMs) || (!underWay.isEmpty() && overdueMs(underWay.element()) <= nowMs);
        if (underWay.size() == MAX_UNDER_WAY) {
            underWay.remove();
        }
        underWay.add(new Keepalive(++numbers, nowMs, repeated));
        return LoopMessage.Routed.control(kind, id, loop, repeated)
                .carrying(ByteBuffer.allocate(Integer.BYTES).putInt(0, numbers));
    }

    /** Takes a keepalive that has come round. All that were sent before it are lost, or as good as lost. */
    void returned(LoopMessage.Routed message, long nowMs) {
        ByteBuffer payload = message.packet();
        int number = payload.remaining() == Integer.BYTES ? payload.getInt(payload.position()) : 0;
        if (underWay.stream().noneMatch(each -> each.number() == number)) {
            return;
        }
        int lostInSpiteOfCopies = 0;
        while (underWay.element().number() != number) {
            lostInSpiteOfCopies += underWay.remove().repeated() ? 1 : 0;
            lossyUntilMs = nowMs + MEMORY_MS;
        }
        outlasted(lostInSpiteOfCopies, nowMs);
        measure(nowMs - underWay.remove().sentMs());
    }

    /** The loop that was given up has turned out to work again, so it deserves more patience. */
    void brokeForNothing(long nowMs) {
        lossyUntilMs = nowMs + MEMORY_MS;
        outlasted(breakMisses(nowMs) - 1, nowMs);
    }

    /** A run of losses has ended without a break. One twice as long must not be taken for a break either. */
    private void outlasted(int misses, long nowMs) {
        int enough = Math.min(MOST_MISSES, LEAST_MISSES + 2 * misses);
        if (misses > 0 && enough >= breakMisses(nowMs)) {
            patientMisses = enough;
            patientUntilMs = nowMs + MEMORY_MS;
        }
    }

    /** As RFC 6298 §2, but with no variation at first, which would delay the detection of an early break. */
    private void measure(long sampleMs) {
        if (measured) {
            variationMs += (Math.abs(roundTripMs - sampleMs) - variationMs) / 4;
            roundTripMs += (sampleMs - roundTripMs) / 8;
        } else {
            roundTripMs = sampleMs;
        }
        measured = true;
    }

    private long overdueMs(Keepalive keepalive) {
        return keepalive.sentMs() + Math.round(roundTripMs + Math.max(LEAST_MARGIN_MS, 4 * variationMs));
    }

    private int breakMisses(long nowMs) {
        return nowMs < patientUntilMs ? patientMisses : LEAST_MISSES;
    }

    /** How many more misses make a break. Of those that were sent only once, at most one counts. */
    int missesLeft(long nowMs) {
        int plain = 0;
        int repeated = 0;
        for (Keepalive each : underWay) {
            if (overdueMs(each) <= nowMs) {
                plain |= each.repeated() ? 0 : 1;
                repeated += each.repeated() ? 1 : 0;
            }
        }
        return breakMisses(nowMs) - plain - repeated;
    }

    /** When the next keepalive will be overdue, or {@link Long#MAX_VALUE}. */
    long nextMissMs(long nowMs) {
        return underWay.stream()
                .mapToLong(this::overdueMs)
                .filter(ms -> ms > nowMs)
                .findFirst()
                .orElse(Long.MAX_VALUE);
    }
}
