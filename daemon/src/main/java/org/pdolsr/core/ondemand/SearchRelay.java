package org.pdolsr.core.ondemand;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.ip.Address;

/** A node's part in other nodes' searches. */
final class SearchRelay {
    private static final int MAX_SEARCHES = 128;
    private static final int MAX_WAITING = 32;
    private static final int MAX_FORWARDED = 4096;

    /** As long as the table allows at the highest rate of new searches. On slow links a search takes many seconds. */
    static final long LIFETIME_MS = 19_000;

    /** Keeps the rebroadcasts of nodes that heard the same request from colliding. */
    private static final long JITTER_MS = 10;

    private record Key(Address source, int id) {}

    private static final class Search {
        final List<LoopMessage.Request> waiting = new ArrayList<>();
        final long expiresMs;
        int hopsLeft = Integer.MAX_VALUE;
        int forwarded;
        boolean stopped;

        @Nullable
        Address towardsSource;

        Search(long expiresMs) {
            this.expiresMs = expiresMs;
        }
    }

    private record Delayed(long dueMs, LoopMessage.Request request) {}

    /** Oldest first. */
    private final Map<Key, Search> searches = new LinkedHashMap<>();

    private final Queue<Delayed> broadcasts = new PriorityQueue<>(Comparator.comparingLong(Delayed::dueMs));

    /** Limits the rate of new searches that this node relays, and so that the mesh floods, whatever sources do. */
    private final Budget newSearches = new Budget(32, () -> 200);

    private final LocalNode self;
    private final Outlet outlet;
    private final RandomGenerator random;

    SearchRelay(LocalNode self, Outlet outlet, RandomGenerator random) {
        this.self = self;
        this.outlet = outlet;
        this.random = random;
    }

    /**
     * Rebroadcasts the first copy of a request. Later copies are forwarded towards the source, and wait until an Lconf
     * has given the next hop for that.
     */
    void requestArrived(LoopMessage.Request request, boolean keepsAllLoops, long nowMs) {
        for (Iterator<Search> oldest = searches.values().iterator();
                oldest.hasNext() && oldest.next().expiresMs <= nowMs; ) {
            oldest.remove();
        }
        if (request.path().size() == Loop.MAX_NODES) {
            return;
        }
        Key key = new Key(request.path().get(0), request.id());
        Search search = searches.get(key);
        if (search == null) {
            if (searches.size() < MAX_SEARCHES && newSearches.trySpend(nowMs)) {
                searches.put(key, new Search(nowMs + LIFETIME_MS));
                broadcasts.add(new Delayed(nowMs + random.nextLong(JITTER_MS + 1), passed(request, null)));
            } else {
                outlet.journal().count(Counter.REFUSED_AT_LIMIT);
            }
            return;
        }
        // Under LBSR the destination takes only the first broadcast copy. It still forwards the copies that are on
        // their way back to the source.
        if (search.stopped || (!keepsAllLoops && self.owns(request.destination()) && request.next() == null)) {
            return;
        }
        if (search.towardsSource != null) {
            forward(search, request);
        } else if (search.waiting.size() < MAX_WAITING) {
            search.waiting.add(request);
        }
    }

    private void forward(Search search, LoopMessage.Request request) {
        if (search.forwarded++ < MAX_FORWARDED) {
            outlet.send(passed(request, search.towardsSource));
        }
    }

    /** The request with this node added to its path. The destination adds the address that was asked for. */
    private LoopMessage.Request passed(LoopMessage.Request request, @Nullable Address next) {
        List<Address> path = new ArrayList<>(request.path());
        path.add(self.owns(request.destination()) ? request.destination() : self.mainAddress());
        return new LoopMessage.Request(request.id(), request.destination(), next, path, request.repeated());
    }

    /** Takes note of an Lconf or Lstop as it passes. */
    void verdictPassed(LoopMessage.Routed message) {
        Search search = searches.get(new Key(message.loop().source(), message.id()));
        if (search == null) {
            return;
        }
        int hopsLeft = message.loop().size() - message.place();
        search.stopped |= message.kind() == LoopMessage.Kind.LSTOP;
        if (!search.stopped && hopsLeft < search.hopsLeft) {
            search.hopsLeft = hopsLeft;
            search.towardsSource = message.loop().at(message.place() + 1);
            search.waiting.forEach(request -> forward(search, request));
        }
        search.waiting.clear();
    }

    /** Returns when it is next due. */
    long poll(long nowMs) {
        while (!broadcasts.isEmpty() && broadcasts.element().dueMs() <= nowMs) {
            outlet.send(broadcasts.remove().request());
        }
        return broadcasts.isEmpty() ? Long.MAX_VALUE : broadcasts.element().dueMs();
    }
}
