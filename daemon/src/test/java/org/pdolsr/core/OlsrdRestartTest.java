package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.MixedMesh;
import org.pdolsr.sim.Seeds;
import org.pdolsr.sim.SimNode;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** One pdolsr starts, in every way that it can, in a mesh of the olsrd model. Its message numbers differ by seed. */
class OlsrdRestartTest {
    private static final int SEEDS = Seeds.count(10);
    private static final long TC_INTERVAL_MS = 5000;
    private static final long WINDOW_MS = 5000;

    /** Until then olsrd floods every TC, and its traffic is above that at rest. */
    private static final long FISHEYE_BEGINS_MS = 170_000;

    /** The pdolsr node is "a", at the edge. */
    enum Mesh {
        GRID,
        CABLES,
        LOSSY_LATTICE;

        Layout layout() {
            return switch (this) {
                case GRID -> Shapes.grid(3, 3);
                case CABLES -> Meshes.cabled(Shapes.grid(3, 2));
                case LOSSY_LATTICE -> Shapes.lattice(19).lose(0.2);
            };
        }
    }

    enum Start {
        JOINS,
        RESTARTS_GRACEFULLY,
        IS_KILLED,
        REPLACES_OLSRD
    }

    private static MixedMesh olsrdsAtRest(Layout layout, boolean ethernet, long seed) {
        Simulation sim = new Simulation(layout, seed);
        sim.ethernet = ethernet;
        sim.hosts().stream()
                .filter(host -> !host.matches("a|new"))
                .forEach(host -> sim.startOlsrd(host, TC_INTERVAL_MS));
        new SimTraffic(sim, false);
        MixedMesh mesh = new MixedMesh(sim);
        sim.run(FISHEYE_BEGINS_MS);
        return mesh;
    }

    /** Has "a" run what it runs before such a start. */
    private static void prepare(Simulation sim, Start start) {
        if (start == Start.REPLACES_OLSRD) {
            sim.startOlsrd("a", TC_INTERVAL_MS);
        } else if (start != Start.JOINS && sim.node("a") == null) {
            sim.start("a", Configs.router());
        }
        sim.run(60_000);
    }

    private static SimNode begin(Simulation sim, Start start) {
        switch (start) {
            case RESTARTS_GRACEFULLY -> sim.pause("a", 15_000);
            case REPLACES_OLSRD -> sim.stopGracefully("a");
            default -> sim.kill("a");
        }
        sim.run(500 + sim.random.nextInt(1500));
        SimNode node = sim.start("a", Configs.router());
        if (start == Start.RESTARTS_GRACEFULLY || start == Start.IS_KILLED) {
            sim.tell(node, router -> router.resume(sim.nowMs()));
        }
        return node;
    }

    @ParameterizedTest
    @EnumSource
    void noStartTriplesTheMeshsTrafficOrLeavesAPairUnrouted(Mesh shape) {
        List<String> late = new ArrayList<>();
        for (long seed = 0; seed < SEEDS; seed++) {
            MixedMesh mesh = olsrdsAtRest(shape.layout(), shape == Mesh.CABLES, seed);
            for (Start start : Start.values()) {
                prepare(mesh.sim, start);
                double before = mesh.bytesPerS(35_000);
                long startMs = mesh.sim.nowMs();
                SimNode node = begin(mesh.sim, start);
                mesh.sim.run(60_000);

                String what = start + " with seed " + seed;
                assertThat(mesh.peakBytesPerS(startMs, WINDOW_MS)).as(what).isLessThan(3 * before);
                // Where costs keep changing, olsrd alone has short loops too.
                mesh.runUntil(() -> mesh.unroutedPairs().isEmpty(), shape == Mesh.LOSSY_LATTICE ? 15_000 : 0);
                if (!mesh.unroutedPairs().isEmpty()) {
                    late.add(what);
                    mesh.runUntil(() -> mesh.unroutedPairs().isEmpty(), 120_000);
                }
                assertThat(mesh.unroutedPairs()).as(what).isEmpty();
                assertThat(node.events(Event.SharedAddress.class)).as(what).isEmpty();
            }
        }
        // Loss can keep the new node's TCs from a far olsrd for longer, in fewer than one start in 100.
        assertThat(late)
                .hasSizeLessThanOrEqualTo(shape == Mesh.LOSSY_LATTICE ? SEEDS * Start.values().length / 100 : 0);
    }

