package org.pdolsr.core;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.core.wire.NeighborType;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** For {@code tests/fuzz}: OLSR packets with every extension, as a running router takes them from a neighbour. */
public final class PacketFuzzer {
    private static final List<RouterConfig> CONFIGS = Stream.of("flood", "hybrid", "cluster")
            .flatMap(mode ->
                    Stream.of("etx", "hops").map(metric -> Configs.router("topology.mode=" + mode, "metric=" + metric)))
            .toList();

    private PacketFuzzer() {}

    /** The first byte chooses the settings. Packets follow, each with the length that its header gives. */
    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length == 0) {
            return;
        }
        Bench bench = new Bench(CONFIGS.get(Byte.toUnsignedInt(input[0]) % CONFIGS.size()), "10.77.0.1");
        Hello.Block us = bench.block(LinkType.SYM_LINK, NeighborType.MPR_NEIGH, "10.77.0.1");
        bench.deliver("10.77.0.2", bench.hello("10.77.0.2", Hello.WILL_DEFAULT, us));
        for (int at = 1; at + 2 <= input.length; ) {
            int end = Math.min(
                    input.length,
                    at + Math.max(2, Short.toUnsignedInt(ByteBuffer.wrap(input).getShort(at))));
            bench.router.receive(
                    Bench.INTERFACE, Address.parse("10.77.0.2"), Arrays.copyOfRange(input, at, end), bench.nowMs);
            bench.run(50);
            at = end;
        }
        bench.run(600);
        for (Prefix prefix : bench.routes.keySet()) {
            if (!prefix.isRoutable() || prefix.equals(Prefix.parse("10.77.0.1"))) {
                throw new AssertionError("a route to " + prefix);
            }
        }
    }

    /** What a neighbour really sends over lossy links, under each of the settings. */
    public static List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        for (RouterConfig config : CONFIGS) {
            Simulation sim = new Simulation(Shapes.grid(6, 1).lose(0.2), 1);
            // With no unicast between a and b, their requests and answers are enclosed too.
            Simulation.Channel lossy = sim.channel;
            sim.channel = (from, to, packet) -> (from.equals("a") || to.equals("a")) && Meshes.isUnicast(packet)
                    ? null
                    : lossy.carry(from, to, packet);
            ByteArrayOutputStream heard = new ByteArrayOutputStream();
            heard.write(seeds.size());
            sim.tap = sent ->
                    heard.writeBytes(sent.from().equals("b") && heard.size() < 3000 ? sent.bytes() : new byte[0]);
            sim.layout
                    .nodes()
                    .forEach(node -> sim.start(
                            node,
                            config.announcing(node.equals("d") ? List.of(Prefix.parse("192.168.1.0/24")) : List.of())));
            new SimTraffic(sim, true).tcp("b", "e", 2, 10);
            sim.run(8000);
            seeds.add(heard.toByteArray());
        }
        return seeds;
    }
}
