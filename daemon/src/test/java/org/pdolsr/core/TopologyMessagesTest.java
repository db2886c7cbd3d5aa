package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pdolsr.core.Bench.US;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.wire.Hna;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mid;
import org.pdolsr.core.wire.NeighborType;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;
import org.pdolsr.sim.Capture;
import org.pdolsr.sim.Configs;

class TopologyMessagesTest {
    private static final String B = "10.0.0.2";
    private static final String C = "10.0.0.3";
    private static final String D = "10.0.0.4";

    private static Bench bench(String... settings) {
        Bench bench = new Bench(settings);
        bench.befriend(B, NeighborType.SYM_NEIGH);
        return bench;
    }

    @Test
    void aNodeThatSendsNoTcStillGetsItsFullTtlBackAfterStartingBesideOlsrd() {
        Bench bench = new Bench("metric=hops", "olsr.tc-redundancy=0", "announce=192.168.1.0/24");
        for (int i = 0; i < 30; i++) {
            bench.befriend("10.0.0.2", NeighborType.SYM_NEIGH);
            bench.hear("10.0.0.2", bench.tc("10.0.0.2", 1, Bench.US));
        }
        assertThat(bench.own(Tc.class)).isEmpty();
        assertThat(bench.sentFrom(Bench.US))
                .filteredOn(sent -> sent.body() instanceof Hna)
                .last()
                .matches(sent -> sent.message().ttl() == 255);
    }

    @Test
    void withLinkQualityBothEndsMustAdvertiseALink() {
        Bench bench = bench();
        bench.hear(B, bench.tc(B, 1, US, C));
        assertThat(bench.routed()).containsExactly(B);
        bench.hear(B, bench.tc(C, 1, B));
        assertThat(bench.routed()).containsExactly(B, C);
    }

    @ParameterizedTest
    @ValueSource(ints = {7, 32767, 65535})
    void aNewerAnsnReplacesTheLinksAndAnOvertakenTcIsIgnored(int ansn) {
        Bench bench = bench("metric=hops");
        Message overtaken = bench.tc(B, ansn, C);
        bench.hear(B, bench.tc(B, ansn, C));
        bench.hear(B, bench.tc(B, ansn + 1, D));
        bench.hear(B, overtaken);
        assertThat(bench.routed()).containsExactly(B, D);
        assertThat(bench.count(Counter.MESSAGES_OUT_OF_ORDER)).isOne();
    }

    @Test
    void aRestartedNodeIsBelievedDespiteItsLowerAnsn() {
        Bench bench = bench("metric=hops");
        bench.hear(B, bench.tc(B, 500, C));
        bench.hear(B, bench.tc(B, 0, D));
        assertThat(bench.routed()).containsExactly(B, D);
    }

    @Test
    void aLostPartOfASplitTcDoesNotRemoveRoutesAtOnce() {
        Bench bench = bench();
        bench.hear(B, bench.tc(B, 1, C, D), bench.tc(C, 1, B), bench.tc(D, 1, B));
        bench.hear(B, bench.flooded(B, new Tc(new SequenceNumber(2), Tc.NO_RANGE, bench.entries(C))));
        bench.run(6000);
        assertThat(bench.routed()).containsExactly(B, C, D);
        bench.befriend(B, NeighborType.SYM_NEIGH);
        bench.run(6000);
        assertThat(bench.routed()).containsExactly(B, C);
    }

    @Test
    void aFarewellTakesAliasesAndNetworksWithIt() {
        Bench bench = bench();
        bench.hear(B, bench.flooded(B, new Mid(List.of(Address.parse(D)))), bench.hna(B, "192.168.0.0/24"));
        assertThat(bench.routed()).containsExactly(B, D, "192.168.0.0/24");
        bench.hear(B, bench.tc(B, 1));
        assertThat(bench.routed()).containsExactly(B);
    }

    @Test
    void theNearestGatewayWinsAndOurOwnPrefixesAreNotRouted() {
        Bench bench = bench("metric=hops", "announce=192.168.1.0/24");
        bench.befriend(D, NeighborType.SYM_NEIGH);
        bench.hear(B, bench.tc(B, 1, C), bench.hna(C, "0.0.0.0/0", "192.168.1.0/24"), bench.hna(D, "0.0.0.0/0"));
        assertThat(bench.routed()).containsExactly("0.0.0.0/0", B, C, D);
        assertThat(bench.routes.get(Prefix.parse("0.0.0.0/0")).plain().remote()).hasToString(D);
    }

    @ParameterizedTest
    @CsvSource({
        "0.0.0.0, 0.7.11.43, 0.0.0.0/0",
        "192.168.1.77, 255.255.255.0, 192.168.1.0/24",
        "192.168.1.0, 255.255.160.0,",
        "127.0.0.0, 255.0.0.0,",
        "224.0.0.0, 240.0.0.0,",
        "10.0.0.1, 255.255.255.255,"
    })
    void announcedNetworksAreNormalisedOrRefused(String network, String mask, String expected) {
        Bench bench = bench();
        bench.hear(B, bench.flooded(B, new Hna(List.of(new Hna.Network(Address.parse(network), Address.parse(mask))))));
        assertThat(bench.routed())
                .containsExactlyInAnyOrder(expected == null ? new String[] {B} : new String[] {B, expected});
    }

