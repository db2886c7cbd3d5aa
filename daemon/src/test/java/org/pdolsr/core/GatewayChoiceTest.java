package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pdolsr.sim.GatewayMesh.INTERNET;
import static org.pdolsr.sim.GatewayMesh.SERVER;

import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.GatewayMesh;

/** What may change the gateway of a prefix that several nodes announce, and what may not. */
class GatewayChoiceTest {
    private static final long HOUR_MS = 3_600_000;
    private static final List<String> BOTH = List.of("g1", "g2");

    static GatewayMesh settled(Layout layout, List<String> gateways, TopologyMode mode) {
        GatewayMesh mesh = new GatewayMesh(layout, 1, gateways, "topology.mode=" + mode);
        mesh.sim.run(40_000);
        return mesh;
    }

    private static String udpPath(GatewayMesh mesh, String from) {
        return String.join("-", mesh.sim.hops(from, INTERNET, NextHops::udp));
    }

    /** r1 hears x, which only it can. */
    private static void loadR1(GatewayMesh mesh) {
        mesh.traffic.udp("x", "r1", 400);
        mesh.traffic.tcp("x", "r1", 5, 10);
    }

    static void sendOut(GatewayMesh mesh, String from) {
        mesh.traffic.udp(from, SERVER, 20);
        mesh.traffic.tcp(from, SERVER, 1, 20);
    }

    @ParameterizedTest
    @EnumSource
    void loadMovesTrafficToAGatewayItselfButNoFlowToAnotherGateway(TopologyMode mode) {
        GatewayMesh mesh =
                settled(new Layout().chain("c", "r1", "g1").chain("r2", "g2").chain("x", "r1"), BOTH, mode);
        mesh.sim.layout.chain("c", "r2", "g1");
        mesh.sim.run(30_000);
        sendOut(mesh, "c");
        mesh.traffic.udp("c", "g1", 20);
        loadR1(mesh);

        assertThat(mesh.changesDuring(120_000, List.of("c"))).isEmpty();
        assertThat(mesh.exits("c")).containsExactly("g1").containsExactly(mesh.named("c"));
        assertThat(mesh.sim.path("c", "g1", NextHops::udp)).isEqualTo("c-r2-g1");
    }

