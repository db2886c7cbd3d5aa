package org.pdolsr.core.internal.views;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.pdolsr.core.internal.link.Carriage;
import org.pdolsr.core.internal.link.Reliance;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.mode.TopologyStrategy;
import org.pdolsr.core.internal.spf.Change;
import org.pdolsr.core.internal.spf.SpfScheduler;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.NeighborViews;
import org.pdolsr.core.topology.View;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.core.wire.ViewPart;
import org.pdolsr.core.wire.internal.Inventory;

/** Takes in the neighbours' views, asks for what was missed, and warns of neighbours in another topology mode. */
public final class ViewReceiver {
    private static final long FIRST_RETRY_MS = 200;

    /**
     * How many requests are retried quickly, before slowing to the HELLO interval. A link that loses most round trips
     * needs many tries, but a neighbour that never answers should cost little.
     */
    private static final int QUICK_TRIES = 40;

    /** One request in this many is for the whole view, in case our draft holds an entry that no change removes. */
    private static final int WHOLE_EVERY = 7;

    /** A neighbour whose HELLOs come for this many TC intervals with no view is taken to be in flood mode. */
    private static final int VIEWLESS_INTERVALS = 4;

    private static final class Teller {
        long helloMs = Long.MIN_VALUE / 2;
        long viewlessMs;
        long askMs = Long.MAX_VALUE;
        int tries;

        /** Whether its digests give the hash of a view, of which no part has come to say what mode it is of. */
        boolean untold;

        /** Whether any part has come. */
        boolean told;

        /** Whether it reads a request that is broadcast. */
        boolean opensEnclosures;
    }

    /** Ordered, so that a simulation can be repeated. */
    private final Map<LinkId, Teller> tellers = new TreeMap<>();

    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Journal journal;
    private final TopologyStrategy mode;
    private final NeighborViews views;
    private final Transmitter transmitter;
    private final Reliance reliance;
    private final SpfScheduler spf;
    private long dueMs = Long.MAX_VALUE;

    public ViewReceiver(
            LocalNode self,
            Neighborhood neighborhood,
            Journal journal,
            TopologyStrategy mode,
            NeighborViews views,
            Transmitter transmitter,
            Reliance reliance,
            SpfScheduler spf) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.journal = journal;
        this.mode = mode;
        this.views = views;
        this.transmitter = transmitter;
        this.reliance = reliance;
        this.spf = spf;
    }

    /** Detects a neighbour that runs olsrd or is in flood mode. The only sign is that it sends HELLOs but no view. */
    public void helloArrived(Link link, long nowMs) {
        if (mode.exchangesViews()) {
            Teller teller = tellerOn(link);
            // Each HELLO adds the time since the last, but at most one interval, so that an outage does not count.
            teller.viewlessMs += Math.min(link.htimeMs(), nowMs - teller.helloMs);
            teller.helloMs = nowMs;
            if (teller.viewlessMs > VIEWLESS_INTERVALS * self.config().olsr().tcIntervalMs()) {
                teller.viewlessMs = 0;
                warn(
                        link,
                        new RouterConfig.Mode(
                                TopologyMode.FLOOD, self.config().mode().range()));
            }
        }
    }

    private Teller tellerOn(Link link) {
        return tellers.computeIfAbsent(link.id(), unused -> new Teller());
    }

    private void warn(Link link, RouterConfig.Mode theirs) {
        journal.report(
                Counter.FOREIGN_MODE_MESSAGES,
                new Event.ForeignMode(link.id(), self.config().mode(), theirs));
    }

    public void partArrived(Link link, Message message, ViewPart part, long nowMs) {
        Teller teller = tellerOn(link);
        teller.viewlessMs = 0;
        if (!mode.agreesWith(part)) {
            warn(link, new RouterConfig.Mode(part.mode(), part.range()));
        }
        teller.told = true;
        teller.untold = false;
        if (mode.reads(part)) {
            follow(link, teller, views.update(message, part, nowMs), part.last(), nowMs);
        }
    }

    /** Takes the hash of a neighbour's view from its digest, if it is there. */
    public void digestArrived(Link link, Inventory inventory, long nowMs) {
        if (mode.exchangesViews()) {
            Teller teller = tellerOn(link);
            teller.opensEnclosures = inventory.receipts() != null;
            inventory.viewHash().ifPresent(hash -> {
                teller.viewlessMs = 0;
                teller.untold = !teller.told;
                follow(link, teller, views.announced(link.neighbor(), hash, nowMs), true, nowMs);
            });
        }
    }

    private void follow(Link link, Teller teller, boolean changed, boolean lastPart, long nowMs) {
        if (changed) {
            spf.note(Change.SHAPE);
        }
        if (!isBehind(link)) {
            teller.askMs = Long.MAX_VALUE;
            teller.tries = 0;
        } else if (!lastPart) {
            // While parts are still coming, a request would only have them sent twice.
            askAt(teller, nowMs + FIRST_RETRY_MS);
        } else if (teller.tries == 0 || teller.askMs == Long.MAX_VALUE) {
            askAt(teller, nowMs);
        }
    }

    private boolean isBehind(Link link) {
        Teller teller = tellers.get(link.id());
        return views.isBehind(link.neighbor()) || (teller != null && teller.untold);
    }

    private void askAt(Teller teller, long wantedMs) {
        teller.askMs = wantedMs;
        dueMs = Math.min(dueMs, wantedMs);
    }

    public long dueMs() {
        return dueMs;
    }

    public void poll(long nowMs) {
        if (nowMs >= dueMs) {
            dueMs = Long.MAX_VALUE;
            tellers.forEach((id, teller) -> {
                if (nowMs >= teller.askMs) {
                    ask(id, teller, nowMs);
                }
                dueMs = Math.min(dueMs, teller.askMs);
            });
        }
    }

    private void ask(LinkId id, Teller teller, long nowMs) {
        Link link = neighborhood.find(id);
        teller.askMs = Long.MAX_VALUE;
        if (link != null && self.config().mobility().injection() && reliance.isNeeded(link) && isBehind(link)) {
            View held = views.of(link.neighbor());
            Carriage carriage = teller.opensEnclosures ? Carriage.afterTries(teller.tries) : Carriage.UNICAST;
            boolean whole = ++teller.tries % WHOLE_EVERY == 0 || held == null;
            Mobility.ViewRequest request = new Mobility.ViewRequest(whole, held == null ? 0 : held.hash());
            transmitter.tell(id, carriage, request, List.of(), nowMs);
            journal.count(Counter.VIEWS_REQUESTED);
            long retryMs = teller.tries < QUICK_TRIES ? FIRST_RETRY_MS : link.htimeMs();
            teller.askMs = nowMs + retryMs + link.health().roundTrip().usualMs();
        }
    }

    public void expire(long nowMs) {
        tellers.keySet().removeIf(id -> neighborhood.find(id) == null);
        if (mode.exchangesViews()) {
            Collection<Link> links = neighborhood.links();
            for (Link link : links) {
                if (isBehind(link) && reliance.isNeeded(link) && tellerOn(link).askMs == Long.MAX_VALUE) {
                    askAt(tellerOn(link), nowMs);
                }
            }
            views.retain(
                    links.stream().map(Link::neighbor).collect(Collectors.toSet()),
                    links.stream()
                            .filter(link ->
                                    views.isBehind(link.neighbor()) ? reliance.isNeeded(link) : link.isSymmetric())
                            .map(Link::neighbor)
                            .collect(Collectors.toSet()),
                    nowMs - self.config().olsr().tcIntervalMs());
        }
    }
}
