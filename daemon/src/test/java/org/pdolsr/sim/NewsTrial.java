package org.pdolsr.sim;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.internal.Standing;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;

/**
 * Makes changes of each kind in a mesh at rest, and times how long each node's routes take to follow.
 *
 * <p>A node is <i>allowed</i> 2 s, and for each hop of the best path to it 0.2 s, the link's delay, and what its loss
 * forces. That is taken to be a further try after each round trip and 0.2 s, and the rest of a fade: the mean for every
 * link, and for the worst link as much as is enough 999 times in 1,000.
 */
public final class NewsTrial {
    /** A node that is moved about. The layout must have it, with no links. */
    public static final String ROVER = "rover";

    private static final long BASE_MS = 2000;
    private static final long HOP_MS = 200;
    private static final double RARE = 0.001;
    private static final long LOOK_MS = 50;
    private static final long PATIENCE_MS = 120_000;
    private static final long REST_MS = 15_000;
    private static final long SPLIT_MS = 45_000;
    private static final Prefix DEFAULT_ROUTE = Prefix.parse("0.0.0.0/0");

    /** When a change had reached one node. It is {@link #PATIENCE_MS} if it never did. */
    public record Arrival(String change, String node, long afterMs, long allowedMs) {
        public boolean isLate() {
            return afterMs > allowedMs;
        }
    }

    private final List<Arrival> arrivals = new ArrayList<>();
    private final Simulation sim;
    private final Weather weather;
    private final List<String> settings;
    private final List<String> names;
    private final Random random;
    private int prefixes;

    /** Starts every node, and lets the mesh come to rest. */
    public NewsTrial(Simulation sim, Weather weather, long seed, String... settings) {
        this.sim = sim;
        this.weather = weather;
        this.settings = List.of(settings);
        random = new Random(seed);
        sim.startAll(settings).run(100_000);
        names = sim.layout.nodes().stream()
                .map(name -> sim.layout.hopsFrom(name, TableWatch.CONNECTING_DELIVERY))
                .max(Comparator.comparingInt(Map::size))
                .map(part -> List.copyOf(part.keySet()))
                .orElseThrow();
    }

    /** Makes one change of each kind, and returns the arrivals so far. */
    public List<Arrival> run() {
        String node = any();
        Prefix prefix = newPrefix();
        announce(node, prefix);
        time("a prefix is announced", node, name -> leads(name, prefix, node));
        announce(node);
        time("a prefix is withdrawn", node, name -> !sim.node(name).routes.containsKey(prefix));
        moveRover();
        splitAndMerge();
        return arrivals;
    }

    private String any() {
        return names.get(random.nextInt(names.size()));
    }

    private Prefix newPrefix() {
        return Prefix.parse("192.168." + prefixes++ + ".0/24");
    }

    private void announce(String name, Prefix... networks) {
        String list = Stream.of(networks).map(Prefix::toString).collect(Collectors.joining(","));
        RouterConfig config = Configs.router(
                Stream.concat(settings.stream(), list.isEmpty() ? Stream.of() : Stream.of("announce=" + list))
                        .toArray(String[]::new));
        sim.tell(sim.node(name), router -> router.reconfigure(config, sim.nowMs()));
    }

    private boolean leads(String from, Prefix prefix, String to) {
        List<String> hops = sim.hops(from, prefix, NextHops::plain);
        for (int hop = 1; hop < hops.size(); hop++) {
            if (sim.layout.delivery(hops.get(hop - 1), hops.get(hop)) == 0) {
                return false;
            }
        }
        return hops.get(hops.size() - 1).equals(to);
    }

    private void moveRover() {
        Prefix rover = Prefix.host(sim.address(ROVER));
        String first = any();
        String second = any();
        join(first, ROVER);
        time("a node joins", first, name -> leads(name, rover, ROVER));
        cut(first, ROVER);
        join(second, ROVER);
        time("a node moves", second, name -> leads(name, rover, ROVER), first);
        cut(second, ROVER);
        time("a link fails", second, name -> !sim.node(name).routes.containsKey(rover));
    }

    /** Makes a link, and runs until both ends have noticed. */
    private void join(String one, String other) {
        sim.layout.link(one, other, 1);
        runUntil(() -> isUp(one, other) && isUp(other, one));
    }

    private boolean isUp(String name, String neighbor) {
        Link link = sim.node(name).router.state().neighborhood().find(new LinkId(name, sim.address(neighbor)));
        return link != null
                && link.isUsable()
                && (link.standing() == Standing.TRUSTED || link.standing() == Standing.DAMPED);
    }

