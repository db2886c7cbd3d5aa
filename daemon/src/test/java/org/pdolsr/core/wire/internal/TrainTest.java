package org.pdolsr.core.wire.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pdolsr.core.wire.internal.Bodies.CODEC;
import static org.pdolsr.core.wire.internal.Bodies.body;
import static org.pdolsr.core.wire.internal.Bodies.message;

import java.util.HexFormat;
import java.util.OptionalInt;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.wire.MalformedPacketException;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;

/** The messages that measure a link: trains, and probes with a timestamp. */
class TrainTest {
    private static void assertBothWays(Train train, String hex) {
        assertThat(train.encode()).isEqualTo(body(Train.TYPE, hex));
        assertThat(Train.decode(message(body(Train.TYPE, hex)))).contains(train);
    }

    @Test
    void theManualsExamplesHold() throws MalformedPacketException {
        assertBothWays(new Train.Car(0xBEEF, 0, 5, 0), "50440100 beef0005");
        assertBothWays(new Train.Report(0xBEEF, 440), "50440100 beef0000 000001b8");

        Echo echo = new Echo(new Mobility.Probe(true, 150), OptionalInt.of(0x0102_0304));
        Message stamped = message(body(215, "50440100 00010096 01020304"));
        assertThat(message(echo.encode(CODEC))).isEqualTo(stamped);
        assertThat(Echo.of((Mobility.Probe) CODEC.decode(stamped), stamped)).isEqualTo(echo);
        assertThat(Echo.of(echo.probe(), message(CODEC.encode(echo.probe()))).stamp())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "50440100",
                "50440200 beef0005",
                "50440100 beef0505",
                "50440100 beef0000",
                "50440100 beef0000 00000000",
                "50440100 beef0000 ffffffff"
            })
    void aBadTrainIsAnUnknownMessage(String hex) {
        assertThat(Train.decode(message(body(Train.TYPE, hex)))).isEmpty();
    }

    @Property(seed = "1")
    void carsSurviveTheWire(
            @ForAll @IntRange(max = 0xFFFF) int number,
            @ForAll @IntRange(min = 1, max = 255) int count,
            @ForAll @IntRange(max = 254) int place,
            @ForAll @IntRange(max = 300) int words) {
        Train car = new Train.Car(number, place % count, count, 4 * words);
        assertThat(Train.decode(message(car.encode()))).contains(car);
    }

    @Property(seed = "2")
    void whateverIsReadCanBeWrittenAndReadAgain(@ForAll @Size(12) byte[] bytes, @ForAll @IntRange(max = 3) int words) {
        String hex = "50440100" + HexFormat.of().formatHex(bytes, 0, 4 * words);
        Train.decode(message(body(Train.TYPE, hex)))
                .ifPresent(train ->
                        assertThat(Train.decode(message(train.encode()))).contains(train));
    }
}
