package org.pdolsr.core;

import org.pdolsr.core.model.Budget;
import org.pdolsr.core.neighborhood.Neighborhood;

/** What must be worked out again, and when. Changes come in bursts, so they are noted here and dealt with together. */
final class Outdated implements Neighborhood.Listener {
    private static final long CALCULATION_GAP_MS = 100;

    /**
     * In a large, lossy mesh some cost is always changing. After a burst of calculations, news from other nodes
     * therefore waits for the next whole period, as it always does in olsrd. Our own link going up or down does not.
     */
    private final Budget calculations = new Budget(20, () -> 1000);

    private long calculatedMs = Long.MIN_VALUE / 2;
    private boolean links;
    private boolean routes;
    private boolean urgent;
    private boolean hello;

    @Override
    public void linksChanged() {
        links = true;
        routes = true;
    }

    @Override
    public void linkUpOrDown() {
        linksChanged();
        urgent = true;
    }

    @Override
    public void helloOutdated() {
        hello = true;
    }

    void routesChanged() {
        routes = true;
    }

    long calculationDueMs() {
        long soonestMs = calculatedMs + CALCULATION_GAP_MS;
        if (!routes) {
            return Long.MAX_VALUE;
        }
        return urgent ? soonestMs : Math.max(soonestMs, calculations.availableMs());
    }

    void routesCalculated(long nowMs) {
        calculations.spend(nowMs);
        calculatedMs = nowMs;
        routes = false;
        urgent = false;
    }

    boolean takeLinks() {
        boolean was = links;
        links = false;
        return was;
    }

    boolean takeHello() {
        boolean was = hello;
        hello = false;
        return was;
    }
}
