package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.ip.Address;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.LoadedMesh;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** Load beyond the next hop, on other channels, and as different radios measure it. */
class WholePathTest {
    /** Two equal paths from s to d, through a1, a2, ... and b1, b2, ... Only one relay hears x. */
    private static Layout twoPaths(int hops, String loaded) {
        Layout layout = new Layout();
        for (String side : List.of("a", "b")) {
            layout.chain(path(side, hops).split("-"));
        }
        return layout.chain(loaded, "x", "y");
    }

    private static String path(String side, int hops) {
        StringBuilder path = new StringBuilder("s");
        for (int relay = 1; relay < hops; relay++) {
            path.append('-').append(side).append(relay);
        }
        return path + "-d";
    }

    @ParameterizedTest
    @CsvSource({"4, a2, flood", "4, a3, flood", "5, a2, flood", "5, a3, flood", "4, a2, hybrid", "5, a3, hybrid"})
    void aBusyRelayFurtherOnIsAvoided(int hops, String loaded, String mode) {
        LoadedMesh mesh = LoadedMesh.of(twoPaths(hops, loaded), 1, "topology.mode=" + mode);
        assertThat(mesh.sim().path("s", "d", NextHops::udp)).isEqualTo(path("a", hops));
        mesh.traffic().udp("s", "d", 30);
        mesh.traffic().udp("x", "y", 550);

        mesh.assertSettlesOn(path("b", hops), NextHops::udp);
        assertThat(mesh.movesInUse()).isOne();
    }

