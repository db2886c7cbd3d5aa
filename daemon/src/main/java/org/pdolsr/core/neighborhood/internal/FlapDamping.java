package org.pdolsr.core.neighborhood.internal;

/** Holds a link back while it keeps failing, by a penalty that decays, as BGP does with routes (RFC 2439). */
final class FlapDamping {
    private static final double HALF_LIFE_MS = 60_000;

    /** Each failure adds 1. Three within about 40 s pass this, and so do four within two minutes. */
    private static final double SUPPRESS_ABOVE = 2.4;

    private static final double REUSE_BELOW = 1;

    /** So a link is held back for at most two half-lives after its last failure. */
    private static final double MAX_PENALTY = 4;

    private double penalty;
    private long failedMs;
    private boolean suppressed;

    void failed(long nowMs) {
        suppressed = isSuppressed(nowMs);
        penalty = Math.min(MAX_PENALTY, penalty(nowMs) + 1);
        failedMs = nowMs;
        suppressed |= penalty > SUPPRESS_ABOVE;
    }

    boolean isSuppressed(long nowMs) {
        return suppressed && penalty(nowMs) >= REUSE_BELOW;
    }

    private double penalty(long nowMs) {
        return penalty == 0 ? 0 : penalty * Math.pow(0.5, (nowMs - failedMs) / HALF_LIFE_MS);
    }
}
