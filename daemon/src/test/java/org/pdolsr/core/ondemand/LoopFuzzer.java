package org.pdolsr.core.ondemand;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pdolsr.config.ConfigException;
import org.pdolsr.ip.Family;
import org.pdolsr.sim.LoopSimulation;

/** For {@code tests/fuzz}: on-demand datagrams, as a source, a relay and a destination take them. */
public final class LoopFuzzer {
    private static final LoopCodec CODEC = new LoopCodec(Family.IPV4);

    private LoopFuzzer() {}

    private static LoopSimulation ring() {
        try {
            return new LoopSimulation(3, (from, to) -> to == (from + 1) % 3, 1);
        } catch (ConfigException e) {
            throw new AssertionError(e);
        }
    }

    /** Datagrams, each after a byte that gives its length. */
    public static void fuzzerTestOneInput(byte[] input) {
        LoopSimulation sim = ring();
        sim.send(0, 2, 0);
        for (int at = 0; at < input.length; at += 1 + Byte.toUnsignedInt(input[at])) {
            sim.run(40);
            CODEC.decode(Arrays.copyOfRange(input, at + 1, at + 1 + Byte.toUnsignedInt(input[at])))
                    .ifPresent(message -> IntStream.range(0, 3).forEach(node -> sim.tell(node, message)));
        }
        sim.run(1000);
    }

    public static List<byte[]> seeds() {
        LoopSimulation sim = ring();
        ByteArrayOutputStream sent = new ByteArrayOutputStream();
        sim.tap = message -> {
            sent.write(CODEC.encode(message).length);
            sent.writeBytes(CODEC.encode(message));
        };
        sim.send(0, 2, 0);
        sim.run(200);
        return List.of(sent.toByteArray());
    }
}
