package org.pdolsr.core.wire;

import org.pdolsr.ip.Address;

/**
 * A neighbour named in a HELLO or TC.
 *
 * @param qualityBytes the four bytes after the address, for {@link Dialect#quality}; zero where there are none
 */
public record LinkEntry(Address address, int qualityBytes) {}
