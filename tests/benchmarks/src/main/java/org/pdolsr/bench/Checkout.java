package org.pdolsr.bench;

import java.io.IOException;
import java.nio.file.Path;
import org.pdolsr.bench.ns3.Simulator;
import org.pdolsr.lab.Commands;

/** The source tree that the benchmarks run in. */
final class Checkout {
    static final Path ROOT = Path.of(System.getProperty("pdolsr.root", "."));

    private Checkout() {}

    /** Builds the ns-3 program, unless it is up to date. */
    static Simulator simulator() throws IOException {
        Commands.run(ROOT.resolve("tests/ns3/build").toString());
        return new Simulator(ROOT.resolve("build/ns3/world"));
    }
}
