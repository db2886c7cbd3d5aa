package org.pdolsr.core.wire;

/** The decoded body of a message. */
public sealed interface Body permits Hello, Tc, Mid, Hna, NodeLoad, ChannelLoad, Mobility, ViewPart, Body.Opaque {
    /** A body that this node cannot read. It is relayed all the same (RFC 3626 §3.4). */
    record Opaque() implements Body {}
}
