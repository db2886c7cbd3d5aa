package org.pdolsr.sim.olsrd;

import java.util.HashSet;
import java.util.Set;
import org.pdolsr.core.wire.SequenceNumber;

/**
 * What olsrd remembers of one originator's message numbers: the highest, and which of the 31 below it were seen. Any
 * number up to half the circle ahead is new, however often it has passed before.
 */
final class DuplicateWindow {
    private static final int WIDTH = 32;
    private static final int REFUSALS_BEFORE_RESET = 16;
    private static final long MEMORY_MS = 120_000;

    private final Set<SequenceNumber> seen = new HashSet<>();
    private SequenceNumber highest;
    private int refusedInARow;
    private long usedMs;

    /** Whether a message with this number may be relayed. Only copies from MPR selectors are put to it. */
    boolean admits(SequenceNumber number, long nowMs) {
        boolean forgotten = highest == null || nowMs - usedMs > MEMORY_MS;
        usedMs = nowMs;
        if (forgotten) {
            // The first number is not marked, so its second copy passes too.
            seen.clear();
            highest = number;
            refusedInARow = 0;
            return true;
        }
        boolean tooLow = number.minus(highest) <= -WIDTH;
        if (tooLow && ++refusedInARow <= REFUSALS_BEFORE_RESET) {
            return false;
        }
        refusedInARow = 0;
        if (tooLow || number.minus(highest) > 0) {
            highest = number;
            seen.removeIf(each -> each.minus(number) <= -WIDTH || each.minus(number) >= 0);
        }
        return seen.add(number);
    }

    /** After a farewell, a lower number is soon taken for a restart. */
    void farewell() {
        refusedInARow = REFUSALS_BEFORE_RESET - 2;
    }
}
