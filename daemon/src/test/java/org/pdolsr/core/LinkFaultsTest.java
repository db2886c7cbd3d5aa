package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.neighborhood.internal.Standing;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.GatewayMesh;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** Links that are faint, fade, stall, flap or pass only broadcasts, in virtual time. */
class LinkFaultsTest {
    private static Simulation settled(Layout layout, long seed, String... settings) {
        Simulation sim = new Simulation(layout, seed).startAll(settings);
        sim.run(60_000);
        return sim;
    }

    private static long count(Simulation sim, Class<? extends Event> type) {
        return sim.nodes().stream().mapToLong(node -> node.events(type).size()).sum();
    }

    private static void forgetEvents(Simulation sim) {
        sim.nodes().forEach(node -> node.events.clear());
    }

    /** Runs for a time, and returns for how much of it the condition did not hold. */
    private static long msWithout(Simulation sim, BooleanSupplier condition, long durationMs) {
        long missedMs = 0;
        for (long atMs = 0; atMs < durationMs; atMs += 50) {
            sim.run(50);
            missedMs += condition.getAsBoolean() ? 0 : 50;
        }
        return missedMs;
    }

    private static BooleanSupplier takes(Simulation sim, String path) {
        String[] nodes = path.split("-");
        return () -> sim.path(nodes[0], nodes[nodes.length - 1], NextHops::udp).equals(path);
    }

