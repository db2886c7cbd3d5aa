package org.pdolsr.runtime.internal.protocol;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.pdolsr.core.internal.names.Directory;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.wire.Dialect;

/**
 * Logs the core's events as sentences. Each kind has a rate limit, so that neither a large mesh nor a faulty node
 * floods the log.
 */
public final class EventLog {
    private static final Logger LOG = Logger.getLogger(EventLog.class.getName());

    private static final class Allowance {
        final Budget budget;
        long suppressed;

        Allowance(Level level) {
            budget = level.equals(Level.WARNING) ? new Budget(5, () -> 60_000) : new Budget(50, () -> 2000);
        }
    }

    /**
     * Events of one kind share a rate limit. Next-hop moves of idle routes count as a kind of their own, because they
     * are many and would crowd out the moves of routes that carry traffic.
     */
    private record Kind(Class<?> type, boolean idle) {}

    private final Map<Kind, Allowance> allowances = new HashMap<>();
    private Map<String, String> labels = Map.of();

    void label(Map<String, String> next) {
        labels = next;
    }

    public void log(Event event, long nowMs) {
        Level level = levelOf(event);
        if (!LOG.isLoggable(level)) {
            return;
        }
        boolean idle = event instanceof Event.NextHopMoved moved && !moved.inUse();
        Allowance allowance =
                allowances.computeIfAbsent(new Kind(event.getClass(), idle), kind -> new Allowance(level));
        if (!allowance.budget.trySpend(nowMs)) {
            allowance.suppressed++;
            return;
        }

        String sentence = labels.isEmpty() ? describe(event) : Directory.annotate(describe(event), labels);
        LOG.log(level, sentence + (allowance.suppressed > 0 ? " (and " + allowance.suppressed + " like it)" : ""));
        allowance.suppressed = 0;
    }

    private static Level levelOf(Event event) {
        if (event instanceof Event.MalformedPacket
                || event instanceof Event.ForeignDialect
                || event instanceof Event.ForeignMode
                || event instanceof Event.Unauthenticated
                || event instanceof Event.SharedAddress
                || event instanceof Event.BadAddress
                || event instanceof Event.LimitReached) {
            return Level.WARNING;
        }
        return event instanceof Event.LinkSuspect ? Level.FINE : Level.INFO;
    }

    /**
     * Java 17 cannot check that every kind of event has a case here, so a test does. An event without one is logged in
     * its raw form, since a missing sentence is no reason to stop routing.
     */
    static String describe(Event event) {
        if (event instanceof Event.LinkUp up) {
            return "link to " + up.link() + " is up"
                    + (up.neighbor().equals(up.link().remote()) ? "" : " (node " + up.neighbor() + ")");
        }
        if (event instanceof Event.LinkDown down) {
            return "link to " + down.link() + " is down: " + down.reason();
        }
        if (event instanceof Event.LinkSuspect suspect) {
            return "link to " + suspect.link() + " may be down";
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
        if (event instanceof Event.ForeignMode foreign) {
            return describe(foreign);
        }
        if (event instanceof Event.BadAddress bad) {
            return "ignored " + bad.what() + " from " + bad.originator() + ": no other node can have it";
        }
        if (event instanceof Event.SharedAddress shared) {
            return "another node also has the address " + shared.address()
                    + ", so neither can be reached reliably; renumber one";
        }
        if (event instanceof Event.Unauthenticated packet) {
            return (packet.refused() ? "refused" : "as auth.require is false, accepted") + " a packet from "
                    + packet.from() + " that none of our keys signed";
        }
        if (event instanceof Event.LoopTaken taken) {
            return "on demand, " + taken.destination() + " is reached by the loop " + taken.nodes();
        }
        if (event instanceof Event.LoopBroke broke) {
            return "the loop through " + broke.destination() + " is broken before " + broke.before();
        }
        if (event instanceof Event.NoLoop none) {
            return "on demand, no loop through " + none.destination() + " was found";
        }
        if (event instanceof Event.LimitReached limit) {
            return "the table of %s is full at %d, so newcomers are refused; raise %s"
                    .formatted(limit.table(), limit.limit(), limit.setting());
        }
        return event.toString();
    }

    private static String describe(Event.ForeignMode foreign) {
        RouterConfig.Mode ours = foreign.ours();
        RouterConfig.Mode theirs = foreign.theirs();
        if (theirs.kind() == ours.kind()) {
            return "%s has topology.range = %d and this node %d, so far routes may be missing; give all nodes the same"
                    .formatted(foreign.from(), theirs.range(), ours.range());
        }
        return ("%s %s, so routes across it will be missing; set topology.mode"
                        + " = \"%s\" here, or run pdolsr with \"%s\" there")
                .formatted(
                        foreign.from(),
                        theirs.floods() ? "is olsrd or in flood mode" : "is in " + theirs.kind() + " mode",
                        theirs.kind(),
                        ours.kind());
    }

    private static String cost(long cost) {
        return String.format(Locale.ROOT, "%.2f", (double) cost / Dialect.UNIT_COST);
    }
}
