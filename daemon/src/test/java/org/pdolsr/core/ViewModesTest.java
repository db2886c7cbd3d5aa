package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.ConfigException;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.topology.View;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Freifunk;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.Routes;
import org.pdolsr.sim.Seeds;
import org.pdolsr.sim.SimNode;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** Hybrid and cluster mode, in virtual time. */
class ViewModesTest {
    private static final List<String> MODES = List.of("topology.mode=hybrid", "topology.mode=cluster");

    static List<String> modes() {
        return MODES;
    }

    static Stream<Arguments> seeds() {
        return IntStream.range(0, Seeds.count(3))
                .boxed()
                .flatMap(seed -> MODES.stream().map(mode -> Arguments.of(seed, mode)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void randomGraphsRecoverFromEveryUpheaval(int seed, String mode) {
        Layout layout = Meshes.randomGeometric(30 + 4 * (seed % 6), new Random(seed));
        String[] settings = {mode, "metric=" + Dialect.values()[seed % 3], "topology.range=" + (1 + seed % 4)};
        shake(new Simulation(layout, seed).startAll(settings), settings, 30);
    }

    @ParameterizedTest
    @MethodSource("modes")
    @Tag("soak")
    void soDoesLeipzig(String mode) throws ConfigException {
        shake(new Simulation(Published.layout(Freifunk.LEIPZIG), 1).startAll(mode), new String[] {mode}, 8);
    }

    /** Links, nodes and a half of the mesh come and go while frames are lost. Then all holds still. */
    private static void shake(Simulation sim, String[] settings, int upheavals) {
        Map<Layout.Direction, Double> whole = sim.layout.deliveries();
        List<Layout.Direction> links = List.copyOf(whole.keySet());
        List<String> names = sim.layout.nodes();
        sim.run(10_000);
        for (int i = 0; i < upheavals; i++) {
            Layout.Direction link = links.get(sim.random.nextInt(links.size()));
            switch (i % 4) {
                case 0 -> sim.start(link.from(), Configs.router(settings));
                case 1 -> sim.kill(link.from());
                case 2 -> sim.layout.link(link.from(), link.to(), 0);
                default -> whole.forEach((each, delivery) -> sim.layout.direction(each.from(), each.to(), delivery));
            }
            sim.run(sim.random.nextInt(2000));
        }
        Set<String> half = Routes.connectedTo(sim, sim.nodes().iterator().next().name, 0.1).keySet().stream()
                .limit(names.size() / 2)
                .collect(Collectors.toSet());
        links.stream()
                .filter(link -> half.contains(link.from()) != half.contains(link.to()))
                .forEach(link -> sim.layout.link(link.from(), link.to(), 0));
        assertSettles(sim);

        whole.forEach((each, delivery) -> sim.layout.direction(each.from(), each.to(), delivery));
        assertSettles(sim);
    }

    /** While frames are lost, costs never rest. So loss is turned into steady costs for the last look. */
    private static void assertSettles(Simulation sim) {
        sim.run(10_000);
        Simulation.Channel lossy = sim.channel;
        sim.channel = Meshes.steadyApparentLoss(sim.layout);
        sim.run(30_000);
        for (int look = 0; look < 3; look++) {
            sim.run(1700);
            assertThat(Routes.broken(sim, Double.MIN_VALUE)).isEmpty();
        }
        for (SimNode node : sim.nodes()) {
            assertThat(node.routes)
                    .as("the routes of " + node.name)
                    .hasSize(
                            Routes.connectedTo(sim, node.name, Double.MIN_VALUE).size() - 1);
        }
        if (sim.nodes().iterator().next().router.state().self().dialect() == Dialect.HOPS) {
            assertThat(Routes.shortestPercent(sim)).isEqualTo(100);
        }
        sim.channel = lossy;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    @Tag("system")
    void aDeadNodeVanishesAt15Hops(int seed, String mode) {
        Simulation sim = new Simulation(Shapes.grid(13, 4).lose(seed % 2 * 0.2), seed).startAll(mode);
        sim.run(seed % 3 < 2 ? 40_000 : 400_000);
        assertThat(Routes.holders(sim, "a")).hasSize(51);
        sim.nodes().forEach(node -> node.events.clear());
        Prefix dead = Prefix.host(sim.address("a"));
        long[] mostHops = {0};
        sim.every(
                20,
                () -> sim.nodes()
                        .forEach(node -> node.router
                                .table()
                                .candidates()
                                .getOrDefault(dead.network(), List.of())
                                .forEach(candidate -> mostHops[0] = Math.max(mostHops[0], candidate.hops()))));

        sim.kill("a");
        sim.run(30_000);

        assertThat(Routes.holders(sim, "a")).isEmpty();
        assertThat(mostHops[0]).as("no count runs away").isBetween(15L, 30L);
    }

    @Test
    void aBreakInTheZoneReroutesFarNodesAsFastAsAFlood() {
        for (int seed = 0; seed < 5; seed++) {
            assertThat(reroutingMs("hybrid", seed)).isLessThanOrEqualTo(reroutingMs("flood", seed) + 100);
        }
    }

    /** From when the ends of a link know of its death. No view gets through, so it is link state that does it. */
    private static long reroutingMs(String mode, int seed) {
        Layout layout = Shapes.grid(10, 1).chain("a", "x", "y", "z", "d");
        Simulation sim = new Simulation(layout, seed).startAll("topology.mode=" + mode);
        sim.run(60_000);
        assertThat(sim.path("a", "j", NextHops::plain)).startsWith("a-b-c-d");

        sim.channel = (from, to, packet) -> without(packet, message -> message.type() == 218);

        layout.link("b", "c", 0);
        for (List<String> ends : List.of(List.of("b", "c"), List.of("c", "b"))) {
            LinkId link = new LinkId(ends.get(0), sim.address(ends.get(1)));
            sim.tell(
                    sim.node(ends.get(0)),
                    router -> router.linkObserved(link, new LinkEvidence.StationRemoved(), sim.nowMs()));
        }
        long startMs = sim.nowMs();
        while (!sim.path("a", "j", NextHops::plain).equals("a-x-y-z-d-e-f-g-h-i-j") && sim.nowMs() < startMs + 9000) {
            sim.run(5);
        }
        assertThat(sim.nowMs() - startMs).isLessThan(1000);
        return sim.nowMs() - startMs;
    }

    private static byte[] without(byte[] datagram, Predicate<Message> dropped) {
        List<Message> left = new ArrayList<>(new Simulation.Sent("", datagram).messages());
        left.removeIf(dropped);
        SequenceNumber sequence = new SequenceNumber(ByteBuffer.wrap(datagram).getShort(2));
        return left.isEmpty() ? null : new Packet(sequence, left).encode();
    }

    @ParameterizedTest
    @MethodSource("modes")
    void aliasesAndNetworksComeAndGoFarAway(String mode) {
        Layout layout = Shapes.grid(9, 1).chain("i/1", "j");
        Simulation sim = new Simulation(layout, 1).startAll(mode);
        sim.start("j", Configs.router(mode, "announce=0.0.0.0/0,192.168.1.0/24"));
        sim.start("c", Configs.router(mode, "announce=0.0.0.0/0"));
        sim.run(20_000);

        assertThat(sim.path("a", "i/1", NextHops::plain)).isEqualTo("a-b-c-d-e-f-g-h-i");
        assertThat(sim.hops("a", Prefix.parse("192.168.1.0/24"), NextHops::tcp)).endsWith("i", "j");
        assertThat(sim.hops("e", Prefix.parse("0.0.0.0/0"), NextHops::udp)).containsExactly("e", "d", "c");
        assertThat(sim.hops("h", Prefix.parse("0.0.0.0/0"), NextHops::udp)).containsExactly("h", "i", "j");

        sim.tell(sim.node("j"), router -> router.reconfigure(Configs.router(mode), sim.nowMs()));
        sim.run(3000);
        assertThat(sim.node("a").routeTo("192.168.1.0/24")).isNull();
        assertThat(sim.hops("j", Prefix.parse("0.0.0.0/0"), NextHops::plain)).endsWith("d", "c");
    }

    @ParameterizedTest
    @MethodSource("modes")
    void lostPartsOfALongViewRemoveNoRoute(String mode) {
        Simulation sim = new Simulation(Shapes.grid(6, 1), 2);
        sim.mtuBytes = 576;
        sim.startAll(mode);
        sim.start("f", Configs.router(mode, announcing(0, 300)));
        sim.run(20_000);
        assertThat(sim.node("a").routes).hasSize(305);
        sim.tap = sent -> assertThat(sent.bytes().length).isLessThanOrEqualTo(576 - 28);
        sim.layout.lose(0.25);

        // Each step moves every prefix to another entry.
        for (int first = 1; first <= 10; first++) {
            RouterConfig config = Configs.router(mode, announcing(first, 300));
            sim.tell(sim.node("f"), router -> router.reconfigure(config, sim.nowMs()));
            sim.run(1500);
        }
        sim.run(30_000);

        assertThat(sim.node("a").events(Event.RouteRemoved.class))
                .extracting(Event.RouteRemoved::prefix)
                .containsExactlyInAnyOrderElementsOf(
                        Configs.router(announcing(0, 10)).announce());
        assertThat(sim.node("a").count(Counter.VIEWS_REQUESTED)).isPositive();
    }

    @ParameterizedTest
    @MethodSource("modes")
    void aChangeOutlivesAFadeAndALostHello(String mode) {
        Layout layout = Shapes.grid(6, 1).link("a", "b", 0.85);
        Simulation sim = new Simulation(layout, 2);
        Simulation.Channel lossy = Meshes.steadyApparentLoss(layout);
        sim.channel = lossy;
        sim.startAll(mode);
        sim.start("f", Configs.router(mode, "announce=172.16.0.0/24"));
        sim.run(90_000);
        assertThat(sim.node("a").routeTo("172.16.0.0/24")).isNotNull();

        long changedMs = sim.nowMs();
        sim.channel = (from, to, packet) -> {
            long sinceMs = sim.nowMs() - changedMs;
            boolean hello =
                    new Simulation.Sent(from, packet).messages().stream().anyMatch(each -> each.type() == 201);
            boolean lost = to.equals("a") && sinceMs < (hello ? 2500 : 1200);
            return lost ? null : lossy.carry(from, to, packet);
        };
        sim.tell(sim.node("f"), router -> router.reconfigure(Configs.router(mode), changedMs));

        assertThat(sim.msUntil(() -> sim.node("a").routeTo("172.16.0.0/24") == null))
                .isBetween(1200L, 2000L);
    }

    private static String announcing(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> "172." + (16 + i / 256) + "." + i % 256 + ".0/24")
                .collect(Collectors.joining(",", "announce=", ""));
    }

    @ParameterizedTest
    @MethodSource("modes")
    void loadStillSteersFarTraffic(String mode) {
        Layout layout = Shapes.diamond().chain("d", "w", "x", "y", "z");
        Simulation sim = new Simulation(layout, 3).startAll(mode);
        SimTraffic traffic = new SimTraffic(sim, true);
        sim.run(20_000);
        traffic.udp("e", "f", 150);
        traffic.tcp("g", "h", 4, 2);
        sim.run(60_000);

        assertThat(sim.path("a", "z", NextHops::tcp)).isEqualTo("a-b-d-w-x-y-z");
        assertThat(sim.path("a", "z", NextHops::udp)).isEqualTo("a-c-d-w-x-y-z");
    }

    @ParameterizedTest
    @MethodSource("modes")
    void aDearLinkIsAvoidedNearAndFar(String mode) {
        Layout layout = Shapes.grid(8, 1).link("a", "c", 0.5).link("f", "h", 0.5);
        Simulation sim = new Simulation(layout, 4);
        sim.channel = Meshes.steadyApparentLoss(layout);
        sim.startAll(mode).run(60_000);

        assertThat(sim.path("a", "h", NextHops::plain)).isEqualTo("a-b-c-d-e-f-g-h");
        assertThat(sim.node("a").router.table().towards(sim.address("h")).get(0).cost())
                .isEqualTo(7 * Dialect.UNIT_COST);
    }

    @ParameterizedTest
    @MethodSource("modes")
    void anUnchangedViewIsNotSentAgain(String mode) {
        Simulation sim = new Simulation(Meshes.unitDisc(60, 6, new Random(5)), 5).startAll(mode);
        sim.run(150_000);
        List<Message> sent = new ArrayList<>();
        sim.tap = packet -> sent.addAll(packet.messages());
        sim.run(60_000);

        assertThat(sent.stream().filter(message -> message.type() == 218))
                .isNotEmpty()
                .allMatch(message -> message.sizeBytes() == 24);
        assertThat(sent).noneMatch(message -> message.type() == 216 || message.type() == 219);
        assertThat(sent.stream().filter(message -> message.type() == 202 && message.hopCount() == 0))
                .hasSizeLessThanOrEqualTo(60);
    }

    @ParameterizedTest
    @MethodSource("modes")
    void theRfcsTimersAloneRouteEveryPair(String mode) {
        Simulation sim = new Simulation(Meshes.unitDisc(60, 6, new Random(6)), 6)
                .startAll(mode, "metric=hops", "mobility.enabled=false", "olsr.tc-redundancy=0");
        sim.run(120_000);
        assertThat(Routes.shortestPercent(sim)).isEqualTo(100);

        sim.kill("n7");
        sim.run(180_000);
        assertThat(Routes.shortestPercent(sim)).isEqualTo(100);
        assertThat(Routes.holders(sim, "n7")).isEmpty();
    }

    @Test
    void onFixedTimersHybridModeSendsNoFrameBesideItsHellos() {
        Simulation sim =
                new Simulation(Shapes.grid(5, 2), 6).startAll("topology.mode=hybrid", "mobility.enabled=false");
        sim.run(60_000);
        List<Simulation.Sent> packets = new ArrayList<>();
        sim.tap = packets::add;
        sim.run(60_000);

        assertThat(packets).allMatch(sent -> sent.messages().stream().anyMatch(message -> message.type() == 201));
        assertThat(packets.stream()
                        .flatMap(sent -> sent.messages().stream())
                        .filter(message -> message.type() == 202 && message.hopCount() == 0)
                        .map(Message::ttl))
                .containsOnly(2, 3);
        assertThat(Routes.shortestPercent(sim)).isEqualTo(100);
    }

    @Test
    void clustersGrowWithDistanceAndKeepThePapersLimit() {
        Simulation sim = new Simulation(Shapes.grid(8, 8), 7).startAll("topology.mode=cluster");
        sim.run(30_000);

        List<View.Cluster> clusters = sim.node("a").router.view().clusters();
        assertThat(clusters).allMatch(cluster -> cluster.members().size() <= Math.max(1, cluster.hops() - 1));
        assertThat(clusters.stream().flatMap(cluster -> cluster.members().stream()))
                .hasSize(63)
                .doesNotHaveDuplicates();
        assertThat(clusters).hasSizeLessThan(32);
    }

    @ParameterizedTest
    @CsvSource({
        "hybrid, topology.mode=flood, FLOOD, 3",
        "cluster, topology.mode=flood, FLOOD, 3",
        "flood, topology.mode=hybrid, HYBRID, 3",
        "hybrid, topology.mode=cluster, CLUSTER, 3",
        "hybrid, topology.range=2, HYBRID, 2"
    })
    void aNeighborInAnotherModeIsNamed(String ours, String theirs, TopologyMode kind, int range) {
        Simulation sim = new Simulation(Shapes.grid(3, 1), 8).startAll("topology.mode=" + ours);
        sim.start("c", Configs.router("topology.mode=" + ours, theirs));
        sim.run(40_000);

        assertThat(sim.node("a").events(Event.ForeignMode.class)).isEmpty();
        assertThat(sim.node("b").events(Event.ForeignMode.class))
                .isNotEmpty()
                .allMatch(event -> event.from().remote().equals(sim.address("c"))
                        && event.theirs().equals(new RouterConfig.Mode(kind, range)));
    }

    /** It sends no view while it resumes, and its HELLOs come early and often. */
    @ParameterizedTest
    @ValueSource(strings = {"hybrid", "cluster"})
    void aNeighborThatRestartsIsNotTakenForOneInFloodMode(String mode) {
        for (long seed = 0; seed < 20; seed++) {
            Simulation sim = new Simulation(Shapes.grid(3, 3), seed).startAll("topology.mode=" + mode);
            sim.run(30_000);
            sim.pause("e", 15_000);
            sim.run(1000);
            sim.tell(sim.start("e", Configs.router("topology.mode=" + mode)), router -> router.resume(sim.nowMs()));
            sim.run(30_000);
            assertThat(sim.nodes())
                    .allMatch(node -> node.events(Event.ForeignMode.class).isEmpty());
        }
    }
}
