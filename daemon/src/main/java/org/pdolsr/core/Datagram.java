package org.pdolsr.core;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;

/**
 * A packet to send on an interface.
 *
 * @param neighbor the one that it is for, or null to broadcast it
 */
public record Datagram(String interfaceName, @Nullable Address neighbor, ByteBuffer payload) {}
