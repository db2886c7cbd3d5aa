package org.pdolsr.core.internal.rate;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.message.MessageTable;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.neighborhood.internal.Rate;
import org.pdolsr.core.wire.internal.Train;

/** Times the trains that neighbours send, and reports to them. */
public final class TrainTimer {
    /** A train whose next car is this late has lost it. That is one car's time at 18 kbit/s. */
    private static final long PATIENCE_MS = 500;

    private static final class Arriving {
        final Passage passage = new Passage();
        final int number;
        int carBytes;
        long latestMs;

        Arriving(int number) {
            this.number = number;
        }
    }

    /** At most one for each link. */
    private final Map<LinkId, Arriving> trains = new HashMap<>();

    private final Budget reports = new Budget(100, () -> 20);
    private final Neighborhood neighborhood;
    private final Transmitter transmitter;

    public TrainTimer(Neighborhood neighborhood, Transmitter transmitter) {
        this.neighborhood = neighborhood;
        this.transmitter = transmitter;
    }

    public void carArrived(Link link, Train.Car car, MessageTable.Parcel parcel, long nowMs) {
        Arriving train = trains.get(link.id());
        if (train == null || train.number != car.number()) {
            train = new Arriving(car.number());
            trains.put(link.id(), train);
        }
        train.passage.add(car.place(), parcel.arrivalNs());
        train.carBytes = Math.max(train.carBytes, parcel.sizeBytes() + TrainSender.headerBytes(link));
        train.latestMs = nowMs;
        if (car.place() == car.count() - 1) {
            trains.remove(link.id());
            report(link, train, nowMs);
        }
    }

    /** Reports the trains that have lost their last car. */
    public void poll(long nowMs) {
        trains.entrySet().removeIf(entry -> {
            boolean over = nowMs - entry.getValue().latestMs >= PATIENCE_MS;
            Link link = neighborhood.find(entry.getKey());
            if (over && link != null) {
                report(link, entry.getValue(), nowMs);
            }
            return over;
        });
    }

    private void report(Link link, Arriving train, long nowMs) {
        OptionalDouble perCarNs = train.passage.nanosPerCar();
        if (perCarNs.isPresent() && reports.trySpend(nowMs)) {
            int airtimeUs = (int) Math.max(1, perCarNs.getAsDouble() / 1000 * Rate.FRAME_BYTES / train.carBytes);
            link.rateEstimator().reverseTrainTimed(airtimeUs);
            transmitter.unicast(link.id(), new Train.Report(train.number, airtimeUs).encode(), List.of());
        }
    }
}
