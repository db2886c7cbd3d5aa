package org.pdolsr.kernel.internal;

/**
 * What lets a process leave word on an interface for its successor.
 *
 * @param alias free text that the kernel keeps with the interface, and {@code ip link} shows
 * @param carrierChanges how often the carrier has come or gone
 */
public record LinkNote(String alias, int carrierChanges) {
    public static final int IFLA_IFALIAS = 20;
    public static final int IFLA_CARRIER_CHANGES = 35;
}
