package org.pdolsr.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.bench.ns3.Contender;
import org.pdolsr.bench.ns3.Lattices;
import org.pdolsr.bench.ns3.Outcome;
import org.pdolsr.bench.ns3.Simulator;
import org.pdolsr.bench.ns3.World;

@Tag("system")
class Ns3Test {
    private static Simulator simulator;

    @BeforeAll
    static void build() throws IOException {
        simulator = Checkout.simulator();
    }

    private static Outcome run(World world, Contender contender) throws IOException {
        return simulator.run(world, contender, () -> {});
    }

    /** Every ordered pair sends four packets, at times of its own so that few of them collide. */
    private static World allPairs(long seed) {
        List<World.Transfer> transfers = new ArrayList<>();
        for (int from = 0; from < 19; from++) {
            for (int to = 0; to < 19; to++) {
                double startS = Lattices.SETTLED_S + 0.005 * transfers.size();
                if (from != to) {
                    transfers.add(Lattices.udp(from, to, startS, startS + 7, 0.8));
                }
            }
        }
        return Lattices.world(2, 54, transfers, List.of(40), seed);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aMeshOfHalfNs3sOlsrAndHalfOursRoutesEveryPair(int parity) throws IOException {
        // ns-3's OLSR cannot skip a message of unknown type, as RFC 3626 §3.4 demands, so all our own types stay off.
        Contender mixed = Contender.pdolsr("hops", "metric=hops", "load.enabled=false", "mobility.enabled=false")
                .onlyOn(node -> node % 2 == parity);

        Outcome.Tally tally = run(allPairs(parity + 1), mixed).whole();

        assertThat(tally.arrivedBytes()).hasSize(19 * 18).allMatch(bytes -> bytes > 0);
        assertThat(tally.ttlDrops()).isZero();
    }

    @Test
    void withoutOurHalfTheSameMeshFallsApart() throws IOException {
        Outcome.Tally tally = run(
                        allPairs(1), Contender.fixedPaths("mute", List.of()).onlyOn(node -> node % 2 == 0))
                .whole();

        assertThat(tally.deliveryPercent()).isLessThan(50);
    }

    private static World tcpPastLoad(long seed) {
        List<World.Transfer> transfers = List.of(
                World.Transfer.tcp(Lattices.node('b'), Lattices.node('r'), 25, 30),
                Lattices.udp(Lattices.node('i'), Lattices.node('h'), 10, 30, 1000));
        return Lattices.world(2, 12, transfers, List.of(25, 30), seed);
    }

    /** Simulated throughput depends on the seed alone, and not on how fast this machine is. */
    @Test
    @Tag("soak")
    void loadRoutingSpeedsTcpPastALoadedSide() throws IOException {
        double plain = tcpBytes(Contender.pdolsr("plain", "load.enabled=false"));

        assertThat(tcpBytes(Field.PDOLSR)).isGreaterThan(1.15 * plain);
        assertThat(tcpBytes(Field.ON_COUNTERS)).isGreaterThan(1.15 * plain);
    }

    /** Five seconds of TCP may be spent in a timeout, so one seed would say little. */
    private static double tcpBytes(Contender contender) throws IOException {
        double bytes = 0;
        for (long seed = 1; seed <= 6; seed++) {
            bytes += run(tcpPastLoad(seed), contender)
                    .between(25, 30)
                    .arrivedBytes()
                    .get(0);
        }
        return bytes;
    }

    @Test
    void aRunDependsOnItsSeedAlone() throws IOException {
        LongFunction<World> world = seed -> Lattices.voice(9, 10, 0.1, 33, List.of(34), seed);
        Outcome.Tally first = run(world.apply(1), Field.PDOLSR).whole();

        assertThat(first.deliveryPercent()).isGreaterThan(95);
        assertThat(run(world.apply(1), Field.PDOLSR).whole()).isEqualTo(first);
        assertThat(run(world.apply(2), Field.PDOLSR).whole()).isNotEqualTo(first);
    }

    @Test
    void aLoopIsSeenAsPacketsThatDieOfTtl() throws IOException {
        World world = Lattices.world(1, 54, List.of(Lattices.udp(0, 6, 2, 3, 16)), List.of(4), 1);
        Contender looping = Contender.fixedPaths("loop", List.of(List.of(0, 1, 0, 6)));

        assertThat(run(world, looping).whole().ttlDrops()).isEqualTo(10);
    }
}
