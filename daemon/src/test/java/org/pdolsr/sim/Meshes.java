package org.pdolsr.sim;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.lab.Layout;

/** Layouts and link behaviour for property tests. */
public final class Meshes {
    /** Packets that start with such a message take no number. */
    private static final Set<Integer> UNICAST_TYPES = Set.of(215, 216, 217, 219, 223);

    private Meshes() {}

    /** The same nodes, with each link as a cable between two interfaces of its own. */
    public static Layout cabled(Layout radio) {
        Layout layout = new Layout();
        radio.nodes().forEach(layout::add);
        Map<String, Integer> used = new HashMap<>();
        UnaryOperator<String> freePort = node -> {
            int port = used.merge(node, 1, Integer::sum) - 1;
            return port == 0 ? node : node + "/" + port;
        };
        radio.deliveries().forEach((link, delivery) -> {
            if (link.from().compareTo(link.to()) < 0) {
                layout.link(freePort.apply(link.from()), freePort.apply(link.to()), delivery);
            }
        });
        return layout;
    }

    /** Nodes scattered on a square, in range of about six others each. It need not be connected. */
    public static Layout randomGeometric(int nodes, Random random) {
        double range = Math.sqrt(7 / (Math.PI * nodes));
        double[][] places = new double[nodes][];
        Layout layout = new Layout();
        for (int i = 0; i < nodes; i++) {
            places[i] = new double[] {random.nextDouble(), random.nextDouble()};
            layout.add("n" + i);
            for (int j = 0; j < i; j++) {
                if (Math.hypot(places[i][0] - places[j][0], places[i][1] - places[j][1]) < range) {
                    layout.direction("n" + i, "n" + j, randomDelivery(random));
                    layout.direction("n" + j, "n" + i, randomDelivery(random));
                }
            }
        }
        return layout;
    }

    /**
     * A connected mesh of perfect links on a square, with the given mean degree. A node that would be cut off is
     * placed again.
     */
    public static Layout unitDisc(int nodes, double meanDegree, Random random) {
        double[][] places = new double[nodes][];
        Arrays.setAll(places, i -> new double[] {random.nextDouble(), random.nextDouble()});
        while (true) {
            Layout layout = shortestLinks(places, Math.round(nodes * meanDegree / 2));
            Set<String> largest = Set.of();
            for (int start = 0; start < nodes && 2 * largest.size() < nodes; start++) {
                Set<String> part = layout.hopsFrom("n" + start, 1).keySet();
                largest = part.size() > largest.size() ? part : largest;
            }
            if (largest.size() == nodes) {
                return layout;
            }
            for (int i = 0; i < nodes; i++) {
                if (!largest.contains("n" + i)) {
                    places[i] = new double[] {random.nextDouble(), random.nextDouble()};
                }
            }
        }
    }

    private static Layout shortestLinks(double[][] places, long links) {
        record Pair(int a, int b, double distance) {}
        Layout layout = new Layout();
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < places.length; i++) {
            layout.add("n" + i);
            for (int j = 0; j < i; j++) {
                pairs.add(new Pair(i, j, Math.hypot(places[i][0] - places[j][0], places[i][1] - places[j][1])));
            }
        }
        pairs.stream()
                .sorted(Comparator.comparingDouble(Pair::distance))
                .limit(links)
                .forEach(pair -> layout.chain("n" + pair.a(), "n" + pair.b()));
        return layout;
    }

    /** A connected mesh of mean degree 5, in which half of the links lose up to half of the frames each way. */
    public static Layout lossy(int nodes, long seed) {
        Random random = new Random(seed);
        Layout layout = unitDisc(nodes, 5, random);
        for (Layout.Direction link : links(layout)) {
            if (random.nextBoolean()) {
                layout.direction(link.from(), link.to(), 1 - random.nextDouble() / 2);
                layout.direction(link.to(), link.from(), 1 - random.nextDouble() / 2);
            }
        }
        return layout;
    }

    /** Nodes that all hear each other. */
    public static Layout cell(int nodes, double delivery) {
        Layout layout = new Layout();
        for (int i = 1; i < nodes; i++) {
            for (int j = 0; j < i; j++) {
                layout.link("n" + j, "n" + i, delivery);
            }
        }
        return layout;
    }

    /** Each link once, in a fixed order. */
    public static List<Layout.Direction> links(Layout layout) {
        return layout.deliveries().keySet().stream()
                .filter(link -> link.from().compareTo(link.to()) < 0)
                .sorted(Comparator.comparing(Layout.Direction::from).thenComparing(Layout.Direction::to))
                .toList();
    }

    /**
     * Loses the layout's share of frames in fades, after Gilbert: each direction is wholly good or wholly bad, and a
     * bad spell lasts {@code fadeMs} on average.
     */
    public static Simulation.Channel fades(Simulation sim, long fadeMs) {
        record Spell(boolean good, long seenMs) {}
        Map<Layout.Direction, Spell> spells = new HashMap<>();
        return (from, to, packet) -> {
            double delivery = sim.layout.delivery(from, to);
            Layout.Direction direction = new Layout.Direction(from, to);
            Spell last = spells.get(direction);
            boolean remembers = last != null
                    && delivery < 1
                    && sim.random.nextDouble() < Math.exp((last.seenMs() - sim.nowMs()) / (fadeMs * delivery));
            boolean good = remembers ? last.good() : sim.random.nextDouble() < delivery;
            spells.put(direction, new Spell(good, sim.nowMs()));
            return good ? packet : null;
        };
    }

    /** Mostly perfect, so that there are ties; sometimes lossy; now and then deaf, which makes a one-way link. */
    private static double randomDelivery(Random random) {
        int kind = random.nextInt(20);
        return kind == 0 ? 0 : kind < 7 ? 0.5 + random.nextDouble() / 2 : 1;
    }

    /**
     * Delivers everything, but renumbers packets as if the layout's share were lost at an even pace. Link costs
     * then differ and yet hold still, which an exact comparison needs.
     */
    public static Simulation.Channel steadyApparentLoss(Layout layout) {
        Map<Layout.Direction, Integer> carried = new HashMap<>();
        return (from, to, packet) -> {
            if (isUnicast(packet)) {
                return packet;
            }
            long count = carried.merge(new Layout.Direction(from, to), 1, Integer::sum);
            byte[] renumbered = packet.clone();
            ByteBuffer.wrap(renumbered).putShort(2, (short) (count * 16 / sixteenths(layout.delivery(from, to))));
            return renumbered;
        };
    }

    public static boolean isUnicast(byte[] packet) {
        return UNICAST_TYPES.contains(Byte.toUnsignedInt(packet[Packet.HEADER_BYTES]));
    }

    /** The delivery that {@link #steadyApparentLoss} shows, kept above the least that is usable. */
    public static long sixteenths(double delivery) {
        return Math.max(3, Math.round(16 * delivery));
    }
}
