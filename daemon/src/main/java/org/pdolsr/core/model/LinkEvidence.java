package org.pdolsr.core.model;

import org.jspecify.annotations.Nullable;

/** What the kernel says about one neighbour, beyond what HELLOs tell. */
public sealed interface LinkEvidence {
    /** The latest figures. Each is null where the driver does not give it. */
    record Reception(@Nullable Integer signalDbm, @Nullable Integer bitrateKbps) implements LinkEvidence {
        public static final Reception UNKNOWN = new Reception(null, null);
    }

    /** This many more unicast frames went unacknowledged after all retries. */
    record TransmitFailures(long frames) implements LinkEvidence {}

    /** A frame of any kind came from the neighbour. */
    record FrameHeard() implements LinkEvidence {}

    /** The driver no longer knows the station. */
    record StationRemoved() implements LinkEvidence {}
}
