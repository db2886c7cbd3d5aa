package org.pdolsr.auth;

import java.util.BitSet;

/**
 * The counters that one sender has used. Radios send unicasts and broadcasts from different queues, out of order.
 */
final class ReplayWindow {
    private static final int SIZE = 4096;

    private final BitSet seen = new BitSet(SIZE);
    private long highest;

    /** Refuses this counter and all below it. */
    ReplayWindow(long counter) {
        highest = counter;
        seen.set(0, SIZE);
    }

    /** Whether the counter is new. It no longer is afterwards. */
    boolean admit(long counter) {
        for (long fresh = Math.max(highest, counter - SIZE) + 1; fresh <= counter; fresh++) {
            seen.clear(Math.floorMod(fresh, SIZE));
        }
        highest = Math.max(highest, counter);
        int bit = Math.floorMod(counter, SIZE);
        boolean admitted = highest - counter < SIZE && !seen.get(bit);
        if (admitted) {
            seen.set(bit);
        }
        return admitted;
    }
}
