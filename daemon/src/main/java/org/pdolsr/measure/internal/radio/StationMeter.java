package org.pdolsr.measure.internal.radio;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.Station;
import org.pdolsr.measure.Airtime;
import org.pdolsr.measure.AirtimeModel;
import org.pdolsr.measure.Volume;
import org.pdolsr.measure.internal.counters.Counters;

/** Turns successive station lists into airtime, and into evidence about each link. */
public final class StationMeter {
    /** Evidence about the station with this address. */
    public record Observation(MacAddress station, LinkEvidence evidence) {}

    /**
     * What happened between two lists.
     *
     * @param airtime empty if no station has figures to go by
     */
    public record Change(Optional<Airtime> airtime, List<Observation> observations) {}

    private final AirtimeModel model;
    private Map<MacAddress, Station> previous = Map.of();

    /** {@code model} estimates the airtime of a station for which the driver gives no bit rate. */
    public StationMeter(AirtimeModel model) {
        this.model = model;
    }

    Set<MacAddress> stations() {
        return previous.keySet();
    }

    public Change update(List<Station> stations, long elapsedMs) {
        Map<MacAddress, Station> latest = new HashMap<>();
        stations.forEach(station -> latest.put(station.mac(), station));
        List<Observation> observations = new ArrayList<>();
        double sentUs = 0;
        double receivedUs = 0;
        boolean informative = false;
        for (Station now : latest.values()) {
            observations.add(new Observation(
                    now.mac(),
                    new LinkEvidence.Reception(
                            given(now.signalDbm()), given(now.sent().bitrateKbps()))));
            Station before = previous.get(now.mac());
            if (before != null) {
                informative |= now.received().bytes() > 0 || now.received().durationUs() > 0;
                sentUs += airtimeUs(before.sent(), now.sent(), now.received());
                receivedUs += airtimeUs(before.received(), now.received(), now.sent());
                long failures = Counters.growth(before.failedFrames(), now.failedFrames());
                if (failures > 0) {
                    observations.add(new Observation(now.mac(), new LinkEvidence.TransmitFailures(failures)));
                }
            }
        }
        for (MacAddress mac : previous.keySet()) {
            if (!latest.containsKey(mac)) {
                observations.add(new Observation(mac, new LinkEvidence.StationRemoved()));
            }
        }
        previous = latest;
        Airtime airtime = new Airtime(sentUs / (double) elapsedMs, (sentUs + receivedUs) / (double) elapsedMs);
        return new Change(informative ? Optional.of(airtime) : Optional.empty(), observations);
    }

    /**
     * One direction's airtime. It is the driver's own total if there is one, which includes retries, and is otherwise
     * estimated from the frames, the bytes and the bit rate.
     */
    private double airtimeUs(Station.Direction before, Station.Direction now, Station.Direction opposite) {
        long durationUs = Counters.growth(before.durationUs(), now.durationUs());
        if (durationUs > 0) {
            return (double) durationUs;
        }
        int bitrateKbps = now.bitrateKbps() > 0 ? now.bitrateKbps() : opposite.bitrateKbps();
        AirtimeModel atItsRate = bitrateKbps > 0 ? new AirtimeModel(bitrateKbps / 1000.0, false) : model;
        Volume volume = Counters.growth(before.frames(), now.frames(), before.bytes(), now.bytes());
        // A thousandth of one millisecond is a microsecond.
        return atItsRate.estimate(volume, Volume.NONE, 1).transmitPermille();
    }

    private static @Nullable Integer given(int figure) {
        return figure == 0 ? null : figure;
    }
}
