package org.pdolsr.core.topology;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.wire.Message;
import org.pdolsr.ip.Address;

/**
 * The messages seen lately (RFC 3626 §3.4), so that each is processed once and relayed at most once.
 *
 * @deprecated Not API. It is public only for the other packages of the core.
 */
@Deprecated
public final class DuplicateSet {
    private static final long DUP_HOLD_TIME_MS = 30_000;

    private record Key(Address originator, int sequence) {
        /** Written out, since the generated methods are slow without the optimising compiler. */
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key that && sequence == that.sequence && originator.equals(that.originator);
        }

        @Override
        public int hashCode() {
            return 31 * originator.hashCode() + sequence;
        }
    }

    /** What has been done with one message. */
    public static final class Tuple {
        private final long expiresMs;
        private List<String> interfaces = List.of();
        private int retransmittedTtl;
        private boolean news;

        private Tuple(long expiresMs) {
            this.expiresMs = expiresMs;
        }

        public boolean isNew() {
            return interfaces.isEmpty();
        }

        /** Notes a copy, and says whether it is the first on this interface. */
        public boolean receivedOn(String interfaceName) {
            if (interfaces.contains(interfaceName)) {
                return false;
            }
            interfaces = interfaces.isEmpty()
                    ? List.of(interfaceName)
                    : Stream.concat(interfaces.stream(), Stream.of(interfaceName))
                            .toList();
            return true;
        }

        /** Whether the message added or removed a link, alias or network in this node's topology. */
        public boolean isNews() {
            return news;
        }

        public void markAsNews() {
            news = true;
        }

        /** Notes a retransmission, and says whether to make it: the first time, and again for a higher TTL. */
        public boolean claimRetransmission(int ttl) {
            boolean further = ttl > retransmittedTtl;
            retransmittedTtl = Math.max(ttl, retransmittedTtl);
            return further;
        }
    }

    /** Oldest first. */
    private final Map<Key, Tuple> tuples = new LinkedHashMap<>();

    private final int capacity;

    public DuplicateSet(int capacity) {
        this.capacity = capacity;
    }

    /**
     * Finds or makes the message's tuple. A full set forgets its oldest tuple, since refusing new ones would shut out
     * the messages of known nodes too.
     */
    public Tuple tupleFor(Message message, long nowMs) {
        Key key = new Key(message.originator(), message.sequence().value());
        Tuple tuple = tuples.get(key);
        if (tuple == null) {
            tuple = new Tuple(nowMs + DUP_HOLD_TIME_MS);
            tuples.put(key, tuple);
        }
        if (tuples.size() > capacity) {
            expire(nowMs);
        }
        return tuple;
    }

    public void expire(long nowMs) {
        Iterator<Tuple> oldestFirst = tuples.values().iterator();
        while (oldestFirst.hasNext() && (oldestFirst.next().expiresMs <= nowMs || tuples.size() > capacity)) {
            oldestFirst.remove();
        }
    }
}
