package org.pdolsr.core.internal.rate;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The arrival of one train, and the time per car that follows from it.
 *
 * <p>A shaper lets the first cars through together, and a radio may send several as one aggregate. So cars that arrive
 * together form a <i>bunch</i>, which shares the time since the bunch before. Retries and other stations' frames
 * stretch single gaps, so the lower median of those times counts.
 */
final class Passage {
    /** Cars that arrive closer together than this are a bunch. For full cars it is 110 Mbit/s. */
    private static final long BUNCH_NS = 80_000;

    /** Fewer cars than this say more of chance than of the rate. */
    private static final int MIN_CARS = 3;

    private record Arrival(int place, long ns) {}

    private final List<Arrival> arrivals = new ArrayList<>();

    /** A car that has been overtaken, or comes twice, is left out. */
    void add(int place, long arrivalNs) {
        if (arrivals.isEmpty() || place > arrivals.get(arrivals.size() - 1).place()) {
            arrivals.add(new Arrival(place, arrivalNs));
        }
    }

    /** Empty if too few cars have come, or if the clock was set back meanwhile. */
    OptionalDouble nanosPerCar() {
        if (arrivals.size() < MIN_CARS) {
            return OptionalDouble.empty();
        }
        List<Double> times = new ArrayList<>();
        Arrival previousBunch = null;
        for (int index = 0; index < arrivals.size(); index++) {
            Arrival car = arrivals.get(index);
            long gapNs = index + 1 < arrivals.size() ? arrivals.get(index + 1).ns() - car.ns() : Long.MAX_VALUE;
            if (gapNs < 0) {
                return OptionalDouble.empty();
            }
            if (gapNs >= BUNCH_NS) {
                if (previousBunch != null) {
                    times.add(perCar(previousBunch, car));
                }
                previousBunch = car;
            }
        }
        times.sort(null);
        return OptionalDouble.of(
                times.isEmpty()
                        ? perCar(arrivals.get(0), arrivals.get(arrivals.size() - 1))
                        : times.get((times.size() - 1) / 2));
    }

    /** A car that was lost between two others took its time on the air too, so cars are counted by their places. */
    private static double perCar(Arrival from, Arrival to) {
        return (double) (to.ns() - from.ns()) / (to.place() - from.place());
    }
}
