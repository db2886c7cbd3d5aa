package org.pdolsr.core.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

class MobilityCodecTest {
    private static final BodyCodec CODEC = new BodyCodec(Family.IPV4, Dialect.ETX);

    /** The examples of docs/wire-format.md. */
    private static final Map<String, Mobility> EXAMPLES = Map.of(
            "212 504401000025beef", new Mobility.Digest(37, 0xBEEF),
            "213 5044010001020003", new Mobility.Round(new SequenceNumber(0x102), 3),
            "214 50440100009600010a4d0006", new Mobility.Beat(150, List.of(Address.parse("10.77.0.6"))),
            "215 5044010000010096", new Mobility.Probe(true, 150),
            "216 5044010000010001beef0000", new Mobility.Summary(true, List.of(0xBEEF)),
            "217 5044010000010000", new Mobility.Injection(true));

    @Test
    void eachMessageHasItsDocumentedLayout() {
        EXAMPLES.forEach((text, body) -> {
            BodyCodec.Encoded encoded = CODEC.encode(body);
            assertThat(encoded.type() + " "
                            + HexFormat.of().formatHex(encoded.bytes().array()))
                    .isEqualTo(text);
            assertThat(Extension.decode(encoded.type(), Family.IPV4, encoded.bytes()))
                    .isEqualTo(body);
        });
    }

    @Test
    void aDamagedBodyIsReadOrOpaque() {
        List<Mobility> bodies = List.copyOf(new TreeMap<>(EXAMPLES).values());
        Random random = new Random(1);
        int opaque = 0;
        for (int i = 0; i < 20_000; i++) {
            ByteBuffer bytes = CODEC.encode(bodies.get(i % bodies.size())).bytes();
            bytes.put(random.nextInt(3, bytes.limit()), (byte) random.nextInt())
                    .limit(random.nextInt(7, bytes.limit() + 1));
            opaque += Extension.decode(212 + random.nextInt(6), Family.IPV4, bytes) instanceof Body.Opaque ? 1 : 0;
        }
        assertThat(opaque).isBetween(2000, 18_000);
    }

    @Test
    void aRemainingValidityIsNeverRoundedUp() {
        new Random(1)
                .longs(5000, 63, 3_968_000)
                .forEach(ms -> assertThat(WireTime.atMost(ms).durationMs()).isBetween(ms * 15 / 16 - 1, ms));
    }
}
