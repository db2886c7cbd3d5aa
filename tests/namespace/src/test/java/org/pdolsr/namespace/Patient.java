package org.pdolsr.namespace;

import java.io.IOException;
import java.time.Duration;

/** A test that waits for conditions. */
abstract class Patient {
    static final Duration PATIENCE = Duration.ofSeconds(120);

    interface Check {
        void run() throws Exception;
    }

    /** Repeats a check until it passes, and returns how long that took. */
    static Duration eventually(Check check) throws Exception {
        long startNs = System.nanoTime();
        while (true) {
            try {
                check.run();
                return Duration.ofNanos(System.nanoTime() - startNs);
            } catch (AssertionError | IOException e) {
                if (System.nanoTime() - startNs > PATIENCE.toNanos()) {
                    throw e;
                }
                Thread.sleep(200);
            }
        }
    }

    /** Repeats a check that must pass every time. */
    static void throughout(int seconds, Check check) throws Exception {
        long endNs = System.nanoTime() + Duration.ofSeconds(seconds).toNanos();
        while (System.nanoTime() < endNs) {
            check.run();
            Thread.sleep(500);
        }
    }
}
