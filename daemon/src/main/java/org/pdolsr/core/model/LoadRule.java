package org.pdolsr.core.model;

import java.util.Locale;

/** How the figures of the candidates decide between them. */
public enum LoadRule {
    /** With the flow's own load discounted, a margin, and waits. */
    DAMPED,
    /** As the PD-OLSR paper has it: whichever candidate reports the lowest figure, every second. */
    PAPER;

    /** Its name as a value of the {@code load.rule} setting. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
