package org.pdolsr.core.wire;

/** Bytes that break the packet format. The message says how. */
public final class MalformedPacketException extends Exception {
    MalformedPacketException(String fault) {
        // Anyone in range can cause this at any rate, so it does not pay for a stack trace.
        super(fault, null, false, false);
    }
}
