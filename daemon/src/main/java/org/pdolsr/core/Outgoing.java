package org.pdolsr.core;

import org.pdolsr.core.wire.Body;

/** A body to send, with its validity. */
record Outgoing(Body body, long validityMs) {}
