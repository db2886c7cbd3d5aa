package org.pdolsr.core.internal.names;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.internal.NameEntry;
import org.pdolsr.core.wire.internal.NameMessage;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/**
 * Floods this node's name message. Nobody acknowledges it, so after a change it is repeated at intervals that double up
 * to the configured one. That also outlasts the time after a start in which olsrd refuses our message numbers.
 */
final class NameOriginator {
    private static final long FIRST_INTERVAL_MS = 4000;

    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Transmitter transmitter;
    private final RandomGenerator random;
    private OwnNames own = OwnNames.NONE;
    private List<NameEntry> entries = List.of();

    /** What {@link #entries} were made for. Null when the names have changed since. */
    private @Nullable Address namedAddress;

    private boolean namedAsGateway;

    private long intervalMs;
    private long dueMs = Long.MAX_VALUE;

    NameOriginator(LocalNode self, Neighborhood neighborhood, Transmitter transmitter, RandomGenerator random) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.transmitter = transmitter;
        this.random = random;
    }

    void configure(OwnNames next) {
        own = next;
        namedAddress = null;
    }

    List<NameEntry> entries() {
        return entries;
    }

    Optional<Message> messageForNeighbor() {
        return entries.isEmpty()
                ? Optional.empty()
                : Optional.of(NameSet.forNeighbor(self.mainAddress(), entries, own.validityMs()));
    }

    /** Sends the message if it is due. Returns whether the entries have changed. */
    boolean poll(long nowMs) {
        boolean changed = refreshEntries();
        if (changed) {
            intervalMs = FIRST_INTERVAL_MS;
            dueMs = nowMs;
        }
        // Only our MPRs would relay the message, and without a usable link we have none.
        if (nowMs >= dueMs && !neighborhood.bestLinks().isEmpty()) {
            Message message =
                    transmitter.originate(new NameMessage(entries).encode(), own.validityMs(), Message.MAX_TTL);
            transmitter.advertise(List.of(message), nowMs);
            long waitMs = Math.min(intervalMs, own.intervalMs());
            // An empty message withdraws the last one, and needs only the quick repetitions.
            boolean done = entries.isEmpty() && waitMs == own.intervalMs();
            dueMs = done ? Long.MAX_VALUE : nowMs + waitMs - random.nextLong(waitMs / 4 + 1);
            intervalMs = 2 * waitMs;
        }
        return changed;
    }

    private boolean refreshEntries() {
        Address mainAddress = self.mainAddress();
        boolean gateway = self.config().announce().contains(Prefix.everything(mainAddress.family()));
        if ((mainAddress.equals(namedAddress) && gateway == namedAsGateway) || !mainAddress.isRoutable()) {
            return false;
        }
        namedAddress = mainAddress;
        namedAsGateway = gateway;
        List<NameEntry> before = entries;
        entries = own.entries(mainAddress, gateway);
        return !entries.equals(before);
    }
}
