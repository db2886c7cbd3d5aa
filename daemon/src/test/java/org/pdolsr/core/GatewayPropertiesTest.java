package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pdolsr.sim.GatewayMesh.SERVER;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.GatewayMesh;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.Seeds;

/** Random meshes with several gateways, whose three tables are walked hop by hop. */
class GatewayPropertiesTest {
    /** {@code -Dgateway.seeds=N} searches further. */
    private static final int SEEDS = Seeds.count(1);

    private static final int NODES = 20;
    private static final double MEAN_DEGREE = 4.5;

    static Stream<Arguments> modesAndSeeds() {
        return Stream.of(TopologyMode.values())
                .flatMap(mode -> seeds().mapToObj(seed -> Arguments.of(mode, 3 * seed + mode.ordinal())));
    }

    static IntStream seeds() {
        return IntStream.range(0, SEEDS);
    }

    private static List<String> some(List<String> nodes, int count, Random random) {
        List<String> shuffled = new ArrayList<>(nodes);
        Collections.shuffle(shuffled, random);
        return shuffled.subList(0, count);
    }

    private static GatewayMesh mesh(int seed, double leastDelivery, String... settings) {
        Random random = new Random(seed);
        Layout layout = Meshes.unitDisc(NODES, MEAN_DEGREE, random);
        layout.deliveries()
                .keySet()
                .forEach(link ->
                        layout.link(link.from(), link.to(), leastDelivery + random.nextDouble() * (1 - leastDelivery)));
        return new GatewayMesh(layout, seed, some(layout.nodes(), 3, random), settings);
    }

    /** Replaces all traffic with flows from these nodes out, and with others that load the relays. */
    private static void shuffleLoad(GatewayMesh mesh, List<String> senders) {
        mesh.traffic.transfers.clear();
        for (String sender : senders) {
            mesh.traffic.udp(sender, SERVER, 10);
            mesh.traffic.tcp(sender, SERVER, 1, 10);
        }
        for (int i = 0; i < 3; i++) {
            List<String> ends = some(mesh.clients(), 2, mesh.sim.random);
            mesh.traffic.udp(ends.get(0), ends.get(1), 100);
            mesh.traffic.tcp(ends.get(0), ends.get(1), 3, 10);
        }
    }

    private static List<String> connectedClients(GatewayMesh mesh) {
        return mesh.clients().stream()
                .filter(client ->
                        mesh.sim.layout.hopsFrom(client, 0.5).keySet().stream().anyMatch(mesh.gateways::contains))
                .toList();
    }

    private static void assertNamedGatewaysAreReached(GatewayMesh mesh) {
        for (String client : connectedClients(mesh)) {
            assertThat(mesh.exits(client)).as("from " + client).containsExactly(mesh.named(client));
        }
    }

    /** A gateway comes or goes, or a link does. */
    private static void disturb(GatewayMesh mesh) {
        Random random = mesh.sim.random;
        List<String> ends = some(mesh.clients(), 2, random);
        String at = ends.get(0);
        List<String> around = List.copyOf(mesh.sim.layout.hearersOf(at));
        switch (random.nextInt(4)) {
            case 0 -> mesh.announce(at);
            case 1 ->
                some(List.copyOf(mesh.gateways), mesh.gateways.size() > 1 ? 1 : 0, random)
                        .forEach(mesh::withdraw);
            case 2 -> mesh.sim.layout.chain(at, ends.get(1));
            default -> some(around, Math.min(1, around.size()), random).forEach(to -> mesh.sim.layout.link(at, to, 0));
        }
    }

    @ParameterizedTest
    @MethodSource("modesAndSeeds")
    @Tag("system")
    void neitherLoadNorNoiseChangesTheGatewayOfAFlow(TopologyMode mode, int seed) {
        GatewayMesh mesh = mesh(seed, 0.75, "topology.mode=" + mode);
        mesh.sim.run(120_000);
        List<String> senders = some(mesh.clients(), 8, mesh.sim.random);
        shuffleLoad(mesh, senders);
        mesh.sim.run(5000);
        List<String> before = senders.stream().map(mesh::named).toList();

        for (int round = 0; round < 3; round++) {
            shuffleLoad(mesh, senders);
            assertThat(mesh.changesDuring(40_000, senders)).isEmpty();
            assertNamedGatewaysAreReached(mesh);
        }
        assertThat(senders).map(mesh::named).isEqualTo(before);
    }

