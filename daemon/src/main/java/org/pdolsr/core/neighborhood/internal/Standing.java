package org.pdolsr.core.neighborhood.internal;

import java.util.Locale;

/** Whether a symmetric link is trusted. One that is not stays in the topology, but as the last resort. */
public enum Standing {
    TRUSTED,
    /** It has answered no probe yet. */
    UNPROVEN,
    /** It has stopped answering. */
    FAILED,
    /** It works for now, but has failed too often. */
    DAMPED;

    /** Whether there is evidence against the link, and not only a lack of evidence for it. */
    public boolean isDiscredited() {
        return this == FAILED || this == DAMPED;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
