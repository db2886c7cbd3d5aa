package org.pdolsr.measure;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.pdolsr.core.load.Flow;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.ip.Address;

/**
 * The TCP sessions and the flows that packet sampling found on an interface in one interval.
 *
 * @param flows what this node sent, by destination and protocol
 * @param otherDestinations the destinations of the packets that it sent and that are neither TCP nor UDP
 */
public record Census(
        Set<Integer> handledSessions,
        Set<Integer> overheardSessions,
        Map<Flow, Volume> flows,
        Set<Address> otherDestinations) {
    /** An empty one, to fill. */
    public Census() {
        this(new HashSet<>(), new HashSet<>(), new HashMap<>(), new HashSet<>());
    }

    /**
     * Divides the interface's transmit airtime among its flows, in proportion to their estimated airtime. The flows are
     * then on the same scale as the total, whichever source that came from.
     *
     * @param sent all that the interface sent, according to its counters
     */
    public LoadSample apportion(Airtime airtime, Volume sent, AirtimeModel model) {
        Volume sampled = Volume.NONE;
        for (Volume volume : flows.values()) {
            sampled = sampled.plus(volume);
        }
        double totalUs = Math.max(model.airtimeUs(sent), model.airtimeUs(sampled));
        Map<Flow, Double> flowsPermille = new HashMap<>();
        flows.forEach((flow, volume) ->
                flowsPermille.put(flow, airtime.transmitPermille() * model.airtimeUs(volume) / totalUs));
        return new LoadSample(
                airtime.transmitPermille(),
                airtime.detectedPermille(),
                handledSessions,
                overheardSessions,
                flowsPermille,
                otherDestinations);
    }
}
