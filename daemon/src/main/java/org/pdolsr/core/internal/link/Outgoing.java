package org.pdolsr.core.internal.link;

import java.util.function.Function;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.BodyCodec;

/**
 * A body to originate, and how long it holds.
 *
 * @param encoding writes the body, with any fields that it has gained since release 0.1.0
 */
public record Outgoing(Body body, long validityMs, Function<BodyCodec, BodyCodec.Encoded> encoding) {
    public Outgoing(Body body, long validityMs) {
        this(body, validityMs, codec -> codec.encode(body));
    }
}
