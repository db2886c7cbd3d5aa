package org.pdolsr.measure;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.pdolsr.core.load.Flow;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.ip.Address;

/**
 * Whose packets passed an interface in one interval.
 *
 * @param flows what this node sent, by destination and protocol
 * @param otherDestinations where it sent packets that are neither TCP nor UDP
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
     * Shares the airtime that the interface sent among its flows, so that theirs is on the same scale as the total,
     * however that was measured.
     *
     * @param sent all that it sent, by its counters
     */
    public LoadSample apportion(Airtime airtime, Volume sent, AirtimeModel model) {
        double totalUs = Math.max(
                model.airtimeUs(sent), model.airtimeUs(flows.values().stream().reduce(Volume.NONE, Volume::plus)));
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