    @ParameterizedTest
    @EnumSource
    void everyOlsrdLearnsOfANewLinkWithinThreeTcIntervalsOfAStart(Mesh shape) {
        List<Long> timesMs = new ArrayList<>();
        LongStream.range(0, SEEDS).forEach(seed -> {
            for (Start start : List.of(Start.RESTARTS_GRACEFULLY, Start.IS_KILLED)) {
                String port = shape == Mesh.CABLES ? "a/spare" : "a";
                MixedMesh mesh = olsrdsAtRest(
                        shape.layout().add(port).add("new"), shape == Mesh.CABLES, 4 * seed + start.ordinal());
                Simulation sim = mesh.sim;
                sim.start("new", Configs.router());
                prepare(sim, start);
                begin(sim, start);
                sim.layout.link(port, "new", 1);
                timesMs.add(mesh.runUntil(
                        () -> sim.hosts().stream()
                                .noneMatch(host -> mesh.unknownTo(host).contains("new")),
                        120_000));
            }
        });
        // Loss makes up to one start in 100 later.
        assertThat(timesMs)
                .filteredOn(ms -> ms > 3 * TC_INTERVAL_MS)
                .hasSizeLessThanOrEqualTo(shape == Mesh.LOSSY_LATTICE ? 1 + timesMs.size() / 100 : 0);
    }

    /** olsrd ignores 32 TCs whose number and ANSN are both a little lower than those that it holds. */
    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "50, 10",
        "600, 10",
        "600, 250",
        "32718, 10",
        "32748, 10",
        "32768, 10",
        "33368, 10",
        "33368, -10"
    })
    void numbersJustBehindTheLastRunsOnEitherSideOfTheJumpAreSoonBelieved(int numbersBehind, int ansnsBehind) {
        MixedMesh mesh = olsrdsAtRest(Shapes.grid(3, 3).add("new"), false, 1);
        Simulation sim = mesh.sim;
        sim.start("new", Configs.router());
        prepare(sim, Start.IS_KILLED);
        Message[] tc = new Message[1];
        sim.tap = sent -> sent.messages().stream()
                .filter(message -> message.type() == 202 && message.originator().equals(sim.address("a")))
                .forEach(message -> tc[0] = message);
        sim.run(10_000);

        // A router draws its message number first, and its ANSN next.
        Iterator<Integer> draws = List.of(
                        tc[0].sequence().value() - numbersBehind, tc[0].body().getShort() - ansnsBehind)
                .iterator();
        sim.start("a", Configs.router(), new Random(2) {
            @Override
            public int nextInt() {
                return draws.hasNext() ? draws.next() : super.nextInt();
            }
        });
        sim.tell(sim.node("a"), router -> router.resume(sim.nowMs()));
        sim.layout.link("a", "new", 1);
        sim.run(3 * TC_INTERVAL_MS);
        assertThat(mesh.unroutedPairs()).isEmpty();
    }

    /** A message of the last run that meets those from before and after the jump can close a ring of numbers. */
    @Test
    void aStragglerOfTheLastRunStartsNoLastingStorm() {
        for (long seed = 0; seed < SEEDS; seed++) {
            MixedMesh mesh = olsrdsAtRest(Shapes.grid(3, 3), false, seed);
            Simulation sim = mesh.sim;
            List<Message> hnas = new ArrayList<>();
            sim.tap = sim.tap.andThen(sent -> sent.messages().stream()
                    .filter(message -> message.type() == 4)
                    .forEach(hnas::add));
            sim.start("a", Configs.router("announce=192.168.1.0/24"));
            double before = mesh.bytesPerS(60_000);
            byte[] straggler = new Packet(new SequenceNumber(0), List.of(hnas.get(hnas.size() - 1))).encode();

            begin(sim, Start.IS_KILLED);
            sim.run(5000 + sim.random.nextInt(3000));
            sim.olsrd("e").receive("e", sim.address("f"), straggler);
            sim.run(30_000);
            assertThat(mesh.bytesPerS(10_000)).as("seed " + seed).isLessThan(2 * before);
        }
    }

    /** olsrd takes a step of up to 256 in our packet numbers for loss, and on a new link counts from zero. */
    @Test
    void noPacketNumberLooksLikeLossOnANewLinkOrAfterARestart() {
        Simulation sim = new Simulation(new Layout().add("a"), 1);
        List<Short> numbers = new ArrayList<>();
        sim.tap = sent -> numbers.add(ByteBuffer.wrap(sent.bytes()).getShort(2));
        sim.startAll().run(5 * 3_600_000);
        assertThat(numbers).hasSizeGreaterThan(1 << 16);
        List<Short> firstRun = List.copyOf(numbers);

        sim.startAll().run(1000);
        short next = numbers.get(firstRun.size());
        assertThat(firstRun).noneMatch(last -> (short) (next - last) > 0 && (short) (next - last) <= 256);
        assertThat(firstRun).noneMatch(number -> number > 0 && number <= 256);
    }
}
