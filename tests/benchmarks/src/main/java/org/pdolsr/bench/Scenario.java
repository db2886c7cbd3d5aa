package org.pdolsr.bench;

import java.io.IOException;

/** One named benchmark. */
interface Scenario {
    String name();

    /** One line that says what is measured. */
    String summary();

    void run(Trials trials, Report report) throws IOException, InterruptedException;
}
