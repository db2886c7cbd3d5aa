package org.pdolsr.core.ondemand;

import java.util.Locale;
import org.pdolsr.ip.Prefix;

/**
 * The {@code on-demand} settings.
 *
 * @param reEnable whether MR-LBSR probes the loops that a break has disabled
 */
public record OnDemandConfig(Prefix prefix, Protocol protocol, boolean reEnable, int port) {
    /** What a source does with the loops that it finds. */
    public enum Protocol {
        /** Keeps them all, and changes to another when one breaks. */
        MR_LBSR,
        /** Keeps the first, and searches again when that breaks. */
        LBSR;

        /** Its name as a value of the {@code on-demand.protocol} setting. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    boolean keepsAllLoops() {
        return protocol == Protocol.MR_LBSR;
    }
}
