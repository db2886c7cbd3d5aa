package org.pdolsr.core;

import java.nio.ByteBuffer;

/** A packet to broadcast on an interface. */
public record Datagram(String interfaceName, ByteBuffer payload) {}
