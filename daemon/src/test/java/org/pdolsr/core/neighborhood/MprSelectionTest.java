package org.pdolsr.core.neighborhood;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pdolsr.ip.Address;

class MprSelectionTest {
    private static Address node(int number) {
        return Address.parse("10.0.0." + number);
    }

    private static MprSelection.Relay relay(int number, int willingness, double chance, int... reach) {
        return new MprSelection.Relay(
                node(number),
                willingness,
                IntStream.of(reach).boxed().collect(Collectors.toMap(MprSelectionTest::node, each -> chance)));
    }

    private static Set<Address> select(int coverage, MprSelection.Relay... relays) {
        Map<Address, Double> direct =
                Stream.of(relays).collect(Collectors.toMap(MprSelection.Relay::address, each -> 1.0));
        return MprSelection.select(List.of(relays), direct, coverage);
    }

    @Test
    void theIndispensableRelayGoesFirstAndMakesTheLargestNeedless() {
        assertThat(select(1, relay(1, 3, 1, 10, 11, 20), relay(2, 3, 1, 12, 13, 21), relay(3, 3, 1, 10, 11, 12, 13)))
                .containsExactly(node(1), node(2));
    }

    @Test
    void willingnessGoesBeforeReach() {
        assertThat(select(1, relay(1, 3, 1, 10, 11), relay(2, 6, 1, 10), relay(3, 6, 1, 11)))
                .containsExactly(node(2), node(3));
        assertThat(select(1, relay(1, 0, 1, 10), relay(2, 7, 1))).containsExactly(node(2));
    }

    @Test
    void directNeighborsNeedNoRelayUnlessTheirLinkIsPoor() {
        List<MprSelection.Relay> relays = List.of(relay(1, 3, 1, 2));
        assertThat(MprSelection.select(relays, Map.of(node(1), 1.0, node(2), 1.0), 1))
                .isEmpty();
        assertThat(MprSelection.select(relays, Map.of(node(1), 1.0, node(2), 0.5), 1))
                .containsExactly(node(1));
    }

    @Test
    void lossyRelaysAreAddedUntilACopyIsLikely() {
        assertThat(select(1, relay(1, 3, 0.7, 10), relay(2, 3, 0.8, 10), relay(3, 3, 0.3, 10)))
                .containsExactly(node(1), node(2));
    }

    @Test
    void everyTwoHopNodeGetsTheCoverageThatIsPossible() {
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            int coverage = 1 + round % 3;
            MprSelection.Relay[] relays = IntStream.rangeClosed(1, 8)
                    .mapToObj(i -> relay(
                            i,
                            random.nextInt(8),
                            1,
                            random.ints(random.nextInt(6), 10, 25).distinct().toArray()))
                    .toArray(MprSelection.Relay[]::new);
            Set<Address> selected = select(coverage, relays);
            for (int far = 10; far < 25; far++) {
                Address target = node(far);
                List<Address> willing = Stream.of(relays)
                        .filter(relay ->
                                relay.willingness() > 0 && relay.reach().containsKey(target))
                        .map(MprSelection.Relay::address)
                        .toList();
                assertThat(willing.stream().filter(selected::contains).count())
                        .isGreaterThanOrEqualTo(Math.min(coverage, willing.size()));
            }
        }
    }
}
