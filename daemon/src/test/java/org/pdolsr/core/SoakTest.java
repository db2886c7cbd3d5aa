package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Footprint;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.Routes;
import org.pdolsr.sim.Simulation;

/** A long life in virtual time, on 50 nodes: links fail, nodes restart, and packet and message numbers wrap. */
class SoakTest {
    private static final long HOUR_MS = 3_600_000;

    @Test
    @Tag("soak")
    void thirtyDays() {
        // At the default intervals, this would take most of a day.
        live(30 * 24, "olsr.hello-interval=20", "olsr.tc-interval=15");
    }

    @Test
    @Tag("system")
    void twoHours() {
        live(2, "olsr.hello-interval=20", "olsr.tc-interval=15");
    }

    @ParameterizedTest
    @Tag("soak")
    @EnumSource
    void threeHours(TopologyMode mode) {
        live(3, "olsr.hello-interval=20", "olsr.tc-interval=15", "topology.mode=" + mode);
    }

    private static void live(int hours, String... settings) {
        Layout layout = Meshes.unitDisc(50, 4, new Random(1));
        List<Layout.Direction> links = List.copyOf(layout.deliveries().keySet());
        Simulation sim = new Simulation(layout, 1);
        sim.keepsEvents = false;
        sim.startAll(settings);
        int firstObjects = 0;
        for (int hour = 0; hour < hours; hour++) {
            List<Layout.Direction> cut =
                    sim.random.ints(3, 0, links.size()).mapToObj(links::get).toList();
            cut.forEach(link -> layout.link(link.from(), link.to(), 0));
            // Half of the nodes never restart, so that whatever can pile up does.
            String restarted = "n" + sim.random.nextInt(25);
            if (hour % 2 == 0) {
                sim.kill(restarted);
            } else {
                sim.stopGracefully(restarted);
            }
            sim.run(sim.random.nextInt(120_000));
            sim.start(
                    restarted,
                    Configs.router(
                            Stream.concat(Stream.of(settings), Stream.of("announce=172.16." + hour % 256 + ".0/24"))
                                    .toArray(String[]::new)));
            sim.run(HOUR_MS / 4);
            assertThat(Routes.broken(sim, 1)).as("in hour " + hour).isEmpty();

            cut.forEach(link -> layout.link(link.from(), link.to(), 1));
            sim.run(HOUR_MS * 3 / 4);
            assertThat(Routes.broken(sim, 1)).as("after hour " + hour).isEmpty();
            int objects = IntStream.range(45, 50)
                    .map(i -> Footprint.objectsOf(sim.node("n" + i).router))
                    .sum();
            firstObjects = hour == 0 ? objects : firstObjects;
            assertThat(objects).as("objects after hour " + hour).isLessThan(firstObjects * 3 / 2);
            if (hour % 24 == 23) {
                System.out.println("Day " + (hour + 1) / 24 + ": five nodes hold " + objects + " objects; at first "
                        + firstObjects);
            }
        }
    }
}
