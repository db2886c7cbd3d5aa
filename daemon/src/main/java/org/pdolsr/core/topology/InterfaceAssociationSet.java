package org.pdolsr.core.topology;

import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.ExpiringMap;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.Quota;
import org.pdolsr.core.wire.Mid;
import org.pdolsr.ip.Address;

/** The main address behind each alias (RFC 3626 §4.1). */
public final class InterfaceAssociationSet {
    private static final int ALIASES_PER_NODE = 4;

    private final ExpiringMap<Address, Address> mainAddresses;
    private final LocalNode self;
    private final Journal journal;

    public InterfaceAssociationSet(LocalNode self, Journal journal) {
        this.self = self;
        this.journal = journal;
        int limit = self.config().limits().nodes() * ALIASES_PER_NODE;
        mainAddresses = new ExpiringMap<>(new Quota("aliases", limit, "limits.nodes", journal));
    }

    /** RFC 3626 §5.4. Returns whether any association changed. */
    public boolean update(Address originator, Mid mid, long expiresMs) {
        boolean changed = false;
        for (Address alias : mid.aliases()) {
            if (!self.isPeerAddress(alias)) {
                journal.report(Counter.BAD_ADDRESSES, new Event.BadAddress(originator, "alias " + alias));
            } else if (!alias.equals(originator)) {
                changed |= mainAddresses.put(alias, originator, expiresMs);
            }
        }
        return changed;
    }

    /** An address that originates messages is a main address, whatever it was before. */
    public boolean sawOriginator(Address originator) {
        return mainAddresses.remove(originator);
    }

    /** RFC 3626 §5.5: an unknown address is taken to be a main address. */
    public Address mainAddressOf(Address address) {
        return Objects.requireNonNullElse(mainAddresses.get(address), address);
    }

    /** Visits each alias with its main address. */
    public void forEach(BiConsumer<Address, Address> action) {
        mainAddresses.forEach(action);
    }

    public long expiresMs(Address alias) {
        return mainAddresses.expiresMs(alias);
    }

    boolean retain(Address originator, Set<Address> kept) {
        return mainAddresses.removeIf((alias, main) -> main.equals(originator) && !kept.contains(alias));
    }

    public boolean expire(long nowMs) {
        return mainAddresses.expire(nowMs);
    }
}
