package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ConditionTimeoutException;

/** A test that waits for conditions. */
abstract class Patient {
    static final Duration PATIENCE = Duration.ofSeconds(120);

    interface Check {
        void run() throws Exception;
    }

    /** Repeats a check until it passes, and returns how long that took. */
    static Duration eventually(Check check) throws Exception {
        return eventually(PATIENCE, check);
    }

    static Duration eventually(Duration patience, Check check) {
        long startNs = System.nanoTime();
        try {
            every(200)
                    .atMost(patience)
                    .ignoreExceptionsInstanceOf(IOException.class)
                    .untilAsserted(check::run);
        } catch (ConditionTimeoutException e) {
            // A failure, and not an error. Some tests catch it, to add their logs.
            throw new AssertionError(e.getMessage(), e.getCause());
        }
        return Duration.ofNanos(System.nanoTime() - startNs);
    }

    /** Repeats a check that must pass every time. */
    static void throughout(int seconds, Check check) throws Exception {
        // With until, unlike untilAsserted, a failed assertion ends the wait and does not merely restart the period.
        every(500).during(Duration.ofSeconds(seconds)).forever().until(() -> {
            check.run();
            return true;
        });
    }

    /** Waits until a reading has stayed the same for so long. */
    static void awaitSteady(int seconds, Callable<?> reading) {
        AtomicReference<Object> last = new AtomicReference<>();
        every(500)
                .during(Duration.ofSeconds(seconds))
                .atMost(PATIENCE.plusSeconds(seconds))
                .untilAsserted(() -> {
                    Object now = reading.call();
                    assertThat(now).isEqualTo(last.getAndSet(now));
                });
    }

    /** A thread can be in a network namespace, so checks stay in the caller's. Other threads' errors are not ours. */
    private static ConditionFactory every(long intervalMs) {
        return Awaitility.await()
                .pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(intervalMs));
    }
}
