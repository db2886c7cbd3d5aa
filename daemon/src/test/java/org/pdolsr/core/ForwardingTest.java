package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pdolsr.core.wire.NeighborType.MPR_NEIGH;
import static org.pdolsr.core.wire.NeighborType.SYM_NEIGH;

import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;

class ForwardingTest {
    private static final String SELECTOR = "10.0.0.2";
    private static final String OTHER = "10.0.0.3";
    private static final String FAR = "10.0.0.9";

    private static Bench bench(String... settings) {
        Bench bench = new Bench(settings);
        bench.befriend(SELECTOR, MPR_NEIGH);
        bench.befriend(OTHER, SYM_NEIGH);
        return bench;
    }

    private static Message unknown(int type, int ttl, int hopCount) {
        return new Message(
                type,
                new WireTime(0x48),
                Address.parse(FAR),
                ttl,
                hopCount,
                new SequenceNumber(9),
                ByteBuffer.wrap(new byte[] {1, 2, 3, 4, 5, 6, 7, 8}));
    }

    /** 210 and 211 stand for another program that uses our type numbers. */
    @ParameterizedTest
    @ValueSource(ints = {0, 130, 210, 211, 255})
    void anUnknownTypeIsRelayedOnceWithItsBodyUntouched(int type) {
        Bench bench = bench();
        bench.hear(SELECTOR, unknown(type, 9, 3));
        bench.hear(SELECTOR, unknown(type, 8, 4));
        assertThat(bench.sentFrom(FAR)).extracting(Bench.Sent::message).containsExactly(unknown(type, 8, 4));
        assertThat(bench.count(Counter.MESSAGES_UNKNOWN_TYPE)).isOne();
        assertThat(bench.count(Counter.MESSAGES_DUPLICATE)).isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "10.0.0.2, 2, 253, 1",
        "10.0.0.2, 1, 0, 0",
        "10.0.0.2, 0, 0, 0",
        "10.0.0.2, 2, 254, 0",
        "10.0.0.3, 9, 0, 0",
        "10.0.0.4, 9, 0, 0"
    })
    void onlyASelectorsLiveMessagesAreRelayed(String sender, int ttl, int hopCount, int copies) {
        Bench bench = bench();
        bench.hear(sender, unknown(130, ttl, hopCount));
        assertThat(bench.sentFrom(FAR)).hasSize(copies);
    }

    @ParameterizedTest
    @CsvSource({"hops, 0", "etx, 1"})
    void aSelectorsLateCopyIsRelayedOnlyWhereLossIsExpected(String metric, int copies) {
        Bench bench = bench("metric=" + metric);
        bench.hear(OTHER, unknown(130, 9, 0));
        bench.hear(SELECTOR, unknown(130, 9, 0));
        assertThat(bench.sentFrom(FAR)).hasSize(copies);
    }

    @ParameterizedTest
    @CsvSource({"false, 300000, 500", "true, 300000, 2000", "true, 15000, 500"})
    void newsIsRelayedPromptlyAndRepetitionsWaitForCompany(boolean besideOlsrd, long validityMs, long maxWaitMs) {
        Bench bench = bench();
        if (!besideOlsrd) {
            bench.hear(SELECTOR, bench.flooded(FAR, Mobility.Round.OPEN));
        }
        int prompt = 0;
        for (int i = 0; i < 40; i++) {
            bench.befriend(SELECTOR, MPR_NEIGH);
            bench.sent.clear();
            Tc tc = new Tc(new SequenceNumber(1), Tc.WHOLE_SET, bench.entries(OTHER));
            bench.deliver(SELECTOR, bench.message(FAR, 255, validityMs, tc));
            bench.run(100);
            if (i == 0) {
                assertThat(bench.sentFrom(FAR)).hasSize(1);
            }
            prompt += bench.sentFrom(FAR).size();
            bench.run(maxWaitMs - 100);
            assertThat(bench.sentFrom(FAR)).hasSize(1);
        }
        assertThat(prompt).as("only those that met one of our own messages").isLessThan(15);
    }

    @Test
    void aStrangersCopyDoesNotMakeTheRealOneADuplicate() {
        Bench bench = bench("metric=hops");
        bench.hear("10.0.0.4", unknown(130, 9, 0));
        bench.hear(SELECTOR, unknown(130, 9, 0));
        assertThat(bench.sentFrom(FAR)).hasSize(1);
    }

    @Test
    void aNumberMayBeUsedAgainAfterThirtySeconds() {
        Bench bench = bench();
        bench.hear(SELECTOR, unknown(130, 9, 0));
        bench.run(30_000);
        bench.befriend(SELECTOR, MPR_NEIGH);
        bench.hear(SELECTOR, unknown(130, 9, 0));
        assertThat(bench.sentFrom(FAR)).hasSize(2);
    }

    @Test
    void helloAndOurOwnMessagesAreNeverRelayed() {
        Bench bench = bench();
        bench.hear(
                SELECTOR,
                bench.message(SELECTOR, 255, 20_000, new Hello(new WireTime(5), 3, List.of())),
                bench.tc(Bench.US, 1, FAR));
        assertThat(bench.count(Counter.MESSAGES_RELAYED)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"false, eth0 mesh0", "true, eth0"})
    void aRelayedMessageLeavesOnEveryInterfaceButAnIncomingEthernet(boolean ethernet, String interfaces) {
        Bench bench = bench();
        bench.router.interfaceUp(new LocalInterface("mesh0", Address.parse(Bench.US), 1500, ethernet), bench.nowMs);
        bench.router.interfaceUp(new LocalInterface("eth0", Address.parse("10.1.0.1"), 1500, true), bench.nowMs);
        bench.hear(SELECTOR, unknown(130, 9, 0));
        assertThat(bench.sentFrom(FAR))
                .extracting(Bench.Sent::interfaceName)
                .containsExactlyInAnyOrder(interfaces.split(" "));
    }
}
