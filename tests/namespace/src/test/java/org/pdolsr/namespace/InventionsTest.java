package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.ScriptedNeighbor;
import org.pdolsr.status.Reports;

/**
 * A flood that needs the real heap. It runs alone, because the victim needs most of a core for its 59,000 routes, and
 * with a small share of one it never catches up with its packets.
 */
@Tag("system")
@Isolated
class InventionsTest extends LabTestBase {
    @Test
    void aFloodOfInventionsStopsAtTheLimitsWithinThePackagedHeap() throws Exception {
        build(Shapes.grid(2, 1).chain("a", "c"));
        Process victim = daemon("a");
        ip("b", "route add local 100.128.0.0/16 dev lo");
        // This one only watches, and is spared the flood.
        daemon("c", "limits.nodes=5", "limits.prefixes=0", "mobility.probes=false");
        try (ScriptedNeighbor mesh = new ScriptedNeighbor(lab.node("b"), lab.node("a"), Shapes.grid(100, 90))) {
            eventually(() -> assertThat(lab.node("a").routedDestinations()).hasSize(9001));
            Set<String> before = lab.node("a").routedDestinations();

            for (int batch = 0; batch < 1500; batch++) {
                mesh.invent(batch);
                inventNeighbor(batch);
                awaitRead(victim);
            }

            awaitLog("a", "is full at");
            assertThat(status("a", "/v1/neighbors", Reports.Neighbors.class).neighbors())
                    .hasSizeBetween(500, 1000);
            eventually(() -> assertThat(lab.node("a").routedDestinations()).hasSize(59_001));
            assertThat(lab.node("a").routedDestinations().containsAll(before)).isTrue();
            assertThat(victim.isAlive()).isTrue();
            assertThat(log("c")).contains("is up").doesNotContain("is down");
        }
    }

    /** Waits until no packet is queued for port 698. Nothing is invented twice, so none may be dropped. */
    private static void awaitRead(Process daemon) throws IOException, InterruptedException {
        Path sockets = Path.of("/proc/" + daemon.pid() + "/net/udp");
        long endNs = System.nanoTime() + PATIENCE.toNanos();
        do {
            assertThat(endNs - System.nanoTime()).as("patience for the queue").isPositive();
            Thread.sleep(10);
        } while (Files.readAllLines(sockets).stream()
                .map(line -> line.strip().split("\\s+"))
                .anyMatch(fields -> fields[1].endsWith(":02BA") && !fields[4].endsWith(":00000000")));
    }

    private void inventNeighbor(int number) throws IOException {
        Address address = Address.parse("100.128." + number / 250 + "." + (1 + number % 250));
        BodyCodec.Encoded hello = new BodyCodec(Family.IPV4, Dialect.ETX)
                .encode(new Hello(WireTime.LONGEST, Hello.WILL_DEFAULT, List.of()));
        SequenceNumber zero = new SequenceNumber(0);
        byte[] packet = new Packet(
                        zero, List.of(new Message(hello.type(), WireTime.LONGEST, address, 1, 0, zero, hello.bytes())))
                .encode();
        try (DatagramSocket socket =
                lab.node("b").namespace().call(() -> new DatagramSocket(0, address.toInetAddress()))) {
            socket.send(new DatagramPacket(
                    packet, packet.length, lab.node("a").address().toInetAddress(), Packet.UDP_PORT));
        }
    }
}
