package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.MixedMesh;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** What pdolsr sends in a mesh with the olsrd model, once all have settled. */
class BesideOlsrdTest {
    private static final int MID = 3;
    private static final int HNA = 4;
    private static final int HELLO = 201;
    private static final int TC = 202;

    /** Runs the olsrd model on the nodes that match, and pdolsr with these settings on the others. */
    private static Simulation settled(Layout layout, long seed, String olsrds, long olsrdTcMs, String... settings) {
        Simulation sim = new Simulation(layout, seed);
        for (String host : sim.hosts()) {
            if (host.matches(olsrds)) {
                sim.startOlsrd(host, olsrdTcMs);
            } else {
                sim.start(host, Configs.router(settings));
            }
        }
        new SimTraffic(sim, false);
        sim.run(200_000);
        return sim;
    }

    /** The distinct messages of "a" that an interface sends or relays in the next five minutes. */
    private static List<Message> sentBy(Simulation sim, String sender) {
        List<Message> messages = new ArrayList<>();
        Set<SequenceNumber> seen = new HashSet<>();
        sim.tap = sent -> sent.messages().stream()
                .filter(message ->
                        sent.from().equals(sender) && message.originator().equals(sim.address("a")))
                .filter(message -> seen.add(message.sequence()))
                .forEach(messages::add);
        sim.run(300_000);
        return messages;
    }

    private static Predicate<Message> type(int type) {
        return message -> message.type() == type;
    }

