package org.pdolsr.core.neighborhood;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.core.wire.SequenceNumber;

class DeliveryEstimatorTest {
    @ParameterizedTest
    @CsvSource({
        "7, 1.0",
        "1 2 4, 0.75",
        "65534 65535 0 1, 1.0",
        "1 2 2 2 4, 0.75",
        "1 2 4 3, 1.0",
        "1 2 3 9000 9001, 1.0",
        "500 501 400 401, 1.0",
        "1 2 3 200, 0.015625"
    })
    void gapsAreLossButRepeatsReorderingAndRestartsAreNot(String arrivals, double delivery) {
        DeliveryEstimator estimator = new DeliveryEstimator();
        for (String number : arrivals.split(" ")) {
            estimator.packetArrived(new SequenceNumber(Integer.parseInt(number)));
        }
        assertThat(estimator.delivery()).isEqualTo(delivery);
    }
}
