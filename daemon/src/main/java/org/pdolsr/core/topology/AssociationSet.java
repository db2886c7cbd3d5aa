package org.pdolsr.core.topology;

import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.ExpiringMap;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.Quota;
import org.pdolsr.core.wire.Hna;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** The networks that gateways announce in HNAs (RFC 3626 §12.2). */
public final class AssociationSet {
    /** One gateway's claim to one network. */
    public record Association(Address gateway, Prefix network) {}

    private final ExpiringMap<Association, Boolean> associations;
    private final Journal journal;

    public AssociationSet(int limit, Journal journal) {
        this.journal = journal;
        associations = new ExpiringMap<>(new Quota("prefixes", limit, "limits.prefixes", journal));
    }

    /** RFC 3626 §12.5. Returns whether any association is new. */
    public boolean update(Address gateway, Hna hna, long expiresMs) {
        boolean changed = false;
        for (Hna.Network network : hna.networks()) {
            Optional<Prefix> prefix = network.prefix().filter(Prefix::isRoutable);
            if (prefix.isPresent()) {
                changed |= associations.put(new Association(gateway, prefix.get()), true, expiresMs);
            } else {
                String what = "network " + network.address() + " with mask " + network.netmask();
                journal.report(Counter.BAD_ADDRESSES, new Event.BadAddress(gateway, what));
            }
        }
        return changed;
    }

    public void forEach(Consumer<Association> action) {
        associations.forEach((association, present) -> action.accept(association));
    }

    boolean retain(Address gateway, Set<Prefix> kept) {
        return associations.removeIf((association, present) ->
                association.gateway().equals(gateway) && !kept.contains(association.network()));
    }

    public boolean expire(long nowMs) {
        return associations.expire(nowMs);
    }
}