    @ParameterizedTest
    @CsvSource({"1, true", "2, true", "3, true", "4, false", "5, false"})
    void aLuckyPacketOverAFaintLinkAttractsNoRoute(long seed, boolean probes) {
        Layout layout = Shapes.grid(7, 1);
        List<String> nodes = layout.nodes();
        for (int one = 0; one < nodes.size(); one++) {
            for (int other = one + 2; other < nodes.size(); other++) {
                layout.link(nodes.get(one), nodes.get(other), 0.04);
            }
        }
        Simulation sim = settled(layout, seed, "mobility.probes=" + probes);

        assertThat(msWithout(sim, takes(sim, "a-b-c-d-e-f-g"), 900_000)).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "metric=etx, 600",
        "metric=etx, 8000",
        "metric=hops, 600",
        "metric=hops, 3000",
        "topology.mode=hybrid, 600",
        "topology.mode=cluster, 600"
    })
    void theOnlyLinkKeepsItsRoutesThroughAFade(String setting, long fadeMs) {
        Simulation sim = settled(Shapes.grid(4, 1), 1, setting);
        new SimTraffic(sim, false).udp("a", "d", 5);
        sim.run(5000);

        sim.layout.link("b", "c", 0);
        long missedMs = msWithout(sim, takes(sim, "a-b-c-d"), fadeMs);
        assertThat(count(sim, Event.LinkDown.class)).as("it was found out").isPositive();
        sim.layout.link("b", "c", 1);
        missedMs += msWithout(sim, takes(sim, "a-b-c-d"), 5000);

        assertThat(missedMs).isZero();
        assertThat(count(sim, Event.RouteRemoved.class)).isZero();
        assertThat(sim.node("a").router.table().towards(sim.address("d")).get(0).cost())
                .isLessThan(4 * Dialect.UNIT_COST);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void theOnlyLinkKeepsItsRoutesWhileItsFirstAnswerIsLate(long seed) {
        Simulation sim = new Simulation(Shapes.grid(3, 1), seed);
        long startMs = sim.nowMs();
        sim.channel = (from, to, packet) ->
                Meshes.isUnicast(packet) && sim.nowMs() - startMs < (from.equals("c") ? 4000 : 1500) ? null : packet;
        sim.startAll().run(10_000);

        assertThat(sim.path("a", "c", NextHops::plain)).isEqualTo("a-b-c");
        assertThat(count(sim, Event.RouteRemoved.class)).isZero();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aSlowStartDoesNotDelayTheVerdictOnAnIdleLinkLater(long seed) {
        Simulation sim = new Simulation(Shapes.ring(7), seed);
        long endMs = sim.nowMs() + 10_000;
        sim.delayMs = () -> sim.nowMs() < endMs ? 1500 : 1;
        sim.startAll().run(90_000);
        assertThat(sim.path("a", "d", NextHops::plain)).isEqualTo("a-b-c-d");

        sim.layout.link("b", "c", 0);

        // The hold time, and then a second for the probes and the news.
        assertThat(msWithout(sim, takes(sim, "a-g-f-e-d"), 25_000)).isLessThan(7000);
    }

    @Test
    void trafficReturnsFromTheDetourSoonAfterAFade() {
        Simulation sim = settled(Shapes.ring(7), 1);
        new SimTraffic(sim, false).udp("a", "d", 5);
        sim.run(5000);

        sim.layout.link("b", "c", 0);
        sim.run(1500);
        assertThat(sim.path("a", "d", NextHops::plain)).isEqualTo("a-g-f-e-d");
        sim.layout.link("b", "c", 1);
        sim.run(1500);
        assertThat(sim.path("a", "d", NextHops::plain)).isEqualTo("a-b-c-d");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStallIsMistakenForAFailureOnlyOnce(boolean framesSurvive) {
        Simulation sim = settled(Shapes.grid(2, 1), 1);
        new SimTraffic(sim, false).udp("a", "b", 5);
        List<Long> verdicts = new ArrayList<>();
        for (int stall = 0; stall < 90; stall++) {
            sim.run(9000);
            forgetEvents(sim);
            long endMs = sim.nowMs() + 1000;
            sim.delayMs = () -> Math.max(1, endMs - sim.nowMs());
            sim.layout.link("a", "b", framesSurvive ? 1 : 0);
            sim.run(1000);
            sim.layout.link("a", "b", 1);
            sim.run(200);
            verdicts.add(count(sim, Event.LinkDown.class));
        }

        assertThat(verdicts.get(0)).isPositive();
        assertThat(verdicts.subList(1, verdicts.size())).containsOnly(0L);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "2, 0", "3, 5"})
    void aLateAndLossyLinkLivesForAnHour(long seed, double trafficPermille) {
        Simulation sim = new Simulation(Shapes.grid(2, 1).lose(0.3), seed);
        sim.delayMs = () -> 300;
        sim.startAll().run(60_000);
        if (trafficPermille > 0) {
            new SimTraffic(sim, false).udp("a", "b", trafficPermille);
        }
        sim.run(3_600_000);

        assertThat(count(sim, Event.LinkSuspect.class)).isPositive();
        assertThat(count(sim, Event.LinkDown.class)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"etx, true", "etx, false", "hops, true", "hops, false"})
    void trafficAvoidsALinkThatPassesOnlyBroadcasts(String metric, boolean fromTheStart) {
        Simulation sim = new Simulation(Shapes.ring(3), 1);
        boolean[] broken = {fromTheStart};
        sim.channel = (from, to, packet) ->
                broken[0] && Set.of(from, to).equals(Set.of("a", "c")) && Meshes.isUnicast(packet) ? null : packet;
        sim.startAll("metric=" + metric).run(10_000);
        new SimTraffic(sim, false).udp("a", "c", 5);
        sim.run(10_000);

        broken[0] = true;
        sim.run(8000);
        assertThat(msWithout(sim, takes(sim, "a-b-c"), 300_000)).isZero();
        assertThat(sim.path("c", "a", NextHops::plain)).isEqualTo("c-b-a");

        broken[0] = false;
        sim.run(45_000);
        assertThat(sim.path("a", "c", NextHops::udp)).isEqualTo("a-c");
    }

    @Test
    void aMeshWhoseFirewallsPassNoUnicastToOurPortRoutesByEtx() {
        Simulation sim = new Simulation(Shapes.ring(3).link("a", "c", 0.4), 1);
        Simulation.Channel air = sim.channel;
        sim.channel = (from, to, packet) -> Meshes.isUnicast(packet) ? null : air.carry(from, to, packet);
        sim.startAll().run(60_000);
        new SimTraffic(sim, false).udp("a", "c", 5);
        sim.run(10_000);

        sim.layout.link("a", "b", 0);
        sim.run(1000);
        sim.layout.link("a", "b", 1);
        sim.run(10_000);

        assertThat(msWithout(sim, takes(sim, "a-b-c"), 120_000)).isZero();
        assertThat(sim.node("a").router.table().towards(sim.address("c")).get(0).cost())
                .isLessThan(3 * Dialect.UNIT_COST);
    }

    private static void flap(Simulation sim, String one, String other, int times) {
        for (int turn = 0; turn < times; turn++) {
            sim.layout.link(one, other, 0);
            sim.run(8000);
            sim.layout.link(one, other, 1);
            sim.run(8000);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"etx", "hops"})
    @Tag("system")
    void aFlappingLinkIsAvoidedUntilItHasBeenSteady(String metric) {
        Simulation sim = settled(Shapes.grid(7, 7), 1, "metric=" + metric);
        flap(sim, "x", "y", 5);
        forgetEvents(sim);

        flap(sim, "x", "y", 8);
        assertThat(count(sim, Event.RouteChanged.class)).isZero();

        sim.run(130_000);
        assertThat(sim.path("x", "y", NextHops::plain)).isEqualTo("x-y");
    }

    @ParameterizedTest
    @ValueSource(strings = {"etx", "hops"})
    void aFlappingLinkIsStillUsedIfThereIsNoOther(String metric) {
        Simulation sim = settled(Shapes.grid(4, 1), 1, "metric=" + metric);
        flap(sim, "b", "c", 6);

        assertThat(sim.path("a", "d", NextHops::plain)).isEqualTo("a-b-c-d");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void farNodesLearnWithinAMinuteThatAnIdleLinkHasWorsened(long seed) {
        Simulation sim = settled(Shapes.grid(5, 1), seed);
        sim.run(600_000 + sim.random.nextInt(300_000));

        sim.layout.link("d", "e", 0.5);
        sim.run(60_000);

        // Three perfect hops, and one whose true ETX is now 4.
        assertThat(sim.node("a").router.table().towards(sim.address("e")).get(0).cost() / (double) Dialect.UNIT_COST
                        - 3)
                .isBetween(2.0, 8.0);
    }

    @ParameterizedTest
    @CsvSource({"200, 1.0, 1.4", "5, 1.7, 3.2"})
    void lossThatComesWithHeavyTrafficIsTakenForCollisions(double trafficPermille, double least, double most) {
        Simulation sim = settled(Shapes.grid(2, 1), 1);
        sim.run(300_000);
        new SimTraffic(sim, false).udp("a", "b", trafficPermille);
        sim.run(5000);

        sim.layout.lose(0.35);
        sim.run(120_000);

        assertThat(sim.node("a").router.table().towards(sim.address("b")).get(0).cost() / (double) Dialect.UNIT_COST)
                .isBetween(least, most);
    }

    @ParameterizedTest
    @EnumSource
    void aShortFadeMovesNoFlowToAnotherGateway(TopologyMode mode) {
        GatewayMesh mesh = GatewayChoiceTest.settled(
                new Layout().chain("g1", "a", "c", "b", "d", "g2"), List.of("g1", "g2"), mode);
        GatewayChoiceTest.sendOut(mesh, "c");
        mesh.sim.run(10_000);
        BooleanSupplier stays = () -> mesh.exits("c").equals(Set.of("g1"));

        mesh.sim.layout.link("a", "g1", 0);
        long movedMs = msWithout(mesh.sim, stays, 700);
        assertThat(mesh.sim.node("a").router.state().neighborhood().links())
                .anyMatch(link -> link.standing() == Standing.FAILED);
        mesh.sim.layout.link("a", "g1", 1);

        assertThat(movedMs + msWithout(mesh.sim, stays, 20_000)).isZero();
    }
}
