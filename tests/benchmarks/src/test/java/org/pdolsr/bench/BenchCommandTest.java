package org.pdolsr.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pdolsr.lab.Commands;

class BenchCommandTest {
    @TempDir
    private Path out;

    private String report(String scenario) throws IOException {
        String bench = Checkout.ROOT.resolve("tests/bench").toString();
        Commands.run(bench, "--seeds", "1", "--first-seed", "1", "--out", out.toString(), scenario);
        return Files.readString(out.resolve(scenario + ".md"));
    }

    @Test
    @Tag("system")
    void theCommandWritesATable() throws IOException {
        assertThat(report("lossy-loops")).contains("| 6 | 0 %, 180 ms | 100.0 ±");
    }

    @Test
    @Tag("soak")
    void soItDoesFromRunsOfNs3() throws IOException {
        assertThat(report("light")).containsPattern("\\| pdolsr \\| (99\\.\\d+|100\\.0+) ±");
    }
}
