package org.pdolsr.core.internal.spf;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.RouterState;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Simulation;

class LinkStateTest {
    private static final List<Address> NODES = IntStream.rangeClosed(1, 8)
            .mapToObj(i -> Address.parse("192.0.2." + i))
            .toList();

    private final RouterState state =
            new Simulation(new Layout().add("a"), 1).startAll().node("a").router.state();
    private final LinkState linkState = new LinkState(state.self(), state.neighborhood(), state.topology());
    private int sequence;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aPatchedGraphHasTheLinksOfANewOne(long seed) {
        Random random = new Random(seed);
        NODES.forEach(node -> advertiseAtRandom(node, random));
        Graph patched = linkState.graph(node -> true);
        assertThat(linksOf(patched)).isNotEmpty();
        for (int step = 0; step < 300; step++) {
            for (int tcs = 1 + random.nextInt(3); tcs > 0; tcs--) {
                advertiseAtRandom(NODES.get(random.nextInt(NODES.size())), random);
            }
            assertThat(linkState.patch(patched, state.topology().links().takeRepriced()))
                    .isTrue();
            assertThat(linksOf(patched)).isEqualTo(linksOf(linkState.graph(node -> true)));
        }
    }

    @Test
    void aGraphThatIsMostlyOfDepartedNodesIsNotPatched() {
        Random random = new Random(1);
        NODES.forEach(node -> advertiseAtRandom(node, random));
        Graph graph = linkState.graph(node -> true);
        state.topology().expire(2 * WireTime.LONGEST.durationMs());
        assertThat(linkState.patch(graph, state.topology().links().takeRepriced()))
                .isFalse();
    }

    /** Some of the qualities are too low to use. */
    private void advertiseAtRandom(Address node, Random random) {
        List<LinkEntry> entries = NODES.stream()
                .filter(to -> !to.equals(node) && random.nextInt(3) > 0)
                .map(to -> new LinkEntry(
                        to, state.self().dialect().qualityBytes(new LinkQuality(random.nextInt(256), 255))))
                .toList();
        SequenceNumber number = new SequenceNumber(++sequence);
        Message header = new Message(0, WireTime.LONGEST, node, 1, 0, number, ByteBuffer.allocate(0));
        state.topology().update(header, new Tc(number, Tc.WHOLE_SET, entries), 0);
    }

    private static Map<List<Address>, Integer> linksOf(Graph graph) {
        Map<List<Address>, Integer> costs = new HashMap<>();
        NODES.forEach(from ->
                graph.forEachFrom(from, (to, cost) -> costs.merge(List.of(from, to), cost, Integer::sum)));
        return costs;
    }
}
