package org.pdolsr.kernel;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.pdolsr.ip.Family;

/** The kernel's routes and rules. */
public interface RoutingTables {
    /** The routes of all tables. */
    List<KernelRoute> routes(Family family) throws IOException;

    /** The rules, in the order in which they apply. */
    List<KernelRule> rules(Family family) throws IOException;

    /** Makes the changes in order, going on past any that the kernel refuses. Returns those, with its reasons. */
    Map<Change, String> apply(List<Change> changes) throws IOException;
}
