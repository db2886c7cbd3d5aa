package org.pdolsr.fib;

import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelRoute;

/** What the kernel knows a route by. A new route in the same slot replaces the old one, whoever owned that. */
record Slot(int table, Prefix destination, int metric) {
    static Slot of(KernelRoute route) {
        return new Slot(route.table(), route.destination(), route.metric());
    }

    /** Written out, since the generated methods are slow without the optimising compiler. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Slot that
                && table == that.table
                && metric == that.metric
                && destination.equals(that.destination);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * table + destination.hashCode()) + metric;
    }
}
