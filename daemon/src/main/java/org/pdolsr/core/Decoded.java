package org.pdolsr.core;

import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.Message;
import org.pdolsr.ip.Address;

/** A message with its body read. */
record Decoded(Message message, Body body) {
    Address originator() {
        return message.originator();
    }

    /** Whether its originator sent it next after the other. */
    boolean follows(Decoded other) {
        return originator().equals(other.originator())
                && message.sequence().equals(other.message.sequence().next());
    }
}
