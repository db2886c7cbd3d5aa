package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.ConfigException;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Freifunk;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.Seeds;
import org.pdolsr.sim.SimNode;
import org.pdolsr.sim.Simulation;

/** The two guarantees: plain routes are shortest paths, and no load can make a loop. */
class RoutingPropertiesTest {
    private static final long UNREACHABLE = Long.MAX_VALUE / 4;
    private static final List<Function<NextHops, LinkId>> TABLES =
            List.of(NextHops::plain, NextHops::tcp, NextHops::udp);

    static Stream<Arguments> seeds() {
        return IntStream.range(0, Seeds.count(6)).mapToObj(seed -> Arguments.of(seed, Dialect.values()[seed % 3]));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void onRandomGraphs(int seed, Dialect dialect) {
        Random random = new Random(seed);
        String margin = "load.cost-margin=" + (seed % 2 == 0 ? 0.5 : 100);
        check(Meshes.randomGeometric(20 + random.nextInt(25), random), dialect, seed, 40, margin);
    }

    @Test
    @Tag("soak")
    void onLeipzig() throws ConfigException {
        check(Published.layout(Freifunk.LEIPZIG), Dialect.HOPS, 1, 12);
    }

    @Test
    @Tag("soak")
    void onLeipzigWithItsLinkQualities() throws ConfigException {
        check(Published.layout(Freifunk.LEIPZIG), Dialect.ETX, 1, 12);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 5})
    @Tag("system")
    void inHybridMode(int seed) {
        Layout layout = Meshes.randomGeometric(50, new Random(seed));
        check(layout, Dialect.values()[seed % 3], seed, 12, "topology.mode=hybrid", "topology.range=" + (1 + seed % 3));
    }

    /** A calculation that only patches costs must give what a whole one would, and pass on every change. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    @Tag("system")
    void routesFollowCostsThatNeverRest(int seed) {
        Simulation sim =
                new Simulation(Meshes.randomGeometric(30, new Random(seed)), seed).startAll("mobility.back-off=false");
        for (int look = 0; look < 200; look++) {
            sim.run(300);
            for (SimNode node : sim.nodes()) {
                node.router
                        .table()
                        .owners()
                        .forEach((prefix, owner) ->
                                assertThat(node.routes.get(prefix)).isEqualTo(node.router.nextHops(owner)));
            }
        }
        sim.channel = Meshes.steadyApparentLoss(sim.layout);
        sim.run(120_000);
        assertShortestPaths(sim, Dialect.ETX);
    }

    @Test
    @Tag("soak")
    void onLeipzigInHybridMode() throws ConfigException {
        check(Published.layout(Freifunk.LEIPZIG), Dialect.ETX, 1, 12, "topology.mode=hybrid");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void inClusterMode(int seed) {
        check(
                Meshes.randomGeometric(50, new Random(seed)),
                Dialect.values()[seed % 3],
                seed,
                12,
                "topology.mode=cluster");
    }

    @Test
    @Tag("soak")
    void aLossyLeipzigRoutesEveryPairThatGoodLinksConnect() throws ConfigException {
        Simulation sim = new Simulation(Published.layout(Freifunk.LEIPZIG), 1).startAll();
        List<String> unrouted = List.of("all");
        // A flood has to cross up to 14 lossy hops, so some TCs get through only after several rounds.
        for (int round = 0; round < 24 && !unrouted.isEmpty(); round++) {
            sim.run(5000);
            unrouted = sim.nodes().stream()
                    .flatMap(from -> sim.layout.hopsFrom(from.name, 0.5).keySet().stream()
                            .filter(to ->
                                    !to.equals(from.name) && !from.routes.containsKey(Prefix.host(sim.address(to))))
                            .map(to -> from.name + " to " + to))
                    .toList();
        }
        assertThat(unrouted).isEmpty();
    }

    private static void check(Layout layout, Dialect dialect, int seed, int secondsOfLoad, String... others) {
        Simulation sim = new Simulation(layout, seed);
        sim.channel = Meshes.steadyApparentLoss(layout);
        // A mesh that backs off does not advertise small changes of cost. Its paths need not be the very shortest.
        boolean backOff = seed % 4 == 2;
        List<String> settings = new ArrayList<>(List.of(others));
        settings.addAll(List.of("metric=" + dialect, "mobility.back-off=" + backOff));
        sim.startAll(settings.toArray(String[]::new));
        settings.add("announce=0.0.0.0/0");
        // Two gateways, since nodes that choose different ones are another way to a loop.
        for (String gateway : List.of(layout.nodes().get(0), layout.nodes().get(9))) {
            sim.start(gateway, Configs.router(settings.toArray(String[]::new)));
        }
        sim.run(dialect.hasLinkQuality() ? 50_000 : 15_000);
        if (!backOff && !settings.contains("topology.mode=cluster")) {
            assertShortestPaths(sim, dialect);
        }
        assertNoMixOfCandidatesLoops(sim);
        assertRandomLoadsMakeNoLoop(sim, secondsOfLoad);
    }

    /** Estimates creep towards the truth, and each step takes a TC interval to reach the other nodes. */
    private static void awaitSteadyCosts(Simulation sim) {
        List<Object> earlier = List.of();
        for (int steadyS = 0, waitedS = 0; steadyS < 8; waitedS++) {
            assertThat(waitedS).as("seconds until the costs hold still").isLessThan(600);
            sim.run(1000);
            List<Object> links = sim.nodes().stream()
                    .<Object>map(node -> node.router.state().neighborhood().advertisedSet())
                    .toList();
            steadyS = links.equals(earlier) ? steadyS + 1 : 0;
            earlier = links;
        }
    }

