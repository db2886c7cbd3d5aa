package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.load.Flow;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.internal.DeflectionNotice;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.LoadedMesh;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.SimNode;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;
import org.pdolsr.sim.TableWatch;

/**
 * Longer ways round. In the ring, s and a are both two hops from d, and only r hears x and only b hears v.
 *
 * <pre>
 *   s --- r --- d
 *   |           |
 *   a --------- b
 * </pre>
 */
class DetourTest {
    private static Layout ring() {
        return new Layout()
                .chain("s", "r", "d", "b", "a", "s")
                .chain("r", "x", "y")
                .chain("b", "v", "w");
    }

    private static LoadedMesh busyRing(TrafficClass kind, double busyPermille, String... settings) {
        LoadedMesh mesh = LoadedMesh.of(ring(), 1, settings);
        mesh.traffic().transfers.add(new SimTraffic.Transfer("s", "d", kind, 40, 1));
        mesh.traffic().udp("x", "y", busyPermille);
        return mesh;
    }

    @ParameterizedTest
    @CsvSource({"UDP, flood", "TCP, flood", "UDP, hybrid"})
    void threeIdleHopsBeatTwoThroughASaturatedRelayForAsLongAsItIs(TrafficClass kind, String mode) {
        LoadedMesh mesh = busyRing(kind, 700, "topology.mode=" + mode);
        mesh.assertSettlesOn("s-a-b-d", next -> next.of(kind));
        assertThat(mesh.sim().path("s", "d", NextHops::plain)).isEqualTo("s-r-d");
        assertThat(mesh.sim()
                        .node("s")
                        .router
                        .state()
                        .selector()
                        .explain(
                                new Flow(mesh.sim().address("d"), kind),
                                mesh.sim().nowMs())
                        .reason())
                .startsWith("a longer way round");

        mesh.traffic().transfers.remove(1);
        mesh.assertSettlesOn("s-r-d", next -> next.of(kind));
        Set<String> tellers = new HashSet<>();
        mesh.sim().tap = sent -> sent.messages().stream()
                .filter(message -> message.type() == DeflectionNotice.TYPE)
                .forEach(message -> tellers.add(sent.from()));
        mesh.sim().run(20_000);
        assertThat(tellers).as("nodes that still ask or pledge").isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"150, load.detours=true", "700, load.detours=false", "700, load.cost-margin=0", "700, load.rule=paper"})
    void aModerateLoadIsNotWorthAHopAndSettingsCanForbidIt(double busyPermille, String setting) {
        busyRing(TrafficClass.UDP, busyPermille, setting).assertSettlesOn("s-r-d", NextHops::udp);
    }

    @ParameterizedTest
    @ValueSource(strings = {"load.detours=false", "load.rule=paper", "load.enabled=false"})
    void aNeighborThatGivesNoPledgeGetsNoPackets(String setting) {
        LoadedMesh mesh = busyRing(TrafficClass.UDP, 700);
        mesh.sim().start("a", Configs.router(setting));

        mesh.assertSettlesOn("s-r-d", NextHops::udp);
    }

    /** s and a are fed stale figures, so each believes that only its own relay is busy. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void twoNeighborsThatEachTakeTheOthersWayForIdleDoNotLoop(int seed) {
        LoadedMesh mesh = LoadedMesh.of(ring(), seed);
        Simulation sim = mesh.sim();
        mesh.traffic().udp("s", "d", 10);
        mesh.traffic().udp("a", "d", 10);
        mesh.traffic().udp("x", "y", 700);
        mesh.traffic().udp("v", "w", 700);
        sim.every(
                100,
                () -> Map.of("s", "b", "a", "r")
                        .forEach((node, relay) -> sim.node(node)
                                .router
                                .state()
                                .loads()
                                .reported(sim.address(relay), new NodeLoad(0, 0), sim.nowMs() + 1000)));
        TableWatch watch = new TableWatch(sim);
        watch.run(120_000);

        assertThat(watch.spells()).as(watch.longestLoop()).isZero();
        assertThat(List.of(sim.path("s", "d", NextHops::udp), sim.path("a", "d", NextHops::udp)))
                .isIn(List.of("s-a-b-d", "a-b-d"), List.of("s-r-d", "a-s-r-d"));
    }

    /** Here a is a little further from d than s is, so s is among its candidates. */
    @Test
    void aPledgeBindsItsGiverWhenItsOwnRelayGetsBusy() {
        LoadedMesh mesh = LoadedMesh.of(ring(), 1, "interface.a.neighbor-rates-mbps=10.77.0.4=30");
        Simulation sim = mesh.sim();
        mesh.traffic().udp("s", "d", 40);
        mesh.traffic().udp("x", "y", 700);
        mesh.assertSettlesOn("s-a-b-d", NextHops::udp);
        assertThat(sim.node("a").router.table().towards(sim.address("d"))).hasSize(2);

        mesh.traffic().transfers.remove(1);
        mesh.traffic().udp("v", "w", 700);
        mesh.traffic().udp("a", "d", 10);
        TableWatch watch = new TableWatch(sim);
        watch.run(120_000);

        assertThat(watch.spells()).as(watch.longestLoop()).isZero();
        assertThat(sim.path("a", "d", NextHops::udp)).isEqualTo("a-s-r-d");
    }

    @Test
    void aDetourEndsWhenTheWayOnFails() {
        LoadedMesh mesh = busyRing(TrafficClass.UDP, 700);
        mesh.assertSettlesOn("s-a-b-d", NextHops::udp);
        mesh.sim().layout.link("a", "b", 0);
        TableWatch watch = new TableWatch(mesh.sim());
        watch.run(5000);

        assertThat(watch.longestLoopMs()).isLessThanOrEqualTo(500);
        assertThat(mesh.sim().path("s", "d", NextHops::udp)).isEqualTo("s-r-d");
    }

    /**
     * Every node has flows to three destinations, and loads that have nothing to do with its neighbours'. A third of
     * the notices are lost. Some nodes run olsrd, and some give no pledges, as release 0.1.0 gives none.
     */
    @ParameterizedTest
    @CsvSource({"1, flood", "4, hybrid"})
    void noLoadsMakeALoop(int seed, String mode) {
        Simulation sim =
                new Simulation(Meshes.unitDisc(24, 4, new Random(seed)), seed).startAll("topology.mode=" + mode);
        List<String> names = sim.hosts();
        if (mode.equals("flood")) {
            names.subList(3, 5).forEach(name -> sim.startOlsrd(name, 5000));
        }
        names.subList(5, 8)
                .forEach(name -> sim.start(name, Configs.router("topology.mode=" + mode, "load.detours=false")));
        sim.run(90_000);
        sim.channel = (from, to, packet) -> sim.random.nextInt(3) == 0 ? withNoticesSpoilt(packet) : packet;
        Map<Flow, Double> flows = new HashMap<>();
        for (TrafficClass kind : TrafficClass.values()) {
            names.subList(0, 3).forEach(name -> flows.put(new Flow(sim.address(name), kind), 5.0));
        }
        Map<String, Integer> permille = new HashMap<>();
        int deflections = 0;
        for (int look = 0; look < 1500; look++) {
            for (SimNode node : look % 10 == 0 ? sim.nodes() : List.<SimNode>of()) {
                if (look == 0 || sim.random.nextInt(25) == 0) {
                    permille.put(node.name, sim.random.nextBoolean() ? 0 : sim.random.nextInt(1500));
                }
                LoadSample sample = new LoadSample(0, permille.get(node.name), Set.of(), Set.of(), flows);
                sim.tell(node, router -> router.loadMeasured(node.name, sample, sim.nowMs()));
            }
            sim.run(100);
            for (Flow flow : flows.keySet()) {
                deflections += walk(sim, flow);
            }
        }
        assertThat(deflections).isGreaterThan(100);
    }

    /** Gives each notice a type that nobody knows. The HELLO beside it still arrives, so no cost changes. */
    private static byte[] withNoticesSpoilt(byte[] packet) {
        ByteBuffer copy = ByteBuffer.wrap(packet.clone());
        for (int at = 4; at < packet.length; at += copy.getShort(at + 2)) {
            if (copy.get(at) == (byte) DeflectionNotice.TYPE) {
                copy.put(at, (byte) 239);
            }
        }
        return copy.array();
    }

    /** Asserts that no node's packets loop, and returns how many nodes use a next hop that is not in their table. */
    private static int walk(Simulation sim, Flow flow) {
        Prefix destination = Prefix.host(flow.destination());
        int deflections = 0;
        for (SimNode node : sim.nodes()) {
            assertThat(sim.hops(node.name, destination, next -> next.of(flow.traffic())))
                    .doesNotHaveDuplicates();
            NextHops route = node.routes.get(destination);
            if (route != null
                    && node.router.table().candidatesFor(destination).stream()
                            .noneMatch(candidate -> candidate.link().equals(route.of(flow.traffic())))) {
                deflections++;
            }
        }
        return deflections;
    }
}
