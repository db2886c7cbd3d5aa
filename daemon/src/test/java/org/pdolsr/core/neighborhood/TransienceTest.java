package org.pdolsr.core.neighborhood;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransienceTest {
    private final Transience link = new Transience();

    private double factorAt(Integer signalDbm) {
        link.revise(true, true, signalDbm, 1000);
        return link.factor();
    }

    @ParameterizedTest
    @CsvSource({"0,, 1", "3, -85, 1", "4,, 3", "0, -86, 3", "6, -40, 9", "0, -90, 9", "200,, 9"})
    void lossOrAWeakSignalMakesALinkDearer(int lost, Integer signalDbm, double factor) {
        link.packetArrived(lost, false);

        assertThat(factorAt(signalDbm)).isEqualTo(factor);
    }

    @Test
    void lossesAreForgottenAfterTwelvePacketsOrAnInterruption() {
        link.packetArrived(6, false);
        for (int packet = 0; packet < 11; packet++) {
            link.packetArrived(0, false);
        }
        link.packetArrived(3, false);
        assertThat(factorAt(null)).isEqualTo(1);

        link.packetArrived(20, true);
        assertThat(factorAt(null)).isEqualTo(1);
    }

    @Test
    void aLinkIsTransientForAMinuteAndOnlyOnAMovingInterface() {
        link.revise(false, false, -95, 5000);
        assertThat(link.isOn()).isFalse();
        assertThat(link.factor()).isEqualTo(1);

        link.revise(true, true, null, 64_000);
        assertThat(link.isOn()).isTrue();

        link.revise(true, true, null, 65_000);
        assertThat(link.isOn()).isFalse();
    }
}
