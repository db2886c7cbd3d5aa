package org.pdolsr.core.ondemand;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pdolsr.core.model.Counter;
import org.pdolsr.ip.Address;

/** One search, at its source. */
final class Search {
    /**
     * How many returning requests are accepted once a loop is found. A mesh of thousands of links would return as many.
     */
    private static final int MAX_RETURNS = 1024;

    /** How many Lconf messages tell each node its next hop towards the source, in case one is lost. */
    private static final int TELLINGS = 2;

    private record Told(int hopsLeft, int times) {}

    private final Map<Address, Told> told = new HashMap<>();
    private final int id;
    private final boolean repeated;
    private final long startMs;
    private final Outlet outlet;
    private int returns;
    private boolean found;

    Search(Address source, Address destination, int id, boolean repeated, Outlet outlet, long nowMs) {
        this.id = id;
        this.repeated = repeated;
        startMs = nowMs;
        this.outlet = outlet;
        outlet.send(new LoopMessage.Request(id, destination, null, List.of(source), repeated));
        outlet.journal().count(Counter.ON_DEMAND_SEARCHES);
    }

    int id() {
        return id;
    }

    long startMs() {
        return startMs;
    }

    /** Whether a request has returned by way of the destination. */
    boolean hasFound() {
        return found;
    }

    /** Answers a request that has come back by this loop. Returns whether the loop is to be kept. */
    boolean returned(Loop loop, boolean keepsAllLoops) {
        returns++;
        if (found && (!keepsAllLoops || returns > MAX_RETURNS)) {
            outlet.send(LoopMessage.Routed.control(LoopMessage.Kind.LSTOP, id, loop, false));
            return false;
        }
        found |= loop.target() > 0;
        if (teaches(loop)) {
            outlet.send(LoopMessage.Routed.control(LoopMessage.Kind.LCONF, id, loop, repeated));
        }
        return keepsAllLoops || loop.target() > 0;
    }

    /**
     * Whether an Lconf round this loop would tell some node a shorter path to the source, or repeat one that it has not
     * been told often enough. The MR-LBSR paper confirms every loop, but the source can see for itself that most of
     * those messages would tell no node anything.
     */
    private boolean teaches(Loop loop) {
        boolean teaches = false;
        for (int place = 1; place < loop.size(); place++) {
            int hopsLeft = loop.size() - place;
            Told before = told.get(loop.at(place));
            if (before == null ? told.size() < MAX_RETURNS * Loop.MAX_NODES : hopsLeft < before.hopsLeft()) {
                told.put(loop.at(place), new Told(hopsLeft, 1));
                teaches = true;
            } else if (before != null && before.times() < TELLINGS) {
                told.put(loop.at(place), new Told(before.hopsLeft(), before.times() + 1));
                teaches = true;
            }
        }
        return teaches;
    }
}
