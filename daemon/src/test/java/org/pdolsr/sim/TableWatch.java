package org.pdolsr.sim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.ip.Prefix;

/**
 * Walks all three forwarding tables of every node, ten times a second. It times the spells in which a table has any
 * loop towards a destination, and counts the looks at which a connected pair's packets would loop or be dropped.
 */
public final class TableWatch {
    /** Worse links do not make a pair count as connected, since they come and go by themselves. */
    public static final double CONNECTING_DELIVERY = 0.25;

    private static final long LOOK_MS = 100;
    private static final int NOWHERE = -1;

    private enum Table {
        PLAIN(NextHops::plain),
        TCP(NextHops::tcp),
        UDP(NextHops::udp);

        final Function<NextHops, LinkId> nextHop;

        Table(Function<NextHops, LinkId> nextHop) {
            this.nextHop = nextHop;
        }
    }

    private enum Fate {
        WALKING,
        ARRIVES,
        LOOPS,
        DROPPED
    }

    private final Simulation sim;
    private final List<String> names;
    private final Map<String, Integer> places = new HashMap<>();
    private final List<Map<Prefix, NextHops>> seen = new ArrayList<>();

    /** By table, destination and node. */
    private final int[][][] nextHops;

    private final long[][] spellsMs;
    private long longestMs;
    private String longest = "none";
    private long spells;
    private boolean steered;
    private long pairs;
    private long looping;
    private long dropped;

    public TableWatch(Simulation sim) {
        this.sim = sim;
        names = sim.layout.nodes();
        names.forEach(name -> {
            places.put(name, places.size());
            seen.add(null);
        });
        nextHops = new int[Table.values().length][names.size()][names.size()];
        spellsMs = new long[Table.values().length][names.size()];
    }

    /** Runs the simulation. The layout must not change until this returns. */
    public void run(long durationMs) {
        int[] parts = new int[names.size()];
        boolean[][] linked = new boolean[names.size()][names.size()];
        for (int node = 0; node < parts.length; node++) {
            int part = node + 1;
            if (parts[node] == 0 && sim.node(names.get(node)) != null) {
                Routes.connectedTo(sim, names.get(node), CONNECTING_DELIVERY)
                        .keySet()
                        .forEach(name -> parts[places.get(name)] = part);
            }
            for (String hearer : sim.layout.hearersOf(names.get(node))) {
                linked[node][places.get(hearer)] = sim.node(hearer) != null;
            }
        }
        for (long elapsedMs = 0; elapsedMs < durationMs; elapsedMs += LOOK_MS) {
            sim.run(LOOK_MS);
            names.forEach(this::read);
            for (Table table : Table.values()) {
                for (int destination = 0; destination < parts.length; destination++) {
                    look(table, destination, parts, linked);
                }
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // A router hands out a new map whenever a route may have changed.
    private void read(String name) {
        Map<Prefix, NextHops> routes = sim.node(name) == null ? Map.of() : sim.node(name).routes;
        int node = places.get(name);
        if (seen.set(node, routes) == routes) {
            return;
        }
        for (int destination = 0; destination < names.size(); destination++) {
            NextHops route = routes.get(Prefix.host(sim.address(names.get(destination))));
            for (Table table : Table.values()) {
                LinkId link = route == null ? null : table.nextHop.apply(route);
                nextHops[table.ordinal()][destination][node] =
                        link == null ? NOWHERE : places.get(sim.nameOf(link.remote()));
                steered |= link != null && !link.equals(route.plain());
            }
        }
    }

    private void look(Table table, int destination, int[] parts, boolean[][] linked) {
        int[] next = nextHops[table.ordinal()][destination];
        Fate[] fates = new Fate[next.length];
        fates[destination] = Fate.ARRIVES;
        int looper = NOWHERE;
        for (int start = 0; start < next.length; start++) {
            int at = start;
            while (at != NOWHERE && fates[at] == null) {
                fates[at] = Fate.WALKING;
                // A dead link that a table still names loses packets, and so is part of no loop.
                at = next[at] != NOWHERE && linked[at][next[at]] ? next[at] : NOWHERE;
            }
            Fate fate = at == NOWHERE ? Fate.DROPPED : fates[at] == Fate.WALKING ? Fate.LOOPS : fates[at];
            looper = at != NOWHERE && fates[at] == Fate.WALKING ? at : looper;
            for (int on = start; on != NOWHERE && fates[on] == Fate.WALKING; on = next[on]) {
                fates[on] = fate;
            }
            if (start != destination && parts[start] != 0 && parts[start] == parts[destination]) {
                pairs++;
                looping += fate == Fate.LOOPS ? 1 : 0;
                dropped += fate == Fate.DROPPED ? 1 : 0;
            }
        }
        time(table, destination, looper);
    }

    private void time(Table table, int destination, int looper) {
        long[] lastedMs = spellsMs[table.ordinal()];
        lastedMs[destination] = looper == NOWHERE ? 0 : lastedMs[destination] + LOOK_MS;
        spells += lastedMs[destination] == LOOK_MS ? 1 : 0;
        if (lastedMs[destination] > longestMs) {
            longestMs = lastedMs[destination];
            String name = names.get(destination);
            longest = table + " to " + name + " by "
                    + sim.hops(names.get(looper), Prefix.host(sim.address(name)), table.nextHop);
        }
    }

    /** The longest spell. One loop may follow another in it. */
    public long longestLoopMs() {
        return longestMs;
    }

    public String longestLoop() {
        return longest;
    }

    public long spells() {
        return spells;
    }

    /** Whether load has ever made the tables differ. */
    public boolean sawSteering() {
        return steered;
    }

    public double loopingPercent() {
        return 100.0 * looping / pairs;
    }

    /** Packets are dropped for want of a route, or because it leads over a link that is dead. */
    public double droppedPercent() {
        return 100.0 * dropped / pairs;
    }
}
