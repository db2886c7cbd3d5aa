package org.pdolsr.bench.ns3;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.pdolsr.core.model.TrafficClass;

/**
 * What ns-3 is to simulate: 802.11g radios, and traffic between them. Nodes are numbered from 0.
 *
 * @param reportsS when to take results, ascending. The last ends the run.
 */
public record World(
        long seed,
        Channel channel,
        List<Place> places,
        Movement movement,
        List<Transfer> transfers,
        List<Integer> reportsS) {
    /** The PD-OLSR paper's TCP: segments of 1,000 bytes, and a window of 20. */
    private static final int SEGMENT_BYTES = 1000;

    private static final int WINDOW_SEGMENTS = 20;

    /**
     * Each node goes from one random waypoint in a square to the next, or else straight on, rebounding from the
     * walls.
     */
    public record Movement(double speedMPerS, double sideM, boolean waypoints) {
        public static final Movement NONE = new Movement(0, 0, false);
    }

    /** Where a node starts. */
    public record Place(double xM, double yM) {
        public static List<Place> scattered(int nodes, double sideM, RandomGenerator random) {
            return Stream.generate(() -> new Place(random.nextDouble(sideM), random.nextDouble(sideM)))
                    .limit(nodes)
                    .toList();
        }

        public double distanceM(Place other) {
            return Math.hypot(xM - other.xM, yM - other.yM);
        }
    }

    /**
     * A UDP stream or a TCP session.
     *
     * @param periodUs between UDP packets
     */
    public record Transfer(
            TrafficClass traffic, int from, int to, double startS, double stopS, long periodUs, int packetBytes) {
        public static Transfer udp(int from, int to, double startS, double stopS, double kbitPerS, int packetBytes) {
            long periodUs = Math.round(packetBytes * Byte.SIZE * 1000 / kbitPerS);
            return new Transfer(TrafficClass.UDP, from, to, startS, stopS, periodUs, packetBytes);
        }

        /** A session that sends as fast as it can. */
        public static Transfer tcp(int from, int to, double startS, double stopS) {
            return new Transfer(TrafficClass.TCP, from, to, startS, stopS, 0, SEGMENT_BYTES);
        }
    }

    public int endS() {
        return reportsS.get(reportsS.size() - 1);
    }

    /** The lines that tests/ns3/world.cc reads, where the nodes without an agent run {@code builtIn}. */
    String describe(Map<Integer, Agent> agents, String builtIn) {
        StringJoiner lines = new StringJoiner("\n", "", "\nrun\n");
        lines.add("seed " + seed);
        lines.add(channel.describe());
        lines.add(Line.of("move", movement.speedMPerS(), movement.sideM(), movement.waypoints() ? 1 : 0));
        lines.add("set ns3::TcpSocket::SegmentSize " + SEGMENT_BYTES);
        // The send buffer stands for the window, since ns-3 3.37 crashes when a small receive window closes.
        lines.add("set ns3::TcpSocket::SndBufSize " + WINDOW_SEGMENTS * SEGMENT_BYTES);
        // Nodes that started together would measure and send in step, which real ones never do.
        Random boot = new Random(seed);
        for (int node = 0; node < places.size(); node++) {
            Place place = places.get(node);
            lines.add(Line.of(
                    agents.containsKey(node) ? "external" : builtIn, boot.nextInt(1_000_000), place.xM(), place.yM()));
        }
        for (Transfer each : transfers) {
            lines.add(Line.of(
                    each.traffic() == TrafficClass.TCP ? "tcp" : "udp",
                    each.from(),
                    each.to(),
                    microseconds(each.startS()),
                    microseconds(each.stopS()),
                    each.periodUs(),
                    each.packetBytes()));
        }
        reportsS.forEach(seconds -> lines.add("report " + microseconds(seconds)));
        return lines.toString();
    }

    private static long microseconds(double seconds) {
        return Math.round(seconds * 1e6);
    }
}
