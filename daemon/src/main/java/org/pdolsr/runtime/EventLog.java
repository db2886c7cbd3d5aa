package org.pdolsr.runtime;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.wire.Dialect;

/** Puts the core's events into words. Each kind has a budget, so neither a large mesh nor a bad node floods the log. */
final class EventLog {
    private static final Logger LOG = Logger.getLogger(EventLog.class.getName());

    /** A burst of lines, and then one for each {@code periodMs}. */
    private static final class Budget {
        final int burst;
        final long periodMs;
        long repaidMs = Long.MIN_VALUE;
        long suppressed;

        Budget(Level level) {
            burst = level.equals(Level.WARNING) ? 5 : 50;
            periodMs = level.equals(Level.WARNING) ? 60_000 : 2000;
        }

        boolean spend(long nowMs) {
            if (repaidMs > nowMs + (burst - 1) * periodMs) {
                suppressed++;
                return false;
            }
            repaidMs = Math.max(repaidMs, nowMs) + periodMs;
            return true;
        }
    }

    /** Moves of routes that carry nothing are many, and must not crowd out those that matter. */
    private record Kind(Class<?> type, boolean idle) {}

    private final Map<Kind, Budget> budgets = new HashMap<>();

    void log(Event event, long nowMs) {
        Level level = levelOf(event);
        if (!LOG.isLoggable(level)) {
            return;
        }
        boolean idle = event instanceof Event.NextHopMoved moved && !moved.inUse();
        Budget budget = budgets.computeIfAbsent(new Kind(event.getClass(), idle), kind -> new Budget(level));
        if (budget.spend(nowMs)) {
            LOG.log(level, describe(event) + (budget.suppressed > 0 ? " (and " + budget.suppressed + " like it)" : ""));
            budget.suppressed = 0;
        }
    }

    private static Level levelOf(Event event) {
        if (event instanceof Event.MalformedPacket
                || event instanceof Event.ForeignDialect
                || event instanceof Event.BadAddress
                || event instanceof Event.LimitReached) {
            return Level.WARNING;
        }
        return Level.INFO;
    }

    private static String describe(Event event) {
        if (event instanceof Event.LinkUp up) {
            return "link to " + up.link() + " is up"
                    + (up.neighbor().equals(up.link().remote()) ? "" : " (node " + up.neighbor() + ")");
        }
        if (event instanceof Event.LinkDown down) {
            return "link to " + down.link() + " is down: " + down.reason();
        }
        if (event instanceof Event.RouteAdded added) {
            return "route to %s added: via %s, cost %s, hops %d"
                    .formatted(added.prefix(), added.nextHop(), cost(added.cost()), added.hops());
        }
        if (event instanceof Event.RouteChanged changed) {
            return "route to %s changed: the shortest path is now via %s at cost %s, and was via %s at %s"
                    .formatted(
                            changed.prefix(),
                            changed.to(),
                            cost(changed.newCost()),
                            changed.from(),
                            cost(changed.oldCost()));
        }
        if (event instanceof Event.RouteRemoved removed) {
            return "route to " + removed.prefix() + " removed: it is out of reach or no longer announced";
        }
        if (event instanceof Event.NextHopMoved moved) {
            return "%s to %s moved from %s to %s: %s%s"
                    .formatted(
                            moved.traffic(),
                            moved.node(),
                            moved.from(),
                            moved.to(),
                            moved.reason(),
                            moved.inUse() ? "" : " (not in use)");
        }
        if (event instanceof Event.MalformedPacket malformed) {
            return "dropped a malformed packet from " + malformed.from() + ": " + malformed.fault();
        }
        if (event instanceof Event.ForeignDialect foreign) {
            return foreign.from() + " speaks another dialect, so no route can use it; metric = \"" + foreign.theirs()
                    + "\" would match it";
        }
        if (event instanceof Event.BadAddress bad) {
            return "ignored " + bad.what() + " from " + bad.originator() + ": no other node can have it";
        }
        Event.LimitReached limit = (Event.LimitReached) event;
        return "the table of %s is full at %d, so newcomers are refused; raise %s"
                .formatted(limit.table(), limit.limit(), limit.setting());
    }

    private static String cost(long cost) {
        return String.format(Locale.ROOT, "%.2f", (double) cost / Dialect.UNIT_COST);
    }
}
