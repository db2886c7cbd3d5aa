package org.pdolsr.core.ondemand;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.ConfigException;
import org.pdolsr.core.model.Event;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.sim.LoopSimulation;

class OnDemandTest {
    /** From 0 to 3 by 1 and 2, or by 1, 4 and 5; home by 6. The loop by 7 does not pass 3. */
    private final Set<String> links =
            new HashSet<>(List.of("01", "12", "23", "36", "60", "14", "45", "53", "17", "70"));

    private final List<LoopMessage> sent = new ArrayList<>();
    private LoopSimulation sim;
    private int packets;

    private void start(String... settings) throws ConfigException {
        sim = new LoopSimulation(8, (from, to) -> links.contains("" + from + to), 1, settings);
        sim.tap = sent::add;
    }

    private void stream(long durationMs) {
        for (long endMs = sim.nowMs() + durationMs; sim.nowMs() < endMs; sim.run(20)) {
            sim.send(0, 3, packets++);
        }
    }

    private long searches() {
        return sent.stream()
                .filter(each -> each instanceof LoopMessage.Request request
                        && request.path().size() == 1)
                .distinct()
                .count();
    }

    private long longestGapMs() {
        return IntStream.range(1, sim.arrivals.size())
                .mapToLong(
                        i -> sim.arrivals.get(i).ms() - sim.arrivals.get(i - 1).ms())
                .max()
                .orElseThrow();
    }

