package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.pdolsr.lab.LabNode;

/** The real olsrd, which {@code OLSRD_BIN} names. */
final class Olsrd {
    private static final String PROGRAM = Objects.requireNonNullElse(System.getenv("OLSRD_BIN"), "");

    private Olsrd() {}

    static void assumePresent() {
        assumeTrue(!PROGRAM.isEmpty(), "OLSRD_BIN does not name an olsrd binary");
        assertThat(Path.of(PROGRAM)).isExecutable();
    }

    /** Writes an olsrd.conf for a node of a lab, with these further lines. */
    static Path configure(LabNode node, String lines) throws IOException {
        Path file = node.log().resolveSibling(node.name() + ".conf");
        return Files.writeString(
                file, "DebugLevel 0\nLockFile \"%s.lock\"\n%s\nInterface \"mesh0\" {}\n".formatted(file, lines));
    }

    static List<String> command(Path file) {
        return List.of(PROGRAM, "-nofork", "-f", file.toString());
    }
}
