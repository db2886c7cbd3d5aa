package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** Nodes that move, in virtual time. */
class MovementTest {
    private static final int BEAT_TYPE = 214;

    /** Nodes that go straight on and rebound from the walls of a square, with a flow between each two. */
    private static final class Crowd {
        private static final int NODES = 20;
        private static final double SIDE_M = 400;
        private static final double RANGE_M = 150;
        private static final double STEP_M = 1.6;
        private static final long STEP_MS = 100;

        final Layout layout = new Layout();
        final Simulation sim;
        final SimTraffic traffic;
        final List<double[]> courses = new ArrayList<>();
        boolean halted;
        int steps;
        int offered;
        int delivered;

        Crowd(long seed) {
            Random random = new Random(seed);
            for (int node = 0; node < NODES; node++) {
                layout.add("n" + node);
                courses.add(new double[] {
                    random.nextDouble(SIDE_M), random.nextDouble(SIDE_M), random.nextDouble(2 * Math.PI)
                });
            }
            sim = new Simulation(layout, seed);
            traffic = new SimTraffic(sim, false);
            sim.every(STEP_MS, this::step);
        }

        Crowd warmedUp(String... settings) {
            sim.startAll(settings).run(30_000);
            for (int node = 0; node < NODES; node += 2) {
                traffic.udp("n" + node, "n" + (node + 1), 3);
            }
            return this;
        }

        private double[] place(int node) {
            double[] course = courses.get(node);
            return new double[] {
                folded(course[0] + steps * STEP_M * Math.cos(course[2])),
                folded(course[1] + steps * STEP_M * Math.sin(course[2]))
            };
        }

        private static double folded(double straightM) {
            return Math.abs(Math.IEEEremainder(straightM, 2 * SIDE_M));
        }

        private void step() {
            steps += halted ? 0 : 1;
            for (int one = 0; one < NODES; one++) {
                for (int other = 0; other < one; other++) {
                    double[] here = place(one);
                    double[] there = place(other);
                    boolean near = Math.hypot(here[0] - there[0], here[1] - there[1]) <= RANGE_M;
                    layout.link("n" + one, "n" + other, near ? 1 : 0);
                }
            }
            for (SimTraffic.Transfer flow : traffic.transfers) {
                offered += layout.hopsFrom(flow.from(), 1).containsKey(flow.to()) ? 1 : 0;
                delivered += workingHops(flow.from(), flow.to()) >= 0 ? 1 : 0;
            }
        }

        /** The length of the routed path, or -1 if it does not get there over links that work. */
        int workingHops(String from, String to) {
            String[] path = sim.path(from, to, NextHops::udp).split("-", -1);
            for (int hop = 1; hop < path.length; hop++) {
                if (layout.delivery(path[hop - 1], path[hop]) == 0) {
                    return -1;
                }
            }
            return path[path.length - 1].equals(to) ? path.length - 1 : -1;
        }

        double lostShare() {
            return 1 - (double) delivered / offered;
        }
    }

    private static int beatsIn(Simulation sim, int spanS) {
        AtomicInteger beats = new AtomicInteger();
        sim.bytesPerNodeS(
                spanS,
                sent -> sent.messages().forEach(message -> beats.addAndGet(message.type() == BEAT_TYPE ? 1 : 0)));
        return beats.get();
    }

    @ParameterizedTest
    @ValueSource(strings = {"flood", "hybrid", "cluster"})
    @Tag("system")
    void movingNodesLoseLessAndSendLessThanByTheRulesForStillOnes(String mode) {
        Crowd adapted = new Crowd(1).warmedUp("topology.mode=" + mode);
        Crowd rigid = new Crowd(1).warmedUp("topology.mode=" + mode, "mobility.adaptive-hold=false");

        double adaptedBytes = adapted.sim.bytesPerNodeS(30);
        double rigidBytes = rigid.sim.bytesPerNodeS(30);

        assertThat(adapted.lostShare()).isLessThan(0.75 * rigid.lostShare());
        assertThat(adaptedBytes).isLessThan(rigidBytes);
        assertThat(adapted.sim.node("n0").count(Counter.MOVING_SECONDS)).isBetween(1L, 60L);
        assertThat(rigid.sim.node("n0").count(Counter.MOVING_SECONDS)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"flood", "hybrid", "cluster"})
    @Tag("system")
    void nodesThatHaltSettleOnShortestPathsAndFallQuiet(String mode) {
        Crowd crowd = new Crowd(2).warmedUp("topology.mode=" + mode);
        crowd.halted = true;
        crowd.traffic.transfers.clear();
        assertThat(beatsIn(crowd.sim, 10)).isPositive();
        crowd.sim.run(170_000);

        assertThat(beatsIn(crowd.sim, 10)).isZero();
        for (String from : crowd.layout.nodes()) {
            crowd.layout
                    .hopsFrom(from, 1)
                    .forEach((to, hops) -> assertThat(crowd.workingHops(from, to))
                            .as("%s to %s", from, to)
                            .isEqualTo(hops));
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void lossAndFadesAreNotTakenForMovement(long seed) {
        Simulation sim = new Simulation(Meshes.lossy(20, seed), seed);
        sim.channel = Meshes.fades(sim, 1000);
        sim.startAll();

        assertThat(beatsIn(sim, 180)).isZero();
    }

    @Test
    void nodesThatLosePowerAndStartAgainAreNotTakenForMovement() {
        Simulation sim = new Simulation(Meshes.cell(8, 1), 1).startAll();
        sim.run(60_000);
        List<String> unlucky = sim.layout.nodes().subList(0, 5);

        unlucky.forEach(sim::kill);
        int beats = beatsIn(sim, 45);
        unlucky.forEach(node -> sim.start(node, Configs.router()));

        assertThat(beats + beatsIn(sim, 60)).isZero();
    }

    @Test
    void aLinkThatHasLastedKeepsItsRoutesThroughAFadeWhileOthersPassBy() {
        Layout layout = Shapes.grid(2, 1);
        for (int passer = 0; passer < 12; passer++) {
            layout.add("p" + passer);
        }
        Simulation sim = new Simulation(layout, 1).startAll();
        sim.run(70_000);
        for (int passer = 0; passer < 12; passer++) {
            layout.link("a", "p" + passer, 1);
            sim.run(3000);
            layout.link("a", "p" + passer, 0);
        }
        new SimTraffic(sim, false).udp("a", "b", 5);
        sim.run(3000);
        assertThat(sim.node("a").events(Event.LinkDown.class))
                .last()
                .extracting(Event.LinkDown::reason)
                .isEqualTo("it has moved out of range");

        layout.link("a", "b", 0);
        sim.run(3000);

        assertThat(sim.path("a", "b", NextHops::plain)).isEqualTo("a-b");
    }
}
