package org.pdolsr.core.topology;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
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

    private final Map<Address, ExpiringMap<Prefix, Boolean>> byGateway = new HashMap<>();
    private final Quota quota;
    private final Journal journal;

    public AssociationSet(int limit, Journal journal) {
        this.journal = journal;
        quota = new Quota("prefixes", limit, "limits.prefixes", journal);
    }

    /** RFC 3626 §12.5. Returns whether any association is new. */
    public boolean update(Address gateway, Hna hna, long expiresMs) {
        ExpiringMap<Prefix, Boolean> networks = byGateway.computeIfAbsent(gateway, unused -> new ExpiringMap<>(quota));
        boolean changed = false;
        for (Hna.Network network : hna.networks()) {
            Optional<Prefix> prefix = network.prefix().filter(Prefix::isRoutable);
            if (prefix.isPresent()) {
                changed |= networks.put(prefix.get(), true, expiresMs);
            } else {
                String what = "network " + network.address() + " with mask " + network.netmask();
                journal.report(Counter.BAD_ADDRESSES, new Event.BadAddress(gateway, what));
            }
        }
        if (networks.isEmpty()) {
            byGateway.remove(gateway);
        }
        return changed;
    }

    public void forEach(Consumer<Association> action) {
        byGateway.forEach((gateway, networks) ->
                networks.keys().forEach(network -> action.accept(new Association(gateway, network))));
    }

    public long expiresMs(Association association) {
        return requireNonNull(byGateway.get(association.gateway())).expiresMs(association.network());
    }

    boolean retain(Address gateway, Set<Prefix> kept) {
        ExpiringMap<Prefix, Boolean> networks = byGateway.get(gateway);
        return networks != null && networks.removeIf((network, present) -> !kept.contains(network));
    }

    public boolean expire(long nowMs) {
        boolean changed = false;
        for (Iterator<ExpiringMap<Prefix, Boolean>> all = byGateway.values().iterator(); all.hasNext(); ) {
            ExpiringMap<Prefix, Boolean> networks = all.next();
            changed |= networks.expire(nowMs);
            if (networks.isEmpty()) {
                all.remove();
            }
        }
        return changed;
    }
}
