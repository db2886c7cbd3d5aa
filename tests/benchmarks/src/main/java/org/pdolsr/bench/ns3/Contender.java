package org.pdolsr.bench.ns3;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.Assignment;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Settings;

/** Who routes the nodes of a {@link World}. */
public final class Contender {
    /** ns-3's own implementation of RFC 3626, with its defaults. */
    public static final Contender NS3_OLSR = new Contender("ns-3's OLSR", (world, node) -> null);

    /** ns-3's own implementation of RFC 3561, with its defaults. */
    public static final Contender NS3_AODV = new Contender("ns-3's AODV", (world, node) -> null, "aodv");

    private static final long NEVER_US = Long.MAX_VALUE / 1_000_000;

    private interface Staff {
        /** Null where a protocol of ns-3's own routes the node. */
        @Nullable
        Agent agentFor(World world, int node);
    }

    private final String name;
    private final Staff staff;

    /** The word on the pipe for the nodes that have no agent. */
    private final String builtIn;

    private Contender(String name, Staff staff) {
        this(name, staff, "olsr");
    }

    private Contender(String name, Staff staff, String builtIn) {
        this.name = name;
        this.staff = staff;
        this.builtIn = builtIn;
    }

    /** pdolsr with these {@code KEY=VALUE} settings, on radios that report stations, busy time and overheard TCP. */
    public static Contender pdolsr(String name, String... settings) {
        return pdolsr(name, true, settings);
    }

    private static Contender pdolsr(String name, boolean readsChannel, String... options) {
        try {
            List<Assignment> assignments = new ArrayList<>();
            for (String option : options) {
                assignments.add(Assignment.ofOption(option));
            }
            Settings settings = Settings.of(assignments);
            return new Contender(name, (world, node) -> new RouterAgent(node, settings, readsChannel, world.seed()));
        } catch (ConfigException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** pdolsr where a node knows only its own frame and byte counters, and not even the true bit rate. */
    public static Contender pdolsrOnCounters(String name, String... settings) {
        return pdolsr(name, false, settings);
    }

    /** Routes along each of these chains of nodes to its last one, with no control traffic. */
    public static Contender fixedPaths(String name, List<List<Integer>> paths) {
        return new Contender(name, (world, node) -> along(paths, node));
    }

    /** Routes each transfer, and its answers, along its {@link LeastAirtime} path, with no control traffic. */
    public static Contender leastAirtime(String name) {
        return new Contender(name, (world, node) -> {
            LeastAirtime best = new LeastAirtime(world.places());
            return along(
                    world.transfers().stream()
                            .flatMap(each ->
                                    Stream.of(best.path(each.from(), each.to()), best.path(each.to(), each.from())))
                            .toList(),
                    node);
        });
    }

    private static Agent along(List<List<Integer>> paths, int node) {
        Map<Integer, Integer> nextHops = new TreeMap<>();
        for (List<Integer> path : paths) {
            int at = path.indexOf(node);
            if (at >= 0 && at < path.size() - 1) {
                nextHops.put(path.get(path.size() - 1), path.get(at + 1));
            }
        }
        StringBuilder answer = new StringBuilder("routes " + nextHops.size() + "\n");
        nextHops.forEach((to, via) -> answer.append(Line.of(to, via, via, via, "\n")));
        return (event, nowUs, details) -> answer + "wake " + NEVER_US;
    }

    /** This contender on some nodes, and ns-3's OLSR on the rest. */
    public Contender onlyOn(IntPredicate nodes) {
        return new Contender(name, (world, node) -> nodes.test(node) ? staff.agentFor(world, node) : null);
    }

    public String name() {
        return name;
    }

    String builtIn() {
        return builtIn;
    }

    Map<Integer, Agent> agentsFor(World world) {
        Map<Integer, Agent> agents = new HashMap<>();
        for (int node = 0; node < world.places().size(); node++) {
            Agent agent = staff.agentFor(world, node);
            if (agent != null) {
                agents.put(node, agent);
            }
        }
        return agents;
    }
}
