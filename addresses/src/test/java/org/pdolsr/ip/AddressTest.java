package org.pdolsr.ip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
    @ParameterizedTest
    @CsvSource({
        "10.77.0.1, 10.77.0.1",
        "255.255.255.255, 255.255.255.255",
        "0:0:0:0:0:0:0:0, ::",
        "::0001, ::1",
        "FD77:0::, fd77::",
        "1:0:2:3:4:5:6:7, 1:0:2:3:4:5:6:7",
        "1:0:0:2:0:0:0:3, 1:0:0:2::3",
        "1:0:0:2:3:0:0:4, 1::2:3:0:0:4",
        "::ffff:1.2.3.4, ::ffff:102:304"
    })
    void printsTheCanonicalForm(String text, String canonical) {
        assertThat(Address.parse(text)).hasToString(canonical);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "localhost", "10.1", "10.0.0.256", "010.0.0.1", "1.2.3.4.5", ":::", "1::2::3", "fe80::1%lo"})
    void refusesWhatIsNotALiteral(String text) {
        assertThatThrownBy(() -> Address.parse(text)).hasMessage("'" + text + "' is not an IP address");
    }

    @Test
    void textBytesAndOrderAgreeOnRandomAddresses() {
        Random random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            byte[] a = new byte[i % 2 == 0 ? 4 : 16];
            byte[] b = new byte[a.length];
            for (int filled = random.nextInt(a.length); filled > 0; filled--) {
                a[random.nextInt(a.length)] = (byte) random.nextInt();
                b[random.nextInt(a.length)] = (byte) random.nextInt();
            }
            assertThat(Address.parse(Address.of(a).toString()).bytes()).isEqualTo(a);
            assertThat(Integer.signum(Address.of(a).compareTo(Address.of(b))))
                    .isEqualTo(Integer.signum(Arrays.compareUnsigned(a, b)));
        }
    }
}