    /** In cluster mode only the neighbours' loads are known. */
    @ParameterizedTest
    @CsvSource({"flood, g1", "flood, r1", "hybrid, g1", "cluster, r1"})
    void aNodeWithNoFlowLeavesASaturatedGatewayForAnEquallyNearOne(String mode, String busy) {
        GatewayMesh mesh = settled(
                new Layout()
                        .chain("g1", "r1", "idle")
                        .chain("r1", "user")
                        .chain("r2", "g2")
                        .chain(busy, "x", "y"),
                BOTH,
                TopologyMode.valueOf(mode.toUpperCase(Locale.ROOT)));
        mesh.sim.layout.chain("idle", "r2", "user");
        mesh.sim.run(30_000);
        assertThat(mesh.exits("idle")).containsExactly("g1");
        sendOut(mesh, "user");
        mesh.traffic.udp("x", "y", 700);
        mesh.sim.run(40_000);

        assertThat(mesh.exits("idle")).containsExactly("g2");
        assertThat(mesh.exits("user")).containsExactly("g1");
        sendOut(mesh, "idle");
        assertThat(mesh.changesDuring(120_000, List.of("idle", "user"))).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void norDoesLoadAtARelayFurtherOn(TopologyMode mode) {
        GatewayMesh mesh = settled(
                new Layout().chain("s", "c", "r1", "g1").chain("r2", "g2").chain("x", "r1"), BOTH, mode);
        mesh.sim.layout.chain("c", "r2", "g1");
        mesh.sim.run(30_000);
        sendOut(mesh, "s");
        loadR1(mesh);

        assertThat(mesh.changesDuring(120_000, List.of("s"))).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void loadStillMovesAFlowBetweenRelaysThatLeadToOneGateway(TopologyMode mode) {
        GatewayMesh mesh = settled(
                new Layout()
                        .chain("c", "r1", "g1")
                        .chain("c", "r2", "g1")
                        .chain("x", "r1")
                        .chain("c", "a", "b", "d", "g2"),
                BOTH,
                mode);
        sendOut(mesh, "c");
        loadR1(mesh);

        assertThat(mesh.changesDuring(60_000, List.of("c"))).isEmpty();
        assertThat(udpPath(mesh, "c")).isEqualTo("c-r2-g1");
        assertThat(mesh.sim.hops("c", INTERNET, NextHops::tcp)).contains("r2");
    }

    /** Both relays hand over to one olsrd, so its choice is the same whichever of them a packet passes. */
    @Test
    void loadMovesAFlowBetweenRelaysThatLeadToOneOlsrd() {
        Layout layout = new Layout()
                .chain("c", "r1", "o", "g1")
                .chain("c", "r2", "o", "g2")
                .chain("x", "r1");
        GatewayMesh mesh = new GatewayMesh(layout, 1, BOTH);
        mesh.sim.startOlsrd("o", 5000);
        mesh.sim.run(90_000);
        sendOut(mesh, "c");
        loadR1(mesh);
        mesh.sim.run(60_000);

        assertThat(udpPath(mesh, "c")).startsWith("c-r2-o-g");
    }

    @ParameterizedTest
    @CsvSource({"flood, 0.6", "hybrid, 0.6", "cluster, 0.6", "cluster, 0.8"})
    void noiseOnALineDoesNotChangeTheGateway(String mode, double delivery) {
        assertThat(lossyLine(mode, delivery).changesDuring(HOUR_MS / 2, List.of("d")))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"flood, 0.6", "flood, 0.8", "hybrid, 0.8", "cluster, 0.8"})
    @Tag("system")
    void norDoesItUnderAFlow(String mode, double delivery) {
        GatewayMesh mesh = lossyLine(mode, delivery);
        sendOut(mesh, "d");

        assertThat(mesh.changesDuring(HOUR_MS, List.of("d"))).isEmpty();
    }

    /** With more loss, chance can put an olsrd so far from its gateway that keeping it could loop. */
    @Test
    void norBetweenTwoOlsrds() {
        GatewayMesh mesh = new GatewayMesh(Shapes.grid(5, 1).lose(0.25), 1, List.of("a", "e"));
        List.of("b", "d").forEach(host -> mesh.sim.startOlsrd(host, 5000));
        mesh.sim.run(300_000);

        assertThat(mesh.changesDuring(HOUR_MS / 2, List.of("c"))).isEmpty();
    }

    /** Without back-off, every wobble of a cost is advertised. */
    private static GatewayMesh lossyLine(String mode, double delivery) {
        GatewayMesh mesh = new GatewayMesh(
                Shapes.grid(7, 1).lose(1 - delivery),
                1,
                List.of("a", "g"),
                "topology.mode=" + mode,
                "mobility.back-off=false");
        mesh.sim.run(300_000);
        return mesh;
    }

    /** Either relay is as near to g1 as the other, but r2 has a gateway of its own beside it. */
    @ParameterizedTest
    @EnumSource
    void noiseDoesNotTurnThePlainRouteToANeighborWithAnotherGateway(TopologyMode mode) {
        GatewayMesh mesh =
                settled(new Layout().chain("c", "r1", "g1").chain("r2", "g2").lose(0.25), BOTH, mode);
        mesh.sim.layout.link("c", "r2", 0.75).link("r2", "g1", 0.75);
        mesh.sim.run(300_000);

        assertThat(mesh.changesDuring(HOUR_MS / 2, List.of("c"))).isEmpty();
        assertThat(mesh.exits("c")).containsExactly(mesh.named("c"));
    }

    @ParameterizedTest
    @EnumSource
    void aNearerGatewayThatAppearsWaitsForTheFlowToEnd(TopologyMode mode) {
        GatewayMesh mesh = settled(new Layout().chain("g1", "a", "b", "d", "c", "e", "g2"), List.of("g1"), mode);
        sendOut(mesh, "c");
        mesh.sim.run(5000);
        mesh.announce("g2");

        assertThat(mesh.changesDuring(300_000, List.of("c"))).isEmpty();
        assertThat(mesh.exits("c")).containsExactly("g1");
        assertThat(mesh.exits("e")).containsExactly("g2");

        mesh.traffic.transfers.clear();
        mesh.sim.run(180_000);
        assertThat(mesh.exits("c")).containsExactly("g2");
    }

    @ParameterizedTest
    @EnumSource
    void aFarBetterGatewayIsTakenEvenUnderAFlow(TopologyMode mode) {
        GatewayMesh mesh = settled(new Layout().chain("g1", "a", "b", "d", "e", "c", "g2"), List.of("g1"), mode);
        sendOut(mesh, "c");
        mesh.sim.run(5000);
        mesh.announce("g2");

        assertThat(mesh.changesDuring(60_000, List.of("c"))).hasSize(1);
        assertThat(mesh.exits("c")).containsExactly("g2");
    }

    @ParameterizedTest
    @EnumSource
    void aGatewayBehindALinkThatHasWorsenedForGoodIsLeft(TopologyMode mode) {
        GatewayMesh mesh = settled(new Layout().chain("g1", "c", "a", "g2"), BOTH, mode);
        assertThat(mesh.exits("c")).containsExactly("g1");
        mesh.sim.layout.link("g1", "c", 0.35);
        mesh.sim.run(600_000);

        assertThat(mesh.exits("c")).containsExactly("g2");
    }

    /** With a third gateway the prefix stays a shared one, and with two it does not. */
    @ParameterizedTest
    @CsvSource({"FLOOD, g2", "FLOOD, g2 g3", "HYBRID, g2 g3", "CLUSTER, g2", "CLUSTER, g2 g3"})
    void aGatewayThatWithdrawsOrDiesIsLeftWithoutAnyHoldTime(TopologyMode mode, String others) {
        Layout layout = new Layout().chain("g1", "a", "c", "b", "d", "e", "g2", "g3");
        GatewayMesh mesh = settled(layout, List.of(("g1 " + others).split(" ")), mode);
        sendOut(mesh, "c");
        mesh.sim.run(10_000);

        mesh.withdraw("g1");
        assertThat(mesh.runUntilServed(mesh.clients(), 60_000)).isLessThan(1500);

        mesh.traffic.transfers.clear();
        mesh.announce("g1");
        mesh.sim.run(180_000);
        sendOut(mesh, "c");
        mesh.sim.run(10_000);
        assertThat(mesh.exits("c")).containsExactly("g1");
        mesh.kill("g1");
        assertThat(mesh.runUntilServed(mesh.clients(), 60_000)).isLessThan(2500);
    }

    @ParameterizedTest
    @EnumSource
    void aBrokenLinkIsMendedByARelayThatLeadsToTheSameGateway(TopologyMode mode) {
        GatewayMesh mesh =
                settled(new Layout().chain("c", "r1", "g1").chain("r2", "g2").chain("r3", "g1"), BOTH, mode);
        mesh.sim.layout.chain("c", "r2", "g1").chain("c", "r3");
        mesh.sim.run(30_000);
        sendOut(mesh, "c");
        mesh.sim.run(5000);
        mesh.sim.layout.link("c", "r1", 0);

        assertThat(mesh.changesDuring(60_000, List.of("c"))).isEmpty();
        assertThat(udpPath(mesh, "c")).isEqualTo("c-r3-g1");
    }

    @ParameterizedTest
    @EnumSource
    void aNeighborThatUsesAGatewayWhichWeDenyIsPassedOver(TopologyMode mode) {
        GatewayMesh mesh = settled(new Layout().chain("c", "r1", "g1").chain("r2", "g2"), BOTH, mode);
        mesh.sim.layout.chain("r1", "g2").chain("c", "r2");
        mesh.reconfigure("c", "filter.import=deny 0.0.0.0/0 from " + mesh.sim.address("g1"));
        mesh.sim.run(30_000);

        assertThat(mesh.exits("r1")).containsExactly("g1");
        assertThat(mesh.exits("c")).containsExactly("g2");
    }
}
