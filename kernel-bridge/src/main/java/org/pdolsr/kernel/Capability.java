package org.pdolsr.kernel;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The capabilities(7) that networking needs. */
public enum Capability {
    CAP_NET_BIND_SERVICE(10),
    CAP_NET_ADMIN(12),
    CAP_NET_RAW(13),
    CAP_SYS_ADMIN(21);

    private static final String EFFECTIVE = "CapEff:";

    private final int bit;

    Capability(int bit) {
        this.bit = bit;
    }

    /** Whether this process has it. */
    public boolean isHeld() throws IOException {
        for (String line : Files.readAllLines(Path.of("/proc/self/status"), StandardCharsets.ISO_8859_1)) {
            if (line.startsWith(EFFECTIVE)) {
                long mask = Long.parseUnsignedLong(
                        line.substring(EFFECTIVE.length()).strip(), 16);
                return ((mask >>> bit) & 1) != 0;
            }
        }
        throw new IOException("/proc/self/status lists no capabilities");
    }
}
