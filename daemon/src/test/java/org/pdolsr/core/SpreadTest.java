package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.LoadedMesh;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** TCP sessions over several paths. s reaches d through b on one radio, and through c on another. */
class SpreadTest {
    private static Layout twoChannels() {
        return new Layout().chain("s", "b", "d").chain("s/1", "c", "d/1").chain("c", "x", "y");
    }

    private static List<Integer> weights(LoadedMesh mesh) {
        return List.copyOf(mesh.nextHops("s", "d").tcpWeights().values());
    }

    @ParameterizedTest
    @EnumSource
    void idlePathsGetEqualWeightsWhichOurOwnSessionsDoNotChange(TopologyMode mode) {
        LoadedMesh mesh = LoadedMesh.of(twoChannels(), 1, "topology.mode=" + mode);
        assertThat(weights(mesh)).containsExactly(16, 16);

        mesh.traffic().tcp("s", "d", 7, 60);
        for (int second = 0; second < 120; second++) {
            mesh.sim().run(1000);
            assertThat(weights(mesh)).containsExactly(16, 16);
        }
    }

    @Test
    void aBusyPathLosesWeightButStays() {
        LoadedMesh mesh = LoadedMesh.of(twoChannels(), 1);
        mesh.traffic().udp("x", "y", 400);
        mesh.sim().run(40_000);
        assertThat(weights(mesh).get(0)).isEqualTo(16);
        assertThat(weights(mesh).get(1)).as("half of the air is left").isBetween(6, 10);

        mesh.traffic().udp("x", "y", 500);
        mesh.sim().run(40_000);
        assertThat(weights(mesh)).containsExactly(16, 1);

        mesh.traffic().transfers.clear();
        mesh.sim().run(60_000);
        assertThat(weights(mesh))
                .as("to within what is worth a change")
                .hasSize(2)
                .allMatch(weight -> weight >= 14);
    }

    @ParameterizedTest
    @CsvSource({"b, s/1", "c, s"})
    void aPathThatFailsGoesAtOnce(String relay, String left) {
        LoadedMesh mesh = LoadedMesh.of(twoChannels(), 1);
        mesh.sim().stopGracefully(relay);
        mesh.sim().run(200);

        assertThat(weights(mesh)).isEmpty();
        assertThat(mesh.nextHops("s", "d").tcp().interfaceName()).isEqualTo(left);
    }

    @ParameterizedTest
    @ValueSource(strings = {"load.multipath=false", "load.rule=paper", "load.enabled=false"})
    void settingsSwitchItOff(String setting) {
        assertThat(weights(LoadedMesh.of(twoChannels(), 1, setting))).isEmpty();
    }

    @Test
    void pathsOnOneChannelAreNotUsedTogether() {
        assertThat(weights(LoadedMesh.of(new Layout().chain("s", "b", "d").chain("s", "c", "d"), 1)))
                .isEmpty();
        assertThat(weights(LoadedMesh.of(twoChannels().chain("s", "c").chain("s/1", "b"), 1)))
                .isEmpty();
    }

    @Test
    void aRelayThatReportsNoLoadGetsNoShare() {
        Simulation sim = new Simulation(twoChannels(), 1).startAll();
        sim.start("c", Configs.router("load.enabled=false"));
        LoadedMesh mesh = new LoadedMesh(sim, new SimTraffic(sim, true));
        sim.run(60_000);

        assertThat(mesh.sim().node("s").router.table().towards(mesh.sim().address("d")))
                .hasSize(2);
        assertThat(weights(mesh)).isEmpty();
    }

    @Test
    void noPathLeadsToAnotherGateway() {
        LoadedMesh mesh = LoadedMesh.of(twoChannels().chain("s/2", "e", "g"), 1);
        Simulation sim = mesh.sim();
        Prefix internet = Prefix.parse("0.0.0.0/0");
        for (String gateway : List.of("d", "g")) {
            sim.tell(
                    sim.node(gateway),
                    router -> router.reconfigure(Configs.router("announce=" + internet), sim.nowMs()));
            sim.run(30_000);
        }

        assertThat(sim.node("s").routes.get(internet).tcpWeights().keySet())
                .extracting(LinkId::interfaceName)
                .containsExactly("s", "s/1");
    }
}
