package org.pdolsr.bench.ns3;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The results of one run, as totals at each of the world's report times. */
public final class Outcome {
    /**
     * What happened in a stretch of time.
     *
     * @param controlBytes of the IP packets that all nodes sent for routing
     * @param nextHopChanges how often a node's packets of one protocol to one destination went to another neighbour
     * @param routesInUse the routes, each at one node, that carried packets
     * @param offeredBytes for each transfer
     */
    public record Tally(
            long controlBytes,
            long ttlDrops,
            long nextHopChanges,
            long routesInUse,
            List<Long> offeredBytes,
            List<Long> arrivedBytes) {
        public double deliveryPercent() {
            return 100.0 * sum(arrivedBytes) / sum(offeredBytes);
        }

        private static long sum(List<Long> bytes) {
            return bytes.stream().mapToLong(Long::longValue).sum();
        }
    }

    private static final class Totals {
        long controlBytes;
        long ttlDrops;
        long nextHopChanges;
        final List<Long> lastUsesUs = new ArrayList<>();
        final long[] offeredBytes;
        final long[] arrivedBytes;

        Totals(int transfers) {
            offeredBytes = new long[transfers];
            arrivedBytes = new long[transfers];
        }
    }

    private final Map<Integer, Totals> totalsAtS = new HashMap<>();
    private final World world;

    Outcome(World world) {
        this.world = world;
        totalsAtS.put(0, new Totals(world.transfers().size()));
        world.reportsS()
                .forEach(seconds ->
                        totalsAtS.put(seconds, new Totals(world.transfers().size())));
    }

    void addNode(int atS, Line details) {
        Totals totals = at(atS);
        totals.controlBytes += details.number();
        totals.ttlDrops += details.number();
        totals.nextHopChanges += details.number();
        details.repeat(() -> totals.lastUsesUs.add(details.number()));
    }

    void addTransfer(int atS, int transfer, Line details) {
        at(atS).offeredBytes[transfer] = details.number();
        at(atS).arrivedBytes[transfer] = details.number();
    }

    public World world() {
        return world;
    }

    public Tally whole() {
        return between(0, world.endS());
    }

    /** Each time is 0 or one of the world's report times. */
    public Tally between(int fromS, int toS) {
        Totals from = at(fromS);
        Totals to = at(toS);
        return new Tally(
                to.controlBytes - from.controlBytes,
                to.ttlDrops - from.ttlDrops,
                to.nextHopChanges - from.nextHopChanges,
                to.lastUsesUs.stream().filter(us -> us >= fromS * 1_000_000L).count(),
                growth(from.offeredBytes, to.offeredBytes),
                growth(from.arrivedBytes, to.arrivedBytes));
    }

    private Totals at(int seconds) {
        return requireNonNull(totalsAtS.get(seconds), "no report at that time");
    }

    private static List<Long> growth(long[] from, long[] to) {
        return IntStream.range(0, to.length).mapToObj(i -> to[i] - from[i]).toList();
    }
}
