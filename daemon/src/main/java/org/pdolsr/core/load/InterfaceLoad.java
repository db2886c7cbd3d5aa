package org.pdolsr.core.load;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** One interface's own measurements, smoothed. */
final class InterfaceLoad {
    /** The weight of a new sample in the moving average. The waits in {@link Choice} do the rest of the damping. */
    private static final double SMOOTHING = 0.5;

    /** A session counts for this long after it was last seen to move data. */
    private static final long SESSION_HOLD_MS = 5000;

    /** About one small packet in ten seconds. */
    private static final double NEGLIGIBLE_PERMILLE = 0.01;

    private final Map<Integer, Long> handledUntilMs = new HashMap<>();
    private final Map<Integer, Long> overheardUntilMs = new HashMap<>();
    private final Map<Flow, Double> flowsPermille = new HashMap<>();
    private double transmitPermille;
    private double detectedPermille;
    private boolean surveyed;

    void add(LoadSample sample, long nowMs) {
        surveyed = sample.surveyed();
        transmitPermille += SMOOTHING * (sample.transmitPermille() - transmitPermille);
        detectedPermille += SMOOTHING * (sample.detectedPermille() - detectedPermille);
        flowsPermille.replaceAll((flow, permille) -> (1 - SMOOTHING) * permille);
        sample.flowsPermille()
                .forEach((flow, permille) -> flowsPermille.merge(flow, SMOOTHING * permille, Double::sum));
        flowsPermille.values().removeIf(permille -> permille < NEGLIGIBLE_PERMILLE);
        renew(handledUntilMs, sample.handledSessions(), nowMs);
        renew(overheardUntilMs, sample.overheardSessions(), nowMs);
    }

    private static void renew(Map<Integer, Long> untilMs, Set<Integer> seen, long nowMs) {
        seen.forEach(tag -> untilMs.put(tag, nowMs + SESSION_HOLD_MS));
        untilMs.values().removeIf(expiresMs -> expiresMs <= nowMs);
    }

    double transmitPermille() {
        return transmitPermille;
    }

    double detectedPermille() {
        return detectedPermille;
    }

    boolean isSurveyed() {
        return surveyed;
    }

    Set<Integer> handledSessions() {
        return handledUntilMs.keySet();
    }

    Set<Integer> overheardSessions() {
        return overheardUntilMs.keySet();
    }

    Map<Flow, Double> flowsPermille() {
        return flowsPermille;
    }
}
