package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pdolsr.core.Bench.US;
import static org.pdolsr.core.wire.LinkType.ASYM_LINK;
import static org.pdolsr.core.wire.LinkType.LOST_LINK;
import static org.pdolsr.core.wire.LinkType.SYM_LINK;
import static org.pdolsr.core.wire.LinkType.UNSPEC_LINK;
import static org.pdolsr.core.wire.NeighborType.MPR_NEIGH;
import static org.pdolsr.core.wire.NeighborType.NOT_NEIGH;
import static org.pdolsr.core.wire.NeighborType.SYM_NEIGH;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.Mid;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.ip.Address;

class LinkSensingTest {
    private static final String B = "10.0.0.2";
    private static final String C = "10.0.0.3";

    private static List<Hello.Block> nextHello(Bench bench) {
        bench.sent.clear();
        bench.run(2000);
        return bench.own(Hello.class).get(0).blocks();
    }

    @Test
    void aLinkGoesFromHeardToSymmetricToLostToForgotten() {
        Bench bench = new Bench("metric=hops");
        bench.hear(B, bench.hello(B, 3));
        assertThat(nextHello(bench)).containsExactly(bench.block(ASYM_LINK, NOT_NEIGH, B));
        assertThat(bench.routed()).isEmpty();

        bench.hear(B, bench.hello(B, 3, bench.block(ASYM_LINK, NOT_NEIGH, US)));
        assertThat(nextHello(bench)).containsExactly(bench.block(SYM_LINK, SYM_NEIGH, B));
        assertThat(bench.routed()).containsExactly(B);

        bench.run(18_000);
        assertThat(nextHello(bench)).containsExactly(bench.block(LOST_LINK, NOT_NEIGH, B));
        assertThat(bench.routed()).isEmpty();
        assertThat(bench.events)
                .contains(new Event.LinkDown(new LinkId("mesh0", Address.parse(B)), "no HELLO for 20 s"));

        bench.run(4000);
        assertThat(nextHello(bench)).isEmpty();
    }

    @Test
    void aLinkThatTheNeighborCallsLostEndsAtOnce() {
        Bench bench = new Bench();
        bench.befriend(B, SYM_NEIGH);
        assertThat(bench.routed()).containsExactly(B);
        bench.hear(B, bench.hello(B, 3, bench.block(LOST_LINK, NOT_NEIGH, US)));
        assertThat(bench.routed()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0x02, 0x0E, 0x16, 0xF6})
    void invalidLinkCodesAreSkipped(int linkCode) {
        Bench bench = new Bench();
        bench.hear(B, bench.hello(B, 3, new Hello.Block(linkCode, bench.entries(US))));
        assertThat(bench.router.state().neighborhood().links())
                .extracting(Link::type)
                .containsExactly(ASYM_LINK);
    }

    @Test
    void theOnlyWayToATwoHopNeighborBecomesMprUntilThatIsLost() {
        Bench bench = new Bench("metric=hops");
        bench.hear(B, bench.hello(B, 3, bench.block(SYM_LINK, SYM_NEIGH, US, C)));
        assertThat(nextHello(bench)).containsExactly(bench.block(SYM_LINK, MPR_NEIGH, B));
        assertThat(bench.routed()).containsExactly(B, C);

        bench.hear(B, bench.hello(B, 3, bench.block(SYM_LINK, SYM_NEIGH, US), bench.block(LOST_LINK, NOT_NEIGH, C)));
        assertThat(nextHello(bench)).containsExactly(bench.block(SYM_LINK, SYM_NEIGH, B));
        assertThat(bench.routed()).containsExactly(B);
    }

    @Test
    void anUnwillingNeighborIsNeitherMprNorRelay() {
        Bench bench = new Bench("metric=hops");
        bench.hear(B, bench.hello(B, Hello.WILL_NEVER, bench.block(SYM_LINK, SYM_NEIGH, US, C)));
        assertThat(nextHello(bench)).containsExactly(bench.block(SYM_LINK, SYM_NEIGH, B));
        assertThat(bench.routed()).containsExactly(B);
    }

