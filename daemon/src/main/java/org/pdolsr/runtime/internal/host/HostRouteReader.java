package org.pdolsr.runtime.internal.host;

import java.io.IOException;
import java.util.List;
import java.util.logging.Logger;
import org.pdolsr.config.Keys;
import org.pdolsr.config.Settings;
import org.pdolsr.fib.Reconciler;
import org.pdolsr.fib.internal.HostRoutes;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.PrefixPattern;
import org.pdolsr.runtime.internal.announce.HostLinks;
import org.pdolsr.runtime.internal.thread.Worker;

/**
 * Decides when the host's routes of one family are dumped afresh. In between, netlink notices keep our copy up to date.
 * The copy is called crowded when the host has more routes than {@code limits.prefixes}.
 */
final class HostRouteReader {
    private static final Logger LOG = Logger.getLogger(HostRouteReader.class.getName());

    /**
     * Dumping a crowded table takes seconds, during which none of our routes can change. So the next dump waits this
     * many times as long as the last one took.
     */
    private static final int CROWDED_REST_FACTOR = 100;

    /** A dump that takes over 0.1 ms a route was probably held up by other work, and earns no longer rest. */
    private static final long MAX_REST_PER_ROUTE_MS = 10;

    /** A safety net, for paths that went without a notice of their own, as when a route replaces a multipath one. */
    private static final long MAX_CROWDED_AGE_MS = 3_600_000;

    private final Family family;
    private final Reconciler reconciler;
    private final HostRoutes routes;
    private HostLinks listedWith = HostLinks.UNKNOWN;
    private boolean inDoubt;
    private boolean wasCrowded;
    private long listedMs;
    private long restedMs = Long.MIN_VALUE;

    HostRouteReader(Family family, Reconciler reconciler, HostRoutes routes) {
        this.family = family;
        this.reconciler = reconciler;
        this.routes = routes;
    }

    /**
     * Names the routes that even a crowded copy must keep: those that ours might replace, and those that we might
     * announce.
     */
    void configure(Settings settings) {
        int metric = settings.tables(family).metric();
        List<PrefixPattern> announced = settings.get(Keys.ANNOUNCE_ROUTES);
        routes.setEssential(route -> route.destination().length() == 0
                // The routes of on-demand routing have the next metric.
                || route.metric() == metric
                || route.metric() == metric + 1
                || announced.stream().anyMatch(pattern -> pattern.matches(route.destination())));
        inDoubt = true;
    }

    /** Says that the copy may be wrong. */
    void doubt() {
        inDoubt = true;
    }

    /** When a crowded copy is to be read again, or {@link Long#MAX_VALUE}. */
    long dueMs() {
        return routes.isCrowded() && (inDoubt || routes.mayHaveThinnedOut()) ? restedMs : Long.MAX_VALUE;
    }

    void read(HostLinks host) throws IOException {
        long startMs = Worker.nowMs();
        inDoubt |= routes.isCrowded() && (!host.keepsRoutesOf(listedWith) || startMs - listedMs > MAX_CROWDED_AGE_MS);
        if (routes.isCrowded() && startMs < dueMs()) {
            reconciler.readOurs();
        } else {
            reconciler.readKernel();
            inDoubt = false;
            listedMs = startMs;
            long endMs = Worker.nowMs();
            restedMs = endMs
                    + Math.min(CROWDED_REST_FACTOR * (endMs - startMs), MAX_REST_PER_ROUTE_MS * routes.leastTotal());
        }
        listedWith = host;
    }

    void logCrowding() {
        if (routes.isCrowded() && !wasCrowded) {
            LOG.warning("the host has more " + family + " routes than limits.prefixes, so announced networks follow"
                    + " the main table, and load steers only traffic to nodes; to steer all, raise that limit or move"
                    + " the other routes to a table of their own");
        } else if (wasCrowded && !routes.isCrowded()) {
            LOG.info("the host's " + family + " routes are few enough again for load to steer all traffic");
        }
        wasCrowded = routes.isCrowded();
    }
}