    @Test
    void tcpAvoidsSessionsFurtherOn() {
        LoadedMesh mesh = LoadedMesh.of(twoPaths(5, "a3"), 1);
        mesh.traffic().tcp("s", "d", 2, 40);
        mesh.traffic().tcp("x", "y", 4, 1);

        mesh.assertSettlesOn(path("b", 5), NextHops::tcp);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 6, 7})
    void smallChangesOfLoadDoNotHoldUpTheNewsOfAGreatOne(int bursts) {
        LoadedMesh mesh = LoadedMesh.of(twoPaths(5, "a3"), 1);
        for (int burst = 0; burst < bursts; burst++) {
            mesh.traffic().udp("x", "y", 80);
            mesh.sim().run(6000);
            mesh.traffic().transfers.clear();
            mesh.sim().run(6000);
        }
        LongUnaryOperator msUntilKnown = permille -> mesh.sim().msUntil(() -> {
            Map<Address, NodeLoad> known = new HashMap<>();
            mesh.sim().node("s").router.state().loads().forEachNode(known::put);
            return Math.abs(known.get(mesh.sim().address("a3")).trafficPermille() - permille) < 300;
        });

        mesh.traffic().udp("x", "y", 550);
        assertThat(msUntilKnown.applyAsLong(550)).isLessThan(10_000);
        mesh.traffic().transfers.clear();
        assertThat(msUntilKnown.applyAsLong(0)).isLessThan(10_000);
    }

    /** Two slow hops take a tenth more airtime than three fast ones, and another network loads all relays alike. */
    @ParameterizedTest
    @CsvSource({"400, s-a-b-d", "100, s-c-d"})
    void fewerRelaysAreNoGainOnAPathThatTakesMoreAirtime(double permilleAtC, String path) {
        Simulation sim = new Simulation(new Layout().chain("s", "a", "b", "d").chain("s", "c", "d"), 1)
                .rate("s", "c", 16)
                .rate("c", "d", 16)
                .startAll();
        LoadedMesh mesh = new LoadedMesh(sim, new SimTraffic(sim, true));
        sim.run(90_000);
        assertThat(sim.path("s", "d", NextHops::plain)).isEqualTo("s-a-b-d");
        mesh.traffic().foreignPermille.putAll(Map.of("a", 400.0, "b", 400.0, "c", permilleAtC));
        mesh.traffic().udp("s", "d", 10);

        mesh.assertSettlesOn(path, NextHops::udp);
    }

    @Test
    void thePapersRuleLooksNoFurtherThanTheNextHop() {
        LoadedMesh mesh = LoadedMesh.of(twoPaths(4, "a2"), 1, "load.rule=paper");
        mesh.traffic().udp("x", "y", 550);

        mesh.assertSettlesOn(path("a", 4), NextHops::udp);
    }

    @ParameterizedTest
    @EnumSource
    void aHeavyFlowDoesNotFleeFromItselfOnALongPath(TrafficClass kind) {
        LoadedMesh mesh = LoadedMesh.of(twoPaths(6, "a2"), 1);
        mesh.traffic().transfers.add(new SimTraffic.Transfer("s", "d", kind, 250, 1));
        mesh.sim().run(300_000);

        assertThat(mesh.movesInUse()).isZero();
    }

    /** b is busier than c in all, but on a radio that is on neither path. */
    @Test
    void aRelayThatIsBusyOnAnotherRadioIsStillTheBetterOne() {
        Layout layout = new Layout()
                .chain("s", "c", "d")
                .chain("s", "b", "d")
                .chain("b/1", "x", "y")
                .chain("c", "v", "w");
        LoadedMesh mesh = LoadedMesh.of(layout, 1);
        mesh.traffic().udp("x", "y", 600);
        mesh.traffic().tcp("x", "y", 5, 1);
        mesh.traffic().udp("v", "w", 150);
        mesh.traffic().udp("s", "d", 20);

        mesh.assertSettlesOn("s-b-d", NextHops::udp);
        assertThat(mesh.sim().path("s", "d", NextHops::tcp)).isEqualTo("s-b-d");
    }

    @Test
    void butNotIfThePacketsMustLeaveByThatRadio() {
        Layout layout = new Layout().chain("s", "b").chain("s", "c", "d").chain("d/1", "b/1", "x", "y");
        LoadedMesh mesh = LoadedMesh.of(layout, 1);
        mesh.traffic().udp("x", "y", 600);
        mesh.traffic().udp("s", "d", 20);

        mesh.assertSettlesOn("s-c-d", NextHops::udp);
    }

    @ParameterizedTest
    @CsvSource({"b, s/1", "b/1, s"})
    void ofTwoRadiosToOneNeighborUdpTakesTheQuieter(String busy, String taken) {
        LoadedMesh mesh =
                LoadedMesh.of(new Layout().chain("s", "b").chain("s/1", "b/1").chain(busy, "x", "y"), 1);
        mesh.traffic().udp("s", "b", 100);
        mesh.traffic().udp("x", "y", 400);
        mesh.sim().run(200_000);

        assertThat(mesh.nextHops("s", "b").udp().interfaceName()).isEqualTo(taken);
        assertThat(mesh.movesInUse()).isLessThanOrEqualTo(1);
    }

    /** Another network takes 40 % of the air round both relays. Only b sees that, and c has the more mesh traffic. */
    @ParameterizedTest
    @CsvSource({"b, c", "c, b"})
    void aSurveyAndCountersAreComparedLikeWithLike(String first, String second) {
        LoadedMesh mesh = LoadedMesh.of(
                new Layout().chain("s", first, "d").chain("s", second, "d").chain("c", "x", "y"), 1);
        mesh.traffic().onCounters.addAll(Set.of("s", "c", "d"));
        mesh.traffic().foreignPermille.putAll(Map.of("b", 400.0, "c", 400.0));
        mesh.traffic().udp("x", "y", 150);
        mesh.traffic().udp("s", "d", 20);

        mesh.assertSettlesOn("s-b-d", NextHops::udp);
    }

    @Test
    void betweenTwoSurveysAnotherNetworkCounts() {
        LoadedMesh mesh = LoadedMesh.of(new Layout().chain("s", "b", "d").chain("s", "c", "d"), 1);
        mesh.traffic().foreignPermille.put("b", 400.0);
        mesh.traffic().udp("s", "d", 20);

        mesh.assertSettlesOn("s-c-d", NextHops::udp);
    }
}