    @Test
    void aNeighborOnAnotherInterfaceIsListedWithoutALinkType() {
        Bench bench = new Bench("metric=hops");
        bench.router.interfaceUp(new LocalInterface("eth0", Address.parse("10.1.0.1"), 1500, false), 0);
        bench.befriend(B, SYM_NEIGH);
        bench.sent.clear();
        bench.run(5000);
        assertThat(bench.sent)
                .filteredOn(sent -> sent.interfaceName().equals("eth0") && sent.body() instanceof Hello)
                .extracting(sent -> ((Hello) sent.body()).blocks())
                .containsOnly(List.of(bench.block(UNSPEC_LINK, SYM_NEIGH, B)));
        assertThat(bench.own(Mid.class)).containsOnly(new Mid(List.of(Address.parse("10.1.0.1"))));
    }

    @Test
    void hysteresisWantsThreePacketsToOpenALinkAndTwoLossesToCloseIt() {
        Bench bench = new Bench("metric=hops", "olsr.hysteresis=true");
        bench.befriend(B, SYM_NEIGH);
        bench.befriend(B, SYM_NEIGH);
        assertThat(bench.routed()).isEmpty();
        assertThat(nextHello(bench)).isEmpty();
        bench.befriend(B, SYM_NEIGH);
        assertThat(bench.routed()).containsExactly(B);
        bench.run(3500);
        assertThat(bench.routed()).containsExactly(B);
        bench.run(1500);
        assertThat(bench.routed()).isEmpty();
    }

    @Test
    void linkQualityFollowsSequenceGapsAndThenSilence() {
        Bench bench = new Bench();
        for (int i = 0; i < 40; i++) {
            bench.packet(B);
            bench.befriend(B, SYM_NEIGH);
        }
        Link link = bench.router.state().neighborhood().links().iterator().next();
        assertThat(link.quality().lq()).isBetween(127, 141);
        assertThat(link.quality().nlq()).isEqualTo(255);
        int before = link.quality().lq();
        bench.run(10_000);
        assertThat(link.quality().lq())
                .as("four losses in a row are ordinary here")
                .isEqualTo(before);
        bench.run(9500);
        assertThat(link.quality().lq()).isBetween(80, 115);
    }

    @ParameterizedTest
    @CsvSource({"false, 0x0000FEFF", "true, 0x0000FFFF"})
    void etxEthKeepsTheTopValueForEthernet(boolean ethernet, int qualityBytes) {
        Bench bench = new Bench("metric=etx-eth");
        bench.router.interfaceUp(new LocalInterface("mesh0", Address.parse(US), 1500, ethernet), 0);
        for (int packet = 0; packet < 8; packet++) {
            bench.befriend(B, SYM_NEIGH);
        }
        assertThat(nextHello(bench).get(0).entries()).containsExactly(new LinkEntry(Address.parse(B), qualityBytes));
    }

    @Test
    void helloTimesAreJitteredAndNeverLate() {
        Bench bench = new Bench("mobility.enabled=false");
        List<Long> gapsMs = new ArrayList<>();
        for (long lastMs = 0; gapsMs.size() < 100; bench.sent.clear()) {
            bench.run(10);
            if (!bench.own(Hello.class).isEmpty()) {
                gapsMs.add(bench.nowMs - lastMs);
                lastMs = bench.nowMs;
            }
        }
        assertThat(gapsMs.subList(1, 100)).allSatisfy(gap -> assertThat(gap).isBetween(1490L, 2010L));
        assertThat(Set.copyOf(gapsMs)).hasSizeGreaterThan(20);
    }

    @Test
    void aFlappingNeighborCostsABoundedRateOfMessages() {
        Bench bench = new Bench();
        for (int i = 0; i < 500; i++) {
            bench.befriend(B, SYM_NEIGH);
            bench.hear(B, bench.hello(B, 3, bench.block(LOST_LINK, NOT_NEIGH, US)));
        }
        long seconds = bench.nowMs / 1000;
        assertThat((long) bench.own(Hello.class).size()).isBetween(seconds / 2, 3 * seconds / 2);
        assertThat((long) bench.own(Tc.class).size()).isBetween(seconds / 5, 4 * seconds / 5);
    }
}
