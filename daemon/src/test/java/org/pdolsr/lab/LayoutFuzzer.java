package org.pdolsr.lab;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.pdolsr.config.ConfigException;
import org.pdolsr.sim.Capture;

/** For {@code tests/fuzz}: the lab's topology files. */
public final class LayoutFuzzer {
    private LayoutFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            LayoutFile.read("mesh.json", new String(input, StandardCharsets.UTF_8))
                    .deliveries();
        } catch (ConfigException e) {
            // That is the right answer to a bad file.
        }
    }

    public static List<byte[]> seeds() throws IOException {
        String links = "{\"links\": [{\"source\": 1, \"target\": \"b\", \"source_tq\": 0.5, \"target_tq\": 1}]}";
        return List.of(Capture.resource("etx_ff.netjson.json"), links.getBytes(StandardCharsets.UTF_8));
    }
}
