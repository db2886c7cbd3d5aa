package org.pdolsr.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.bench.ns3.World.Place;
import org.pdolsr.lab.Commands;

@Tag("system")
class FadingMeshTest {
    @Test
    void realPacketsReachNearNodesAndNotFarOnes() throws IOException, InterruptedException {
        List<Place> line = List.of(new Place(0, 0), new Place(30, 0), new Place(60, 0), new Place(1000, 0));
        try (FadingMesh mesh = new FadingMesh(Checkout.simulator(), 1, line)) {
            mesh.route(List.of(0, 1, 2));

            assertThat(ping(mesh, 1, 20)).contains("ttl=64");
            assertThat(ping(mesh, 2, 20)).contains("ttl=63");
            assertThatIOException().isThrownBy(() -> ping(mesh, 3, 3)).withMessageContaining(" 0 received");
            assertThat(Download.mbps(mesh.lab(), mesh.node(0), mesh.node(2), 2)).isPositive();
            mesh.node(3).ip("route add unreachable " + mesh.node(1).address());
            assertThat(Download.mbps(mesh.lab(), mesh.node(1), mesh.node(3), 2)).isZero();
            assertThat(mesh.end().worstMs()).isPositive();
        }
    }

    @Test
    void daemonsRunOnTheTaps() throws IOException, InterruptedException {
        try (FadingMesh mesh = new FadingMesh(Checkout.simulator(), 1, List.of(new Place(0, 0), new Place(30, 0)))) {
            mesh.startDaemons(Peer.PDOLSR);

            String neighbor = mesh.node(1).address().toString();
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(mesh.node(0).ip("route")).contains(neighbor));
        }
    }

    /** From node 0, until one answer comes. */
    private static String ping(FadingMesh mesh, int to, int limitS) throws IOException {
        List<String> ping = List.of(
                "ping",
                "-n",
                "-c",
                "1",
                "-w",
                String.valueOf(limitS),
                mesh.node(to).address().toString());
        return Commands.run(mesh.node(0).command(ping).toArray(String[]::new));
    }
}
