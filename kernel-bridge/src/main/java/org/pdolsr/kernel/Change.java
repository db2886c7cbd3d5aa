package org.pdolsr.kernel;

/** One change to the kernel's routing state. */
public sealed interface Change {
    /** Adds a route, or atomically replaces the one with the same table, destination and metric. */
    record ReplaceRoute(KernelRoute route) implements Change {}

    /** Deletes a route. That it is already gone is no error. */
    record DeleteRoute(KernelRoute route) implements Change {}

    /** Adds a rule after the others of its priority. */
    record AddRule(KernelRule rule) implements Change {}

    /** Deletes a rule. That it is already gone is no error. */
    record DeleteRule(KernelRule rule) implements Change {}
}
