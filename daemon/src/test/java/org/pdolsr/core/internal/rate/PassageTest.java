package org.pdolsr.core.internal.rate;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PassageTest {
    /** Each arrival is a car's place and its time in microseconds. A result of -1 stands for none. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "an even link, 0:0 1:500 2:1000 3:1500 4:2000, 500",
        "a retry and another station's frame, 0:0 1:500 2:4000 3:4500 4:7000, 500",
        "a shaper's burst, 0:0 1:10 2:5000 3:13800 4:22600, 8800",
        "an aggregate, 0:0 1:4000 2:4000 3:4000 4:4000, 1000",
        "a fast link, 0:0 1:9 2:18 3:27 4:36, 9",
        "a lost car, 0:0 2:1000 4:2000, 500",
        "an overtaken car, 0:0 2:1000 1:1010 3:1500, 500",
        "too few cars, 0:0 4:2000, -1",
        "a clock that was set back, 0:9000 1:9500 2:100 3:600, -1"
    })
    void theTimePerCarIsFound(String what, String arrivals, double expectedUs) {
        Passage passage = new Passage();
        for (String arrival : arrivals.split(" ")) {
            String[] parts = arrival.split(":");
            passage.add(Integer.parseInt(parts[0]), 1000 * Long.parseLong(parts[1]));
        }
        assertThat(passage.nanosPerCar().orElse(-1000) / 1000).isEqualTo(expectedUs);
    }
}
