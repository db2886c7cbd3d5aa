package org.pdolsr.core.model;

import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;

/** Names a link by our interface and the neighbour's address on it. As a next hop, that address is the gateway. */
public record LinkId(String interfaceName, Address remote) implements Comparable<LinkId> {
    @Override
    public int compareTo(LinkId other) {
        int byAddress = remote.compareTo(other.remote);
        return byAddress != 0 ? byAddress : interfaceName.compareTo(other.interfaceName);
    }

    @Override
    public String toString() {
        return remote + " on " + interfaceName;
    }

    /** Written out, since the generated methods are slow without the optimising compiler. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LinkId that && remote.equals(that.remote) && interfaceName.equals(that.interfaceName);
    }

    @Override
    public int hashCode() {
        return 31 * interfaceName.hashCode() + remote.hashCode();
    }
}