    private List<String> loops() {
        return sim.node(0).destinations().get(0).loops().stream()
                .map(each -> each.loop().nodes().stream()
                                .map(node -> "" + LoopSimulation.nodeOf(node))
                                .collect(Collectors.joining())
                        + (each.active() ? " active" : each.enabled() ? "" : " disabled"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void everyPairOnALoopIsConnectedAndTheRestRefused(int seed) throws ConfigException {
        Random random = new Random(seed);
        int count = 25;
        boolean[][] hears = new boolean[count][count];
        for (int i = 0; i < 50; i++) {
            hears[random.nextInt(count)][random.nextInt(count)] = true;
        }
        boolean[][] reaches = Stream.of(hears).map(boolean[]::clone).toArray(boolean[][]::new);
        for (int k = 0; k < count; k++) {
            for (int i = 0; i < count * count; i++) {
                reaches[i / count][i % count] |= reaches[i / count][k] && reaches[k][i % count];
            }
        }
        for (int i = 0; i < 20; i++) {
            int from = random.nextInt(count);
            int to = (from + 1 + random.nextInt(count - 1)) % count;
            sim = new LoopSimulation(
                    count, (a, b) -> hears[a][b], seed, "on-demand.protocol=" + (seed % 2 == 0 ? "mr-lbsr" : "lbsr"));
            sim.send(from, to, 7);
            sim.run(5500);
            boolean looped = reaches[from][to] && reaches[to][from];
            assertThat(sim.refusals).hasSize(looped ? 0 : 1);
            if (looped) {
                sim.send(to, from, 8);
                sim.run(50);
                assertThat(sim.arrivals)
                        .map(each -> each.node() + ":" + each.what())
                        .containsExactly(to + ":7", from + ":8");
            }
        }
    }

    /** The breaks fall at different moments between two of the source's empty messages. */
    @ParameterizedTest
    @CsvSource({"12, 1000", "12, 1060", "12, 1120", "23, 1000", "23, 1060", "23, 1120"})
    void aBreakChangesLoopsWithoutASearch(String link, long afterMs) throws ConfigException {
        start();
        stream(afterMs);
        assertThat(loops()).containsExactly("01236 active", "014536");
        assertThat(sim.arrivals).map(LoopSimulation.At::what).startsWith(0, 1, 2);

        links.remove(link);
        stream(3000);

        assertThat(loops()).containsExactly("014536 active", "01236 disabled");
        assertThat(sim.arrivals).map(LoopSimulation.At::what).endsWith(packets - 1);
        assertThat(longestGapMs()).isLessThan(400);
        assertThat(searches()).isOne();
    }

    @Test
    void aSearchThatABreakWillNeedEndsBeforeTheBreakIsCertain() throws ConfigException {
        links.remove("14");
        start();
        stream(1000);
        links.remove("23");
        links.add("14");
        stream(3000);

        assertThat(loops().get(0)).isEqualTo("014536 active");
        assertThat(searches()).isEqualTo(2);
        List<LoopSimulation.At<Event>> last = sim.events.subList(sim.events.size() - 2, sim.events.size());
        assertThat(last.get(0).what()).isInstanceOf(Event.LoopBroke.class);
        assertThat(last.get(1).ms() - last.get(0).ms()).as("one round trip").isEqualTo(6);
    }

    /** As when a relay's host stalls just then. */
    @Test
    void ifTheOtherLoopMissesItsTrialASearchFindsIt() throws ConfigException {
        start();
        stream(1000);
        links.removeAll(List.of("23", "45"));
        sim.tap = sim.tap.andThen(message -> {
            if (message instanceof LoopMessage.Request) {
                links.add("45");
            }
        });
        stream(3000);

        assertThat(loops()).containsExactly("014536 active");
        assertThat(longestGapMs()).isLessThan(1000);
        assertThat(searches()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"on-demand.protocol=lbsr", "on-demand.re-enable=false"})
    void withoutProbesASharedLinkNeedsASearch(String setting) throws ConfigException {
        start(setting);
        stream(1000);
        links.remove("23");
        stream(3000);

        assertThat(loops()).containsExactly("014536 active");
        assertThat(searches()).isEqualTo(2);
    }

    @Test
    void lbsrStopsItsSearchAfterTheFirstLoop() throws ConfigException {
        links.add("10");
        start("on-demand.protocol=lbsr");
        sim.send(0, 1, 0);
        sim.run(1000);
        assertThat(loops()).hasSize(1);
        assertThat(sent)
                .anyMatch(each -> each instanceof LoopMessage.Routed routed && routed.kind() == LoopMessage.Kind.LSTOP);
    }

    @Test
    void aBreakInTheLastLinkIsTheSourcesOwnTimeout() throws ConfigException {
        links.addAll(List.of("67"));
        start();
        stream(1000);
        links.remove("60");
        stream(3000);

        assertThat(loops().get(0)).matches("01\\d*367 active");
        assertThat(sim.events)
                .map(LoopSimulation.At::what)
                .contains(new Event.LoopBroke(LoopSimulation.address(3), LoopSimulation.address(0)));
        assertThat(searches()).isOne();
    }

    @Test
    void anIdleLoopExpiresAndThenNothingIsSent() throws ConfigException {
        start();
        stream(500);
        sim.run(11_000);
        assertThat(sent)
                .noneMatch(
                        each -> each instanceof LoopMessage.Routed routed && routed.kind() == LoopMessage.Kind.LBREAK);
        sent.clear();
        sim.run(600_000);

        assertThat(sent).isEmpty();
        assertThat(IntStream.range(0, 8))
                .allMatch(node -> sim.node(node).destinations().isEmpty());
    }

    @Test
    void aScanIsRefusedAtLittleCostAndSparesWhatWorks() throws ConfigException {
        start();
        for (int address = 100; address < 6100; address++) {
            sim.send(0, address, 0);
            stream(20);
        }
        assertThat(searches()).as("in two minutes").isLessThan(40);
        assertThat(sim.arrivals).hasSize(packets);
        sim.run(5000);
        assertThat(sim.refusals).hasSize(6000);
    }

    @Test
    void theQueueIsBoundedAndAFailedDestinationBacksOff() throws ConfigException {
        links.remove("60");
        start();
        IntStream.range(0, 1000).forEach(number -> sim.send(0, 3, number));
        assertThat(sim.node(0).destinations().get(0).queued()).isEqualTo(64);

        stream(120_000);
        assertThat(searches()).as("three tries each").isBetween(3 * 3L, 3 * 6L);
        assertThat(sim.refusals).allMatch(each -> each.what().equals(LoopSimulation.address(3)));
    }

    @Test
    void aRelayTakesOnlyWhatNamesItAndBoundsItsWork() throws ConfigException {
        start();
        Loop loop = new Loop(Stream.of(0, 1, 2, 3).map(LoopSimulation::address).toList(), 2);
        sim.tell(4, new LoopMessage.Routed(LoopMessage.Kind.DATA, 1, loop, 1, 0, LoopSimulation.packet(0, 2, 0)));
        sim.tell(2, new LoopMessage.Routed(LoopMessage.Kind.DATA, 1, loop, 2, 0, LoopSimulation.packet(0, 99, 0)));
        assertThat(sent).isEmpty();
        assertThat(sim.arrivals).isEmpty();

        links.clear();
        for (int i = 0; i < 5000; i++) {
            Address stranger = LoopSimulation.address(100 + i);
            sim.tell(1, new LoopMessage.Request(i, LoopSimulation.address(3), null, List.of(stranger)));
            sim.tell(
                    1,
                    LoopMessage.Routed.control(
                            LoopMessage.Kind.LINIT,
                            i,
                            new Loop(List.of(stranger, LoopSimulation.address(1)), 1),
                            false));
        }
        sim.run(100);
        assertThat(searches()).isZero();
        assertThat(sent).filteredOn(LoopMessage.Request.class::isInstance).hasSize(32);
        assertThat(sim.node(1).destinations()).hasSize(1024);
    }

    @Test
    void damagedDatagramsAreRefusedOrHarmless() throws ConfigException {
        start();
        stream(500);
        links.remove("23");
        stream(1000);
        List<LoopMessage> genuine = List.copyOf(sent);
        LoopCodec codec = new LoopCodec(Family.IPV4);
        Random random = new Random(2);
        int refused = 0;
        for (int round = 0; round < 20_000; round++) {
            LoopMessage message = genuine.get(random.nextInt(genuine.size()));
            byte[] bytes = codec.encode(message);
            assertThat(codec.decode(bytes)).contains(message);
            bytes[random.nextInt(bytes.length)] = (byte) (random.nextBoolean() ? random.nextInt(9) : random.nextInt());
            Optional<LoopMessage> damaged = codec.decode(Arrays.copyOf(bytes, bytes.length - random.nextInt(12) / 10));
            damaged.ifPresent(each -> IntStream.range(0, 8).forEach(node -> sim.tell(node, each)));
            refused += damaged.isEmpty() ? 1 : 0;
            sim.run(1);
        }
        assertThat(refused).isBetween(2000, 18_000);
    }
}
