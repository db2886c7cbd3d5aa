package org.pdolsr.fib;

import java.util.Map;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.KernelRoute;

/**
 * Where routes go in the kernel, and how they are marked.
 *
 * @param plainTable for the shortest paths
 * @param classTables empty when load routing is off
 * @param protocol the number that marks our routes and rules
 */
public record TableLayout(
        Family family,
        int plainTable,
        Map<TrafficClass, Integer> classTables,
        int rulePriority,
        int metric,
        int protocol) {
    /** The layout that needs no rules. */
    TableLayout mainTableOnly() {
        return new TableLayout(family, KernelRoute.MAIN_TABLE, Map.of(), rulePriority, metric, protocol);
    }
}
