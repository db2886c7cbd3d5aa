package org.pdolsr.bench;

/** Shows how far a scenario is: a bar on a terminal, and a line for each twentieth in a log. */
final class Progress {
    private static final int STEPS = 20;
    private static final boolean ON_TERMINAL = Boolean.getBoolean("pdolsr.terminal");

    private final long startNs = System.nanoTime();
    private final String name;
    private final int runs;
    private double runsDone;
    private int shownPercent = -1;

    Progress(String name, int runs) {
        this.name = name;
        this.runs = runs;
    }

    synchronized void advance(double shareOfRun) {
        runsDone = Math.min(runs, runsDone + shareOfRun);
        int percent = (int) (100 * runsDone / runs);
        if (percent != shownPercent && (ON_TERMINAL || percent % (100 / STEPS) == 0)) {
            shownPercent = percent;
            int filled = percent * STEPS / 100;
            double minutesLeft = (System.nanoTime() - startNs) / 60e9 * (runs - runsDone) / runsDone;
            System.err.printf(
                    "%s [%s%s] %3d %% of %d runs, %s%s",
                    name,
                    "#".repeat(filled),
                    ".".repeat(STEPS - filled),
                    percent,
                    runs,
                    percent == 0 ? "starting" : "%3.0f min left".formatted(minutesLeft),
                    ON_TERMINAL ? "\r" : "\n");
        }
    }

    void end() {
        System.err.print(ON_TERMINAL ? "\n" : "");
    }
}
