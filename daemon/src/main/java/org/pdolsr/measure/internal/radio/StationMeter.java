package org.pdolsr.measure.internal.radio;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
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

    /**
     * The bit rates that one direction of a station has had lately. A driver gives only that of the last frame, which
     * may have been a retry at the lowest rate.
     */
    private static final class Bitrates {
        private static final int KEPT = 5;

        private final Deque<Integer> recentKbps = new ArrayDeque<>();

        /** Takes a reading, and returns the median. Both are 0 if the driver gives none. */
        int next(int kbps) {
            if (kbps > 0) {
                recentKbps.addLast(kbps);
            }
            if (recentKbps.size() > KEPT) {
                recentKbps.removeFirst();
            }
            return recentKbps.stream()
                    .sorted()
                    .skip(recentKbps.size() / 2)
                    .findFirst()
                    .orElse(0);
        }
    }

    private record History(Bitrates sent, Bitrates received) {}

    private final Map<MacAddress, History> histories = new HashMap<>();
    private final AirtimeModel model;
    private final boolean failuresIncludeRetries;
    private Map<MacAddress, Station> previous = Map.of();

    /** {@code model} estimates the airtime of a station for which the driver gives no bit rate. */
    public StationMeter(AirtimeModel model, String driver) {
        this.model = model;
        // mt76's mt7915 and mt7996 add each frame's retries to "tx failed". The first also drives the MT798x chips.
        failuresIncludeRetries = driver.matches("mt(7915|7996|798.).*");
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
            History history = histories.computeIfAbsent(now.mac(), mac -> new History(new Bitrates(), new Bitrates()));
            int sentKbps = history.sent().next(now.sent().bitrateKbps());
            int receivedKbps = history.received().next(now.received().bitrateKbps());
            Station before = previous.get(now.mac());
            if (before != null) {
                informative |= now.received().bytes() > 0 || now.received().durationUs() > 0;
                sentUs += airtimeUs(before.sent(), now.sent(), sentKbps > 0 ? sentKbps : receivedKbps, elapsedMs);
                receivedUs += airtimeUs(
                        before.received(), now.received(), receivedKbps > 0 ? receivedKbps : sentKbps, elapsedMs);
                long failures = Counters.growth(before.failedFrames(), now.failedFrames())
                        - (failuresIncludeRetries ? Counters.growth(before.retries(), now.retries()) : 0);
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
        histories.keySet().retainAll(latest.keySet());
        Airtime airtime = new Airtime(sentUs / (double) elapsedMs, (sentUs + receivedUs) / (double) elapsedMs);
        return new Change(informative ? Optional.of(airtime) : Optional.empty(), observations);
    }

    /**
     * One direction's airtime. It is the driver's own total if there is one, which includes retries, and is otherwise
     * estimated from the frames, the bytes and the bit rate.
     */
    private double airtimeUs(Station.Direction before, Station.Direction now, int bitrateKbps, long elapsedMs) {
        long durationUs = Counters.growth(before.durationUs(), now.durationUs());
        if (durationUs > 0) {
            return (double) durationUs;
        }
        Volume volume = Counters.growth(before.frames(), now.frames(), before.bytes(), now.bytes());
        // A thousandth of one millisecond is a microsecond.
        if (bitrateKbps == 0) {
            return model.estimate(volume, Volume.NONE, 1).transmitPermille();
        }
        AirtimeModel atItsRate = new AirtimeModel(bitrateKbps / 1000.0, false);
        return Math.min(atItsRate.estimate(volume, Volume.NONE, 1).transmitPermille(), 1000.0 * elapsedMs);
    }

    private static @Nullable Integer given(int figure) {
        return figure == 0 ? null : figure;
    }
}