    /** Loss makes runs differ by a few percent, so there it is the mean of several. */
    private static double latticeBytesPerS(int olsrds, long tcIntervalMs, double loss) {
        return LongStream.rangeClosed(1, loss == 0 ? 1 : 4)
                .mapToDouble(seed -> {
                    Simulation sim = new Simulation(Shapes.lattice(19).lose(loss), seed);
                    MixedMesh mesh = MixedMesh.of(sim, sim.hosts(), olsrds, tcIntervalMs);
                    sim.run(40 * tcIntervalMs + 30_000);
                    return mesh.bytesPerS(32 * tcIntervalMs + 30_000);
                })
                .average()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"5000, 0", "500, 0", "5000, 0.2"})
    @Tag("system")
    void noMixtureSendsMuchMoreThanOlsrdAlone(long tcIntervalMs, double loss) {
        double alone = latticeBytesPerS(19, tcIntervalMs, loss);
        // Under loss pdolsr picks about as many MPRs as olsrd, and so saves nothing there.
        assertThat(latticeBytesPerS(1, tcIntervalMs, loss)).isLessThan(loss == 0 ? alone : 1.1 * alone);
        for (int olsrds : List.of(loss == 0 ? 18 : 9)) {
            assertThat(latticeBytesPerS(olsrds, tcIntervalMs, loss)).isLessThan(1.1 * alone);
        }
    }

    private static double meanJoinMs(int olsrds) {
        return LongStream.range(0, 6)
                .map(seed -> {
                    Simulation sim = new Simulation(Shapes.lattice(19).add("new"), seed);
                    MixedMesh mesh = MixedMesh.of(sim, sim.hosts().subList(0, 19), olsrds, 5000);
                    sim.run(200_000);
                    sim.layout.link("a", "new", 1);
                    sim.startOlsrd("new", 5000);
                    return mesh.runUntil(() -> mesh.unknownTo("new").isEmpty(), 300_000);
                })
                .average()
                .orElseThrow();
    }

    @Test
    @Tag("system")
    void anOlsrdThatJoinsLearnsTheMeshSoonerThanAmongItsOwnKind() {
        double amongOlsrd = meanJoinMs(19);
        assertThat(meanJoinMs(0)).isLessThan(amongOlsrd);
        assertThat(meanJoinMs(1)).isLessThan(amongOlsrd);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anOlsrdThatTakesOverAnAddressInAQuietMeshIsNoticed(boolean farewell) {
        Simulation sim = settled(Shapes.grid(5, 1), 1, "", 5000);
        if (farewell) {
            sim.stopGracefully("e");
        }
        sim.startOlsrd("e", 5000);
        sim.run(20_000);
        assertThat(new MixedMesh(sim).unroutedPairs()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(longs = {500, 5000})
    void farNodesHearNoMoreFromUsThanFromOlsrd(long tcIntervalMs) {
        String[] settings = {"olsr.tc-interval=" + tcIntervalMs / 1000.0, "olsr.tc-validity=300"};
        int fromOlsrd =
                sentBy(settled(Shapes.grid(6, 1), 1, ".", tcIntervalMs), "d").size();
        assertThat(sentBy(settled(Shapes.grid(6, 1), 1, "[^a]", tcIntervalMs, settings), "d"))
                .hasSizeBetween(fromOlsrd * 9 / 10, fromOlsrd + 1);
    }

    @Test
    void midsAndHnasKeepTheirOwnTimersAndHalfOfTheTcsGoTwoHops() {
        Simulation sim = settled(
                Shapes.grid(2, 1).add("a/1"),
                1,
                "b",
                500,
                "announce=192.168.1.0/24",
                "olsr.tc-interval=0.5",
                "olsr.mid-interval=10",
                "olsr.hna-interval=20",
                "olsr.hna-validity=64");
        List<Message> sent = sentBy(sim, "a");
        assertThat(sent).filteredOn(type(MID)).hasSizeBetween(30, 34);
        assertThat(sent)
                .filteredOn(type(HNA))
                .hasSizeBetween(15, 17)
                .allMatch(hna -> hna.vtime().durationMs() == 64_000);
        List<Integer> ttls = sent.stream().filter(type(TC)).map(Message::ttl).toList();
        assertThat(ttls).hasSizeBetween(600, 690);
        assertThat(ttls.subList(ttls.indexOf(255) + 1, ttls.size())).startsWith(2, 8, 2, 16, 2, 8, 2, 255, 2);
    }

    @Test
    void withoutFisheyeEveryTcGoesEverywhere() {
        assertThat(sentBy(settled(Shapes.grid(2, 1), 1, "b", 5000, "olsr.fisheye=false"), "a"))
                .filteredOn(type(TC))
                .hasSizeGreaterThan(55)
                .allMatch(tc -> tc.ttl() == 255);
    }

    @Test
    void aShortValidityDoesNotRunOutBeyondTheFisheyesInnerRings() {
        Simulation sim = settled(Shapes.grid(20, 1), 1, "[^a]", 5000, "olsr.tc-validity=15");
        for (int second = 0; second < 100; second++) {
            sim.run(1000);
            assertThat(sim.olsrd("t").nextHops()).containsKey(sim.address("a"));
        }
    }

    @Test
    void aSlowInterfaceKeepsItsOwnTimers() {
        Simulation sim = settled(
                new Layout().chain("a", "b").chain("a/1", "c"),
                1,
                "b|c",
                5000,
                "interface.a.hello-interval=10",
                "interface.a.tc-interval=30");
        List<Message> slow = sentBy(sim, "a");
        assertThat(slow)
                .filteredOn(type(HELLO))
                .hasSizeBetween(30, 40)
                .allMatch(hello -> hello.vtime().durationMs() == 100_000);
        assertThat(slow).filteredOn(type(TC)).hasSizeBetween(10, 12);
        List<Message> fast = sentBy(sim, "a/1");
        assertThat(fast).filteredOn(type(HELLO)).hasSizeBetween(150, 200);
        assertThat(fast).filteredOn(type(TC)).hasSizeBetween(60, 69);
        assertThat(new MixedMesh(sim).unroutedPairs()).isEmpty();
    }

    @Test
    void olsrdPassesFewOfOurOneHopMessagesOnOverItsCables() {
        Simulation sim = new Simulation(Meshes.cabled(Shapes.grid(4, 1)), 1);
        sim.ethernet = true;
        List.of("b", "c", "d").forEach(host -> sim.startOlsrd(host, 5000));
        sim.start("a", Configs.router());
        new SimTraffic(sim, false);
        sim.run(200_000);
        assertThat(sentBy(sim, "c/1"))
                .filteredOn(message -> message.hopCount() == 0)
                .hasSizeBetween(1, 10);
    }

    @Test
    void whileTheyRepeatNodesAskEachOtherForNothing() {
        Simulation sim = settled(Shapes.lattice(19), 1, "s", 5000);
        List<Long> before = sim.nodes().stream()
                .map(node -> node.count(Counter.SUMMARIES_SENT))
                .toList();
        sim.run(600_000);
        assertThat(sim.nodes().stream().map(node -> node.count(Counter.SUMMARIES_SENT)))
                .isEqualTo(before);
    }

    @Test
    void aNewcomerLearnsARepeatingMeshAtOnce() {
        Simulation sim = settled(Shapes.grid(7, 1).add("new"), 1, "a", 5000, "announce=192.168.1.0/24");
        sim.layout.link("g", "new", 1);
        sim.run(800);
        assertThat(new MixedMesh(sim).unknownTo("new")).isEmpty();
    }

    @Test
    void aPrefixThatWentWithACrashIsWithdrawnAmongThePdolsrNodes() {
        Simulation sim = settled(Shapes.grid(4, 1), 1, "d", 5000, "announce=192.168.1.0/24");
        sim.start("a", Configs.router("announce=192.168.7.0/24"));
        sim.run(60_000);
        assertThat(sim.node("c").routeTo("192.168.7.0/24")).isNotNull();
        sim.start("a", Configs.router());
        sim.run(15_000);
        assertThat(sim.node("c").routeTo("192.168.7.0/24")).isNull();
    }

    /** Nodes lose each other's markers here, and must not take each other for olsrd because of it. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aLossyMeshFallsQuietAgainWhenTheLastOlsrdHasLeft(long seed) {
        Simulation sim = settled(Shapes.lattice(19).lose(0.3), seed, "s", 5000);
        sim.kill("s");
        sim.run(200_000);
        assertThat(sentBy(sim, "a"))
                .filteredOn(type(TC))
                .filteredOn(tc -> tc.ttl() > 1)
                .hasSizeLessThan(10)
                .allMatch(tc -> tc.ttl() == 255);
    }
}
