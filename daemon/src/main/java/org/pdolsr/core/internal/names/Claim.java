package org.pdolsr.core.internal.names;

import java.util.OptionalLong;
import org.pdolsr.core.wire.internal.NameEntry;
import org.pdolsr.ip.Address;

/**
 * One entry that a node announces.
 *
 * @param cost of the path to the node, which is 0 for this node and empty for one that is out of reach
 */
public record Claim(Address node, NameEntry entry, OptionalLong cost) {
    public boolean isReachable() {
        return cost.isPresent();
    }

    public boolean isOwn() {
        return cost.equals(OptionalLong.of(0));
    }
}
