package org.pdolsr.config.internal.values;

import org.pdolsr.ip.Address;

/** The bit rate of the link to one neighbour. */
public record NeighborRate(Address neighbor, double mbps) {
    /** The type of a link's rate, for one neighbour or for a whole interface. */
    public static final ValueType<Double> MBPS = ValueType.decimal(0.001, 1_000_000);

    /** Parses {@code 10.77.0.2=6.5}. */
    public static NeighborRate parse(String text) {
        String[] parts = text.split("\\s*=\\s*", -1);
        if (parts.length != 2) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not an address and a rate in Mbit/s, such as 10.77.0.2=6.5");
        }
        return new NeighborRate(Address.parse(parts[0]), MBPS.parser().apply(parts[1]));
    }

    @Override
    public String toString() {
        return neighbor + "=" + MBPS.toToml().apply(mbps);
    }
}
