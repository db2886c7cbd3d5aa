package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.lab.Shapes;
import org.pdolsr.status.Reports;

class TrafficClassesTest extends LabTestBase {
    /** Has the relays' kernels count what they forward from a to d. */
    private void countForwardedPackets() throws Exception {
        String match = "ip saddr " + lab.node("a").address() + " ip daddr "
                + lab.node("d").address();
        for (String relay : List.of("b", "c")) {
            output(relay, """
                    nft -f - <<END
                    table ip test {
                      chain forward {
                        type filter hook forward priority 0;
                        %1$s ip protocol tcp counter
                        %1$s ip protocol udp counter
                      }
                    }
                    END""".formatted(match));
        }
    }

    private long forwarded(String relay, String protocol) throws Exception {
        Matcher count =
                Pattern.compile(protocol + " counter packets (\\d+)").matcher(output(relay, "nft list ruleset"));
        assertThat(count.find()).isTrue();
        return Long.parseLong(count.group(1));
    }

    /** Each way round, one of the two protocols must leave the shortest path, which is through b. */
    @ParameterizedTest
    @CsvSource({"e, f, g, h, c, b", "g, h, e, f, b, c"})
    void udpAndTcpBetweenTheSameHostsTakeDifferentRelays(
            String udpFrom, String udpTo, String tcpFrom, String tcpTo, String udpRelay, String tcpRelay)
            throws Exception {
        startMesh(Shapes.diamond());
        for (String node : List.of("a", "b", "c", "d")) {
            // The two paths are equally short only once their links have been measured.
            eventually(() -> assertThat(status(node, "/v1/neighbors", Reports.Neighbors.class)
                            .neighbors())
                    .allSatisfy(link -> assertThat(link.costInRoutes()).isEqualTo(1)));
        }
        lab.traffic().udp(lab.node(udpFrom), lab.node(udpTo), 2000);
        lab.traffic().tcp(lab.node(tcpFrom), lab.node(tcpTo), 4, 16);
        lab.traffic().udp(lab.node("a"), lab.node("d"), 200);
        LongSupplier tcpArrived = lab.traffic().tcp(lab.node("a"), lab.node("d"), 1, 400);
        eventually(() -> {
            assertThat(status("a", "/v1/load", Reports.Loads.class).nodes())
                    .filteredOn(node ->
                            node.node().equals(lab.node(udpRelay).address().toString()))
                    .extracting(node -> node.load().sessions())
                    .containsExactly(5);
            assertThat(path("a", "d", "udp")).isEqualTo("a-" + udpRelay + "-d");
            assertThat(path("a", "d", "tcp")).isEqualTo("a-" + tcpRelay + "-d");
        });

        countForwardedPackets();
        eventually(() -> {
            assertThat(forwarded(udpRelay, "udp")).isGreaterThan(1000);
            assertThat(forwarded(tcpRelay, "tcp")).isGreaterThan(300);
        });
        assertThat(forwarded(udpRelay, "tcp")).isZero();
        assertThat(forwarded(tcpRelay, "udp")).isZero();
        assertThat(tcpArrived.getAsLong()).isGreaterThan(300_000);
        assertThat(output("a", "$PDOLSR explain " + lab.node("d").address()))
                .contains(udpRelay.equals("c") ? "moved here for less traffic" : "moved here for fewer sessions");
    }

    @Test
    void lightSessionsAreCountedBesideAFloodAndIdleOnesAreNot() throws Exception {
        startMesh(Shapes.grid(3, 1));
        try (ServerSocket server = lab.node("c").namespace().call(() -> new ServerSocket(80));
                Socket idle = lab.node("a").namespace().call(() -> new Socket("10.77.0.3", server.getLocalPort()))) {
            idle.getOutputStream().write(1);
            eventually(() -> assertThat(ownLoad("b").sessions()).isOne());
            eventually(() -> assertThat(ownLoad("b").sessions()).isZero());
        }
        lab.traffic().udp(lab.node("a"), lab.node("c"), 10_000);
        lab.traffic().tcp(lab.node("a"), lab.node("c"), 1, 50_000);
        lab.traffic().tcp(lab.node("a"), lab.node("c"), 6, 8);
        eventually(() -> {
            Reports.Load load = ownLoad("b");
            assertThat(load.trafficPercent()).isGreaterThan(100);
            // A light session is hidden if it happens to share a sampling stratum with the heavy one.
            assertThat(load.sessions()).isBetween(4, 7);
        });
    }
}
