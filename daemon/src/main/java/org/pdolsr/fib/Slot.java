package org.pdolsr.fib;

import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelRoute;

/** What the kernel knows a route by. A new route in the same slot replaces the old one, whoever owned that. */
record Slot(int table, Prefix destination, int metric) {
    static Slot of(KernelRoute route) {
        return new Slot(route.table(), route.destination(), route.metric());
    }
}