    @Test
    void loopbackMulticastAndOurOwnAddressAreNeverRouted() {
        Bench bench = bench("metric=hops");
        List<Address> aliases =
                Stream.of("127.0.0.1", "224.0.0.1", US).map(Address::parse).toList();
        bench.hear(B, bench.tc(B, 1, "127.0.0.1", "0.0.0.0", US), bench.flooded(B, new Mid(aliases)));
        bench.hear(C, bench.hello("224.0.0.9", 3, bench.block(LinkType.SYM_LINK, NeighborType.SYM_NEIGH, US)));
        assertThat(bench.routed()).containsExactly(B);
        assertThat(bench.count(Counter.BAD_ADDRESSES)).isEqualTo(6);
    }

    @Test
    void pastALimitTheNewcomerIsRefusedAndOldRoutesStay() {
        Bench bench = bench("metric=hops", "limits.neighbors=1", "limits.nodes=2", "limits.prefixes=1");
        bench.hear(B, bench.tc(B, 1, C), bench.tc("10.0.0.8", 1, D), bench.hna(B, "192.168.1.0/24"));
        bench.befriend("10.0.0.7", NeighborType.SYM_NEIGH);
        bench.hear(B, bench.tc(C, 1, D), bench.hna(B, "192.168.2.0/24", "192.168.1.0/24"));
        assertThat(bench.routed()).containsExactly(B, C, "192.168.1.0/24");
        assertThat(bench.events)
                .filteredOn(Event.LimitReached.class::isInstance)
                .extracting(event -> ((Event.LimitReached) event).setting())
                .containsExactly("limits.neighbors", "limits.nodes", "limits.prefixes");
    }

    @ParameterizedTest
    @CsvSource({"0, 10.0.0.3", "1, 10.0.0.3 10.0.0.4", "2, 10.0.0.2 10.0.0.3 10.0.0.4"})
    void tcRedundancyChoosesTheAdvertisedLinks(int redundancy, String advertised) {
        Bench bench = bench("metric=hops", "olsr.tc-redundancy=" + redundancy);
        bench.befriend(C, NeighborType.MPR_NEIGH);
        bench.hear(D, bench.hello(D, 3, bench.block(LinkType.SYM_LINK, NeighborType.SYM_NEIGH, US, "10.0.0.9")));
        bench.run(2000);
        assertThat(bench.own(Tc.class)).last().satisfies(tc -> {
            assertThat(tc.entries()).isEqualTo(bench.entries(advertised.split(" ")));
            assertThat(tc.borders()).as("olsrd reads the reserved field").isZero();
        });
    }

    @Test
    void aNewNodeDoesNotWaitBehindChurnAmongKnownOnes() {
        Bench bench = bench("metric=hops");
        bench.deliver(B, bench.tc(B, 0, C, D));
        for (int ansn = 1; ansn <= 400; ansn++) {
            String newcomer = "10.0.9." + ansn / 100;
            bench.deliver(B, bench.tc(C, ansn, ansn % 2 == 0 ? B : D));
            if (ansn % 100 == 3 && ansn > 100) {
                bench.deliver(B, bench.tc(D, ansn, newcomer));
                bench.run(41);
                assertThat(bench.routed()).contains(newcomer);
            }
            bench.run(15);
        }
    }

    @Test
    void constantChurnCostsFiveCalculationsASecondButOurOwnLinksDoNotWait() {
        Bench bench = bench("metric=hops");
        for (int i = 0; i < 1000; i++) {
            bench.deliver(B, bench.tc(B, i, i % 2 == 0 ? C : D));
            bench.run(15);
        }
        assertThat(bench.count(Counter.ROUTE_COMPUTATIONS)).isBetween(30L, 20L + 5 * 16);
        assertThat(bench.routed()).contains(B);
        bench.router.interfaceDown(Bench.INTERFACE);
        bench.run(100);
        assertThat(bench.routed()).isEmpty();
    }

    @Test
    void aTcWithANewLinkIsSentTwiceForOlsrd() {
        Bench bench = bench();
        bench.run(1500);
        assertThat(bench.own(Tc.class))
                .hasSize(2)
                .containsOnly(bench.own(Tc.class).get(0));
    }

    @Test
    void aMalformedPacketIsCountedAndChangesNothing() {
        Bench bench = bench("metric=hops");
        Message shortTc = bench.tc(B, 2);
        Message broken =
                new Message(2, shortTc.vtime(), shortTc.originator(), 9, 0, shortTc.sequence(), ByteBuffer.allocate(0));
        Message good = bench.tc(B, 1, C);
        bench.hear(B, good, broken);
        assertThat(bench.routed()).containsExactly(B);
        assertThat(bench.count(Counter.MALFORMED_PACKETS)).isOne();
        bench.hear(B, good);
        assertThat(bench.routed()).as("the good message was not noted as seen").containsExactly(B, C);
    }

    @ParameterizedTest
    @CsvSource({"etx_ff, etx", "etx_ffeth, etx-eth", "rfc, hops"})
    void noDamagedPacketUpsetsTheRouter(String recording, String metric) throws IOException {
        Bench bench = new Bench(Configs.router("metric=" + metric), "10.77.0.1");
        List<Capture.Frame> frames = Capture.read(recording).frames();
        Random random = new Random(1);
        for (int i = 0; i < 30_000; i++) {
            byte[] bytes = frames.get(random.nextInt(frames.size())).payload().clone();
            for (int damage = random.nextInt(4); damage > 0; damage--) {
                bytes[random.nextInt(bytes.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt() : 210 + random.nextInt(2));
            }
            bench.router.receive(Bench.INTERFACE, Address.parse("10.77.0.2"), bytes, bench.nowMs);
            bench.run(random.nextInt(20));
            assertThat(bench.routes.keySet().stream().allMatch(Prefix::isRoutable))
                    .isTrue();
        }
        assertThat(bench.count(Counter.MALFORMED_PACKETS)).isBetween(3000L, 27_000L);
    }
}