    /** Floyd and Warshall's algorithm, on costs worked out here from the qualities that each node measured. */
    private static void assertShortestPaths(Simulation sim, Dialect dialect) {
        awaitSteadyCosts(sim);
        List<String> names = sim.layout.nodes();
        int n = names.size();
        long[][] link = new long[n][n];
        long[][] distance = new long[n][];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                link[i][j] = i == j ? 0 : linkCost(sim, dialect, names.get(i), names.get(j));
            }
            distance[i] = link[i].clone();
        }
        for (int k = 0; k < n; k++) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    distance[i][j] = Math.min(distance[i][j], distance[i][k] + distance[k][j]);
                }
            }
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                NextHops route = sim.node(names.get(i)).routes.get(Prefix.host(sim.address(names.get(j))));
                int next = route == null
                        ? j
                        : names.indexOf(sim.nameOf(route.plain().remote()));
                long routed = route == null ? UNREACHABLE : link[i][next] + distance[next][j];
                assertThat(routed)
                        .as("%s to %s", names.get(i), names.get(j))
                        .isEqualTo(i == j ? UNREACHABLE : distance[i][j]);
            }
        }
    }

    private static long linkCost(Simulation sim, Dialect dialect, String from, String to) {
        if (sim.layout.delivery(from, to) == 0 || sim.layout.delivery(to, from) == 0) {
            return UNREACHABLE;
        }
        if (dialect == Dialect.HOPS) {
            return 1;
        }
        LinkQuality quality = sim.node(from)
                .router
                .state()
                .neighborhood()
                .find(new LinkId(from, sim.address(to)))
                .quality();
        double truth = 255.0 * Meshes.sixteenths(sim.layout.delivery(to, from)) / 16;
        assertThat((double) quality.lq()).isCloseTo(truth, within(truth / 5 + 2));
        int extra = dialect == Dialect.ETX_ETH ? 1 : 0;
        return 1024L * 255 * 255 / ((quality.lq() + extra) * (quality.nlq() + extra));
    }

    /** Load only ever picks among candidates. If all of them together form no cycle, no load whatever can. */
    private static void assertNoMixOfCandidatesLoops(Simulation sim) {
        Set<Prefix> prefixes = new HashSet<>();
        sim.nodes().forEach(node -> prefixes.addAll(node.routes.keySet()));
        for (Prefix prefix : prefixes) {
            Map<String, Boolean> finished = new HashMap<>();
            sim.nodes().forEach(node -> search(sim, node, prefix, finished));
        }
    }

    private static void search(Simulation sim, SimNode node, Prefix prefix, Map<String, Boolean> finished) {
        Boolean state = finished.putIfAbsent(node.name, false);
        assertThat(state).as("a loop through %s towards %s", node.name, prefix).isNotEqualTo(false);
        RoutingTable table = node.router.table();
        if (state == null && table.owners().containsKey(prefix)) {
            for (Candidate candidate : table.candidatesFor(prefix)) {
                search(sim, sim.node(sim.nameOf(candidate.neighbor())), prefix, finished);
            }
        }
        finished.put(node.name, true);
    }

    /**
     * Each node gets loads that have nothing to do with its neighbours', at odd times, so all figures are stale.
     */
    private static void assertRandomLoadsMakeNoLoop(Simulation sim, int seconds) {
        for (int second = 0; second < seconds; second++) {
            for (SimNode node : sim.nodes()) {
                if (second == 0 || sim.random.nextInt(8) == 0) {
                    Set<Integer> sessions = sim.random
                            .ints(sim.random.nextInt(6), 0, 1 << 16)
                            .boxed()
                            .collect(Collectors.toSet());
                    LoadSample sample = new LoadSample(0, sim.random.nextInt(2000), Set.of(), sessions, Map.of());
                    sim.tell(node, router -> router.loadMeasured(node.name, sample, sim.nowMs()));
                }
            }
            sim.run(1000);
            if (second % 4 == 3) {
                assertNoTableLoops(sim);
            }
        }
        for (Counter moves : List.of(Counter.TCP_MOVES, Counter.UDP_MOVES)) {
            assertThat(sim.nodes().stream().mapToLong(node -> node.count(moves)).sum())
                    .isPositive();
        }
    }

    private static void assertNoTableLoops(Simulation sim) {
        for (SimNode from : sim.nodes()) {
            for (Prefix prefix : from.routes.keySet()) {
                for (Function<NextHops, LinkId> table : TABLES) {
                    List<String> hops = sim.hops(from.name, prefix, table);
                    if (sim.node(hops.get(hops.size() - 1)).routes.containsKey(prefix)) {
                        throw new AssertionError("a loop towards " + prefix + ": " + hops);
                    }
                }
            }
        }
    }
}
