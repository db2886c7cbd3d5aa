package org.pdolsr.core.load;

import java.util.Map;
import java.util.Set;
import org.pdolsr.ip.Address;

/**
 * What one interface did in about a second. Sessions are named by a 16-bit tag that every node derives alike.
 *
 * @param transmitPermille the airtime of the frames that it sent
 * @param detectedPermille the airtime of all frames that it knows of, its own included
 * @param handledSessions the TCP sessions whose data it sent or received
 * @param overheardSessions the TCP sessions whose data passed between others
 * @param flowsPermille where its TCP and UDP airtime went
 * @param otherDestinations where its packets of other protocols went
 * @param surveyed whether {@code detectedPermille} covers all frames on the channel, those of other networks too
 */
public record LoadSample(
        double transmitPermille,
        double detectedPermille,
        Set<Integer> handledSessions,
        Set<Integer> overheardSessions,
        Map<Flow, Double> flowsPermille,
        Set<Address> otherDestinations,
        boolean surveyed) {
    public static final long INTERVAL_MS = 1000;

    /** A sample that is taken to cover the whole channel. */
    public LoadSample(
            double transmitPermille,
            double detectedPermille,
            Set<Integer> handledSessions,
            Set<Integer> overheardSessions,
            Map<Flow, Double> flowsPermille,
            Set<Address> otherDestinations) {
        this(
                transmitPermille,
                detectedPermille,
                handledSessions,
                overheardSessions,
                flowsPermille,
                otherDestinations,
                true);
    }

    /** A sample with no packets other than TCP and UDP. */
    public LoadSample(
            double transmitPermille,
            double detectedPermille,
            Set<Integer> handledSessions,
            Set<Integer> overheardSessions,
            Map<Flow, Double> flowsPermille) {
        this(transmitPermille, detectedPermille, handledSessions, overheardSessions, flowsPermille, Set.of());
    }

    /** This sample, from a radio that does or does not survey its channel. */
    public LoadSample withSurvey(boolean surveys) {
        return new LoadSample(
                transmitPermille,
                detectedPermille,
                handledSessions,
                overheardSessions,
                flowsPermille,
                otherDestinations,
                surveys);
    }
}
