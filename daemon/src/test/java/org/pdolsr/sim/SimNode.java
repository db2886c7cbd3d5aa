package org.pdolsr.sim;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.pdolsr.auth.Authenticator;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.Router;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** A router in a simulation, with all that it has put out. */
public final class SimNode {
    public final String name;
    public final List<Event> events = new ArrayList<>();
    public Router router;
    public Map<Prefix, NextHops> routes = Map.of();
    long deadlineMs = Long.MAX_VALUE;

    /** Null without a key. */
    Authenticator authenticator;

    SimNode(String name) {
        this.name = name;
    }

    public Address address() {
        return router.state().self().mainAddress();
    }

    public NextHops routeTo(String prefix) {
        return routes.get(Prefix.parse(prefix));
    }

    public long count(Counter counter) {
        return router.state().journal().counts().get(counter);
    }

    public <E extends Event> List<E> events(Class<E> type) {
        return events.stream().filter(type::isInstance).map(type::cast).toList();
    }
}
