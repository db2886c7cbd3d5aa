package org.pdolsr.ip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostAddressTest {
    @ParameterizedTest
    @ValueSource(strings = {"10.77.3.255/16", "10.77.3.255/31", "10.77.3.255/32"})
    void anAddressThatOnlyLooksLikeABroadcastIsTaken(String text) {
        assertThat(HostAddress.parse(text)).hasToString(text);
    }

    @ParameterizedTest
    @CsvSource({"10.0.0.1, with a prefix length", "10.0.0.1/33, does not fit", "10.0.0.255/24, broadcast address"})
    void aMistakeIsNamed(String text, String message) {
        assertThatThrownBy(() -> HostAddress.parse(text)).hasMessageContaining(message);
    }

    @Test
    void mangledTextIsReadOrRefused() {
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 5000; i++) {
            StringBuilder text = new StringBuilder("10.77.13.201/16");
            text.setCharAt(random.nextInt(text.length()), "0129./:-x ".charAt(random.nextInt(10)));
            try {
                HostAddress host = HostAddress.parse(text.toString());
                assertThat(HostAddress.parse(host.toString())).isEqualTo(host);
            } catch (IllegalArgumentException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1000, 4900);
    }
}
