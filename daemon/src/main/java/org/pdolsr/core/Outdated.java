package org.pdolsr.core;

import org.pdolsr.core.neighborhood.Neighborhood;

/** What must be worked out again. Changes come in bursts, so they are noted here and dealt with together. */
final class Outdated implements Neighborhood.Listener {
    private boolean links;
    private boolean routes;
    private boolean hello;

    @Override
    public void linksChanged() {
        links = true;
        routes = true;
    }

    @Override
    public void helloOutdated() {
        hello = true;
    }

    void routesChanged() {
        routes = true;
    }

    boolean hasRoutes() {
        return routes;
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

    void routesCalculated() {
        routes = false;
    }
}
