package org.pdolsr.core.internal.names;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.random.RandomGenerator;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.internal.NameExchange;
import org.pdolsr.core.wire.internal.NameMessage;

/** One router's part in spreading names. */
public final class NameService {
    private final LocalNode self;
    private final NameSet names;
    private final NameOriginator originator;
    private final NameFetcher fetcher;
    private RoutingTable table = RoutingTable.EMPTY;
    private boolean fetches;
    private boolean changed;

    public NameService(
            LocalNode self,
            Neighborhood neighborhood,
            Transmitter transmitter,
            Journal journal,
            RandomGenerator random) {
        this.self = self;
        names = new NameSet(self.config().limits().nodes(), journal);
        originator = new NameOriginator(self, neighborhood, transmitter, random);
        fetcher = new NameFetcher(self, neighborhood, transmitter, names, originator);
    }

    public void configure(OwnNames own, long nowMs) {
        originator.configure(own);
        fetches = own.fetches();
        fetcher.routesChanged(table, fetches, nowMs);
    }

    public Topology.Change namesArrived(Message message, NameMessage entries, long nowMs) {
        names.put(message, entries, nowMs);
        return Topology.Change.NOTHING;
    }

    public void exchangeArrived(Link link, NameExchange exchange, long nowMs) {
        if (exchange instanceof NameExchange.Request request) {
            fetcher.requestArrived(link, request, nowMs);
        } else if (exchange instanceof NameExchange.Handover handover) {
            fetcher.handoverArrived(link, handover, nowMs);
        }
    }

    @SuppressWarnings("ReferenceEquality") // Each calculation makes a new table, and comparing two would be slow.
    public void poll(RoutingTable routes, long nowMs) {
        if (routes != table) {
            table = routes;
            fetcher.routesChanged(table, fetches, nowMs);
            changed |= !names.isEmpty();
        }
        names.expire(nowMs);
        changed |= originator.poll(nowMs);
        changed |= names.takeChanged();
        fetcher.poll(nowMs);
    }

    /** Whether the {@link #claims} may have changed since the last call. */
    public boolean takeChanged() {
        boolean was = changed;
        changed = false;
        return was;
    }

    /** This node's own first. */
    public List<Claim> claims() {
        List<Claim> claims = new ArrayList<>();
        originator.entries().forEach(entry -> claims.add(new Claim(self.mainAddress(), entry, OptionalLong.of(0))));
        names.forEach((node, entries) -> {
            List<Candidate> paths = table.candidates().get(node);
            OptionalLong cost = paths == null
                    ? OptionalLong.empty()
                    : OptionalLong.of(paths.get(0).cost());
            entries.forEach(entry -> claims.add(new Claim(node, entry, cost)));
        });
        return Collections.unmodifiableList(claims);
    }
}
