package org.pdolsr.status;

import java.util.function.Function;
import java.util.function.Supplier;

/** Copies what it needs on the protocol thread, and returns the rest of the work. */
interface Query extends Function<NodeStatus, Supplier<Page>> {
    static <T> Query of(Function<NodeStatus, T> gather, Function<T, Page> render) {
        return status -> {
            T copy = gather.apply(status);
            return () -> render.apply(copy);
        };
    }
}
