package org.pdolsr.config;

import org.pdolsr.ip.Address;

/** The factor on the cost of the link to one neighbour. */
record NeighborCost(Address neighbor, double factor) {
    /** Parses {@code 10.77.0.2=2.5}. */
    static NeighborCost parse(String text) {
        String[] parts = text.split("\\s*=\\s*", -1);
        if (parts.length != 2) {
            throw new IllegalArgumentException("'" + text + "' is not an address and a cost, such as 10.77.0.2=2.5");
        }
        return new NeighborCost(
                Address.parse(parts[0]), InterfaceKeys.COST.parser().apply(parts[1]));
    }

    @Override
    public String toString() {
        return neighbor + "=" + InterfaceKeys.COST.toToml().apply(factor);
    }
}