    @ParameterizedTest
    @MethodSource("modesAndSeeds")
    void allTablesReachTheNamedGatewayWhateverEachNodeKeeps(TopologyMode mode, int seed) {
        GatewayMesh mesh = mesh(
                seed, 1, "topology.mode=" + mode, "gateway.margin=100", "metric=" + (seed % 2 == 0 ? "etx" : "hops"));
        mesh.sim.run(30_000);
        for (int round = 0; round < 4; round++) {
            shuffleLoad(mesh, some(mesh.clients(), 5, mesh.sim.random));
            disturb(mesh);
            mesh.sim.run(30_000);
            assertNamedGatewaysAreReached(mesh);
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void nothingLoopsBesideNodesThatSendNoReportsWhateverEachKeeps(int seed) {
        GatewayMesh mesh = mesh(seed, 1, "gateway.margin=100");
        some(mesh.clients(), 5, mesh.sim.random).forEach(host -> mesh.sim.startOlsrd(host, 5000));
        mesh.silence(some(mesh.clients(), 3, mesh.sim.random));
        mesh.sim.run(90_000);
        for (int round = 0; round < 3; round++) {
            shuffleLoad(mesh, some(mesh.clients(), 5, mesh.sim.random));
            disturb(mesh);
            // olsrd needs this long to settle on the cost of a new link.
            mesh.sim.run(90_000);
            assertThat(mesh.unserved(connectedClients(mesh))).isEmpty();
        }
    }

    /** Reports that name it are still going round, and must not keep it alive by counting to infinity. */
    @ParameterizedTest
    @MethodSource("modesAndSeeds")
    void aGatewayThatDiesIsLeftAsSoonAsItsLinksAre(TopologyMode mode, int seed) {
        GatewayMesh mesh = mesh(seed, 1, "topology.mode=" + mode);
        mesh.sim.run(30_000);
        for (String gateway : some(List.copyOf(mesh.gateways), 2, mesh.sim.random)) {
            mesh.clients().forEach(client -> mesh.traffic.udp(client, SERVER, 1));
            mesh.sim.run(5000);
            mesh.kill(gateway);
            List.copyOf(mesh.sim.layout.hearersOf(gateway)).forEach(other -> mesh.sim.layout.link(gateway, other, 0));

            assertThat(mesh.runUntilServed(connectedClients(mesh), 60_000)).isLessThan(2500);
        }
    }

    /** Both sums are of true ETX, which no node knows exactly. */
    @ParameterizedTest
    @EnumSource
    @Tag("soak")
    void keepingGatewaysLengthensPathsLittle(TopologyMode mode) {
        double taken = 0;
        double least = 0;
        for (int seed = 0; seed < 8; seed++) {
            GatewayMesh mesh = mesh(seed, 0.7, "topology.mode=" + mode);
            mesh.sim.run(600_000);
            Map<String, Double> distances = distancesToGateways(mesh);
            for (String client : mesh.clients()) {
                List<String> hops = mesh.sim.hops(client, GatewayMesh.INTERNET, NextHops::plain);
                assertThat(mesh.gateways).contains(hops.get(hops.size() - 1));
                least += distances.get(client);
                for (int i = 1; i < hops.size(); i++) {
                    taken += etx(mesh.sim.layout.delivery(hops.get(i - 1), hops.get(i)));
                }
            }
        }
        System.out.printf("In %s mode, paths to a gateway cost %.3f times the least%n", mode, taken / least);
        assertThat(taken / least).isLessThan(1.1);
    }

    private static double etx(double delivery) {
        return 1 / (delivery * delivery);
    }

    private static Map<String, Double> distancesToGateways(GatewayMesh mesh) {
        Map<String, Double> distances = new HashMap<>();
        mesh.gateways.forEach(gateway -> distances.put(gateway, 0.0));
        for (int round = 0; round < NODES; round++) {
            mesh.sim.layout.deliveries().forEach((link, delivery) -> {
                if (distances.containsKey(link.to())) {
                    distances.merge(link.from(), distances.get(link.to()) + etx(delivery), Math::min);
                }
            });
        }
        return distances;
    }
}
