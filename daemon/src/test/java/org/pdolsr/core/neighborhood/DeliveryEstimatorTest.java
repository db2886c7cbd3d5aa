package org.pdolsr.core.neighborhood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.wire.SequenceNumber;

class DeliveryEstimatorTest {
    private final DeliveryEstimator estimator = new DeliveryEstimator();
    private final Random random = new Random(1);
    private int sent;
    private int silent;

    /** The neighbour sends one packet in each HELLO interval. */
    private void send(int packets, double delivery) {
        for (int packet = 0; packet < packets; packet++) {
            sent++;
            silent++;
            if (random.nextDouble() < delivery) {
                estimator.packetArrived(new SequenceNumber(sent), silent, 0, false);
                silent = 0;
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1 2 3 4 5 6 7 8, 1.0",
        "1 2 3 4 5 6 7 10, 0.8",
        "65532 65533 65534 65535 0 1 2 3, 1.0",
        "1 2 2 2 3 4 5 6 7 10, 0.8",
        "1 2 4 3 5 6 7 8, 1.0",
        "1 2 3 9000 9001 9002 9003 9004, 1.0",
        "500 501 502 503 400 401 402 403, 1.0"
    })
    void gapsAreLossButRepeatsReorderingAndRestartsAreNot(String arrivals, double delivery) {
        for (String number : arrivals.split(" ")) {
            estimator.packetArrived(new SequenceNumber(Integer.parseInt(number)), 1, 0, false);
        }
        assertThat(estimator.delivery(0)).isCloseTo(delivery, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 0.53", "1, 3, 0.21", "3, 0, 0.83", "8, 0, 1.0", "8, 3, 1.0"})
    void aYoungLinkIsDoubtedAndMoreSoWhileItIsSilent(int packets, int overdue, double delivery) {
        send(packets, 1);
        assertThat(estimator.delivery(overdue)).isCloseTo(delivery, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.04, 0.3, 0.6, 0.9})
    void aSteadyLinkIsEstimatedWithoutBiasAndWithLittleScatter(double delivery) {
        send(500, delivery);
        double sum = 0;
        double squares = 0;
        for (int look = 0; look < 1000; look++) {
            send(20, delivery);
            double error = estimator.delivery(0) - delivery;
            sum += error;
            squares += error * error;
        }
        assertThat(sum / 1000).isCloseTo(0, within(0.02));
        assertThat(Math.sqrt(squares / 1000)).isLessThan(0.05);
    }

    @Test
    void aChangeIsFollowedWithinThirtyPacketsAndAMendedLinkBecomesPerfect() {
        send(1000, 1);
        send(30, 0.4);
        assertThat(estimator.delivery(0)).isLessThan(0.6);
        send(300, 0.4);
        send(30, 1);
        assertThat(estimator.delivery(0)).isGreaterThan(0.8);
        send(70, 1);
        assertThat(estimator.delivery(0)).isGreaterThan(254.5 / 255);
    }

    @Test
    void anOutageOfAGoodLinkIsNoLoss() {
        send(100, 1);
        estimator.packetArrived(new SequenceNumber(sent + 30), 30, 0, true);
        assertThat(estimator.delivery(0)).isEqualTo(1);
    }
}