    /** Cuts a link, which both ends notice at once. */
    private void cut(String one, String other) {
        sim.layout.link(one, other, 0);
        // A HELLO that is still on its way would bring the link back.
        sim.run(weather.delayMs);
        Map.of(one, other, other, one).entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(end -> sim.tell(
                        sim.node(end.getKey()),
                        router -> router.linkObserved(
                                new LinkId(end.getKey(), sim.address(end.getValue())),
                                new LinkEvidence.StationRemoved(),
                                sim.nowMs())));
    }

    /** While the mesh is split, a gateway on one side withdraws, and gains a prefix. Then one link returns. */
    private void splitAndMerge() {
        String leaving = any();
        List<String> nearestFirst = List.copyOf(
                sim.layout.hopsFrom(leaving, TableWatch.CONNECTING_DELIVERY).keySet());
        Set<String> side = Set.copyOf(nearestFirst.subList(0, nearestFirst.size() / 3));
        Map<Layout.Direction, Double> whole = sim.layout.deliveries();
        List<Layout.Direction> border = whole.keySet().stream()
                .filter(link -> side.contains(link.from()) != side.contains(link.to()))
                .toList();
        Layout.Direction bridge = border.stream()
                .filter(link -> side.contains(link.from()))
                .max(Comparator.comparingDouble(link -> whole.get(link) * sim.layout.delivery(link.to(), link.from())))
                .orElseThrow();
        String staying = bridge.to();
        announce(leaving, DEFAULT_ROUTE);
        announce(staying, DEFAULT_ROUTE);
        sim.run(REST_MS);
        border.forEach(link -> sim.layout.link(link.from(), link.to(), 0));
        sim.run(SPLIT_MS);
        Prefix prefix = newPrefix();
        announce(leaving, prefix);
        sim.run(SPLIT_MS);
        join(bridge.from(), bridge.to());
        time(
                "a change during a split",
                staying,
                name -> leads(name, prefix, leaving) && leads(name, DEFAULT_ROUTE, staying),
                leaving);
        whole.forEach((link, delivery) -> sim.layout.direction(link.from(), link.to(), delivery));
        announce(leaving);
        announce(staying);
        sim.run(SPLIT_MS);
    }

    private void runUntil(BooleanSupplier done) {
        for (long waitedMs = 0; waitedMs < PATIENCE_MS && !done.getAsBoolean(); waitedMs += LOOK_MS) {
            sim.run(LOOK_MS);
        }
    }

    /**
     * Times a change that has just been noticed.
     *
     * @param involved a further node that a node's packets may depend on, which must hear of it first
     */
    private void time(String change, String source, Predicate<String> hasArrived, String... involved) {
        Map<String, Long> allowedMs = new TreeMap<>(allowancesMs(source));
        long detourMs = Stream.of(involved)
                .mapToLong(name -> allowedMs.getOrDefault(name, 0L))
                .max()
                .orElse(0);
        allowedMs.replaceAll((name, ownMs) -> Math.max(ownMs, detourMs));
        long startMs = sim.nowMs();
        runUntil(() -> {
            allowedMs
                    .entrySet()
                    .removeIf(node -> hasArrived.test(node.getKey())
                            && arrivals.add(
                                    new Arrival(change, node.getKey(), sim.nowMs() - startMs, node.getValue())));
            return allowedMs.isEmpty();
        });
        allowedMs.forEach((name, ownMs) -> arrivals.add(new Arrival(change, name, PATIENCE_MS, ownMs)));
        sim.run(REST_MS);
    }

    private Map<String, Long> allowancesMs(String source) {
        long tryMs = 2 * weather.delayMs + HOP_MS;
        Map<String, Long> allowedMs = new HashMap<>();
        Optimum.from(sim, source, (from, to) -> {
                    double delivery = sim.layout.delivery(from, to);
                    return HOP_MS + weather.delayMs + (1 - delivery) * (tryMs / delivery + weather.fadeMs);
                })
                .forEach((name, path) -> {
                    double worstMs = 0;
                    for (Optimum.Path hop = path; hop.before() != null; hop = hop.before()) {
                        double loss = 1 - sim.layout.delivery(hop.before().end(), hop.end());
                        if (loss > RARE) {
                            double triesMs = tryMs * (Math.log(RARE) / Math.log(loss) - 1);
                            worstMs = Math.max(worstMs, triesMs + weather.fadeMs * Math.log(loss / RARE));
                        }
                    }
                    allowedMs.put(name, BASE_MS + Math.round(path.cost() + worstMs));
                });
        return allowedMs;
    }
}
