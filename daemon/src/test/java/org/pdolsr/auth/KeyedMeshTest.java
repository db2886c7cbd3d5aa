package org.pdolsr.auth;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.model.Counter;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.Simulation;

/** Routers with a key, beside the same routers without one. */
class KeyedMeshTest {
    private static final int SEEDS = 20;
    private static final long GIVE_UP_MS = 600_000;

    private static Simulation pair(boolean keyed, long delayMs, double delivery, long seed) {
        Layout layout = new Layout();
        layout.link("a", "b", delivery);
        Simulation sim = new Simulation(layout, seed);
        sim.keyed = keyed;
        sim.delayMs = () -> delayMs;
        return sim;
    }

    private static long meetingMs(Simulation sim) {
        long startMs = sim.nowMs();
        while (sim.nowMs() - startMs < GIVE_UP_MS
                && !(sim.path("a", "b", NextHops::plain).equals("a-b")
                        && sim.path("b", "a", NextHops::plain).equals("b-a"))) {
            sim.run(50);
        }
        return sim.nowMs() - startMs;
    }

    private static double meanMeetingMs(boolean keyed, long delayMs, double delivery) {
        return LongStream.range(0, SEEDS)
                .map(seed -> meetingMs(pair(keyed, delayMs, delivery, seed).startAll()))
                .average()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "300, 1", "1000, 1", "2500, 1", "0, 0.7", "300, 0.7", "1000, 0.7"})
    void aKeyCostsLittleMoreThanTheRoundTripOfItsChallenge(long delayMs, double delivery) {
        double allowanceMs = 3 * delayMs + (delivery < 1 ? 3500 : 500);

        assertThat(meanMeetingMs(true, delayMs, delivery))
                .isLessThan(meanMeetingMs(false, delayMs, delivery) + allowanceMs);
    }

    /** Each has another neighbour, and so sends its HELLOs at the slow pace. */
    private static double meanReunionMs(long delayMs, double delivery) {
        return LongStream.range(0, SEEDS)
                .map(seed -> {
                    Layout layout = new Layout();
                    layout.chain("x", "a", "b", "y");
                    Simulation sim = new Simulation(layout, seed);
                    sim.keyed = true;
                    sim.delayMs = () -> delayMs;
                    sim.startAll().run(10_000);
                    layout.link("a", "b", 0);
                    sim.run(180_000);
                    layout.link("a", "b", delivery);
                    return meetingMs(sim);
                })
                .average()
                .orElseThrow();
    }

    @Tag("system")
    @ParameterizedTest
    @CsvSource({"1, 0.3, 60000", "300, 0.3, 60000", "1, 0.2, 200000"})
    void aFaintLinkComesBackAfterMinutesOfSilence(long delayMs, double delivery, long limitMs) {
        assertThat(meanReunionMs(delayMs, delivery)).isLessThan(limitMs);
    }

    @Test
    void allThatIsOnTheAirIsSignedAndFitsTheMtu() {
        Simulation sim = pair(true, 1, 1, 1);
        List<Simulation.Sent> air = new ArrayList<>();
        sim.tap = air::add;
        sim.startAll().run(30_000);

        assertThat(air).anyMatch(sent -> Meshes.isUnicast(sent.bytes())).allSatisfy(sent -> {
            assertThat(sent.messages()).last().matches(message -> message.type() == Trailer.TYPE);
            assertThat(sent.bytes().length + 28).isLessThanOrEqualTo(sim.mtuBytes);
        });
        assertThat(sim.nodes()).allMatch(node -> node.count(Counter.AUTH_FAILURES) == 0);
    }
}
