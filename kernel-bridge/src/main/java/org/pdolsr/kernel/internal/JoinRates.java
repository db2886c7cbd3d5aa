package org.pdolsr.kernel.internal;

import java.util.List;
import java.util.Optional;

/**
 * The bit rates that a radio is given as it joins a network. Each that is empty is left to the kernel, which takes the
 * band's lowest.
 *
 * @param basicMbps those that every station must have. 802.11s peers only with stations that have the same.
 * @param multicastMbps that of broadcasts, and so of OLSR's packets
 */
public record JoinRates(List<Double> basicMbps, Optional<Double> multicastMbps) {
    public static final JoinRates DEFAULT = new JoinRates(List.of(), Optional.empty());
}
