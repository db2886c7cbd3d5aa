package org.pdolsr.core.internal.snapshot;

/** A part of a {@link RouterSnapshot} that is copied only on request. Each is named after its accessor there. */
public enum Part {
    LINKS,
    NEIGHBORS,
    ROUTES,
    TOPOLOGY,
    ALIASES,
    NETWORKS,
    VIEW,
    LOAD,
    NAMES,
    COUNTERS
}
