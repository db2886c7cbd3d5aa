package org.pdolsr.core.ondemand;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.ConfigException;
import org.pdolsr.core.model.Event;
import org.pdolsr.sim.LoopSimulation;
import org.pdolsr.sim.LossyRing;

/** One-way hops have no link-layer retries, so loss is their normal state. */
class LossyLoopsTest {
    private int packets;

    private void stream(LoopSimulation sim, int to, long durationMs) {
        for (long endMs = sim.nowMs() + durationMs; sim.nowMs() < endMs; sim.run(50)) {
            sim.send(0, to, packets++);
        }
    }

    private static List<Long> breaksMs(LoopSimulation sim) {
        return sim.events.stream()
                .filter(event -> event.what() instanceof Event.LoopBroke)
                .map(LoopSimulation.At::ms)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "6, 0.05, 1",
        "6, 0.1, 1",
        "6, 0.2, 1",
        "6, 0, 100",
        "6, 0, 180",
        "6, 0.2, 300",
        "12, 0.2, 1",
        "12, 0.2, 300"
    })
    void aRingDeliversNineTenthsOfWhatItsPathAllows(int nodes, double loss, long hopMs) throws ConfigException {
        for (long seed = 1; seed <= 5; seed++) {
            LossyRing ring = new LossyRing(nodes, loss, hopMs, seed).stream(300_000);

            assertThat(ring.deliveredPercent()).as("seed %d", seed).isGreaterThan(0.9 * ring.allowedPercent());
            assertThat(ring.breaks()).as("seed %d", seed).isLessThanOrEqualTo(loss > 0 ? 2 : 0);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 300})
    void aPerfectRingSoonCarriesEachKeepaliveOnce(long hopMs) throws ConfigException {
        LossyRing ring = new LossyRing(6, 0, hopMs, 1).stream(300_000);

        assertThat(ring.controlMessagesPerNodeS()).isBetween(6.5, 7.0);
    }

    @Test
    void aLoopThatReturnsAfterItsSearchHasFailedIsStillTaken() throws ConfigException {
        LossyRing ring = new LossyRing(40, 0, 300, 1).stream(60_000);

        assertThat(ring.sim.refusals).isNotEmpty().allMatch(refusal -> refusal.ms() <= 12_500);
        assertThat(ring.deliveredPercent()).isGreaterThan(75);
    }

    /** Most loops of a random mesh come to light only by an Lconf, and a request that it releases. */
    @ParameterizedTest
    @ValueSource(longs = {1, 300})
    void everyPairOnALossyLoopIsConnected(long hopMs) throws ConfigException {
        int count = 20;
        for (long seed = 1; seed <= 40; seed++) {
            Random random = new Random(seed);
            boolean[][] hears = earsOfOneWayLinks(count, random);
            LoopSimulation sim = new LoopSimulation(count, (a, b) -> hears[a][b] && random.nextDouble() >= 0.2, seed);
            sim.hopMs = hopMs;

            stream(sim, 1 + random.nextInt(count - 1), 60_000);

            assertThat(sim.arrivals).as("seed %d", seed).isNotEmpty();
        }
    }

    /** Chains of new nodes, each from one old node to another. Every strongly connected mesh can be built so. */
    private static boolean[][] earsOfOneWayLinks(int count, Random random) {
        boolean[][] hears = new boolean[count][count];
        for (int old = 1; old < count; ) {
            int end = Math.min(count, old + 1 + random.nextInt(4));
            hears[random.nextInt(old)][old] = true;
            hears[end - 1][random.nextInt(old)] = true;
            while (++old < end) {
                hears[old - 1][old] = true;
            }
        }
        return hears;
    }

    @ParameterizedTest
    @CsvSource({"1, 2000", "300, 5000"})
    void aRealBreakIsStillFoundAndMended(long hopMs, long withinMs) throws ConfigException {
        for (long seed = 1; seed <= 20; seed++) {
            Set<String> links = new HashSet<>(List.of("01", "12", "23", "36", "60", "14", "45", "53"));
            Random random = new Random(seed);
            LoopSimulation sim =
                    new LoopSimulation(7, (a, b) -> links.contains("" + a + b) && random.nextDouble() >= 0.2, seed);
            sim.hopMs = hopMs;
            stream(sim, 3, 60_000);
            Loop active = sim.node(0).destinations().get(0).loops().get(0).loop();
            long cutMs = sim.nowMs();

            links.remove(LoopSimulation.nodeOf(active.at(active.target() - 1)) + "3");
            stream(sim, 3, 30_000);

            assertThat(breaksMs(sim)).as("seed %d", seed).anyMatch(ms -> ms > cutMs && ms < cutMs + withinMs);
            assertThat(sim.arrivals).as("seed %d", seed).anyMatch(arrival -> arrival.ms() > cutMs + 25_000);
        }
    }

    /** A link on the way home is dead for 0.7 s of every five. */
    @Test
    void aLoopThatFadesAgainAndAgainIsGivenMoreTime() throws ConfigException {
        long[] nowMs = {0};
        LoopSimulation sim = new LoopSimulation(4, (a, b) -> b == (a + 1) % 4 && (a != 2 || nowMs[0] % 5000 < 4300), 1);
        while (sim.nowMs() < 300_000) {
            nowMs[0] = sim.nowMs();
            stream(sim, 2, 50);
        }

        assertThat(breaksMs(sim)).hasSizeLessThan(10);
    }
}
