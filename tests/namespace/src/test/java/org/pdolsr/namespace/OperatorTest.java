package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pdolsr.lab.Layout;

/** What an operator sees: errors, the log, reloading and the status commands. */
class OperatorTest extends LabTestBase {
    private static final String RUN = "$PDOLSR run --config /dev/null mesh0";

    @BeforeEach
    void buildLab() throws IOException {
        build(new Layout().chain("a", "b"));
    }

    private static void assertRefused(Result result, String... words) {
        assertThat(result.status()).isOne();
        assertThat(result.output().lines().filter(line -> !line.contains(" info: ")))
                .singleElement()
                .asString()
                .contains(words);
    }

    @Test
    void aMissingCapabilityIsNamedWithItsCure() throws Exception {
        assertRefused(sh("a", "setpriv --bounding-set -net_admin " + RUN), "CAP_NET_ADMIN", "sudo");
        assertRefused(sh("a", "setpriv --bounding-set -net_bind_service " + RUN), "CAP_NET_BIND_SERVICE", "sudo");
        assertRefused(sh("a", "setpriv --bounding-set -sys_admin $PDOLSR lab"), "CAP_SYS_ADMIN", "sudo");
    }

    @Test
    void anOrdinaryUserWithTheThreeCapabilitiesRoutesWithoutAWarning(@TempDir Path directory) throws Exception {
        unprivilegedDaemon("a", "--clear-groups", directory);
        daemon("b");
        awaitAllRouted();
        assertThat(log("a")).doesNotContain("warning");
    }

    @Test
    void aTakenPortIsNamedWithItsCure() throws Exception {
        try (DatagramSocket other =
                lab.node("a").namespace().call(() -> new DatagramSocket(698, InetAddress.getByName("10.77.0.1")))) {
            assertRefused(sh("a", RUN), "UDP port " + other.getLocalPort() + " is in use", "stop it first");
        }
        assertThat(ip("a", "rule")).doesNotContain("ipproto");
    }

    @Test
    void aSecondDaemonIsRefusedAndHarmsNothing() throws Exception {
        daemon("a");
        daemon("b");
        awaitAllRouted();
        assertRefused(sh("a", RUN.replace("mesh0", "other0")), "already running in this network namespace");
        assertThat(lab.unroutedPairs()).isEmpty();
        assertThat(log("a")).doesNotContain("warning");
    }

    @Test
    void routingGoesOnWithoutTheStatusPortSysctlsOrPacketSampling() throws Exception {
        output("a", "echo 0 >/proc/sys/net/ipv4/ip_forward");
        try (ServerSocket other = lab.node("a").namespace().call(() -> new ServerSocket(6980))) {
            lab.start(
                    lab.node("a"),
                    List.of(
                            "sh",
                            "-c",
                            "mount --bind -o ro /proc/sys /proc/sys"
                                    + " && exec setpriv --bounding-set -net_raw \"$0\" run --config /dev/null mesh0",
                            LAUNCHER.toString()));
            daemon("b");
            awaitAllRouted();
            assertThat(log("a"))
                    .contains(
                            "cannot serve status on 127.0.0.1:" + other.getLocalPort(),
                            "net.ipv4.ip_forward is not 1",
                            "grant CAP_NET_RAW");
        }
    }

    @Test
    void aMalformedPacketIsCountedAndLoggedWithinBounds() throws Exception {
        daemon("a");
        daemon("b");
        awaitAllRouted();
        try (DatagramSocket socket = lab.node("b").namespace().call(DatagramSocket::new)) {
            for (int length = 1; length <= 40; length++) {
                socket.send(new DatagramPacket(
                        new byte[length], length, lab.node("a").address().toInetAddress(), 698));
            }
        }
        eventually(() -> assertThat(counter("a", "malformed_packets")).isEqualTo(40));
        assertThat(log("a").lines().filter(line -> line.contains("dropped a malformed packet from 10.77.0.2")))
                .hasSize(5);
        assertThat(lab.unroutedPairs()).isEmpty();
    }

    @Test
    void aReloadAppliesAGoodFileAndRefusesABadOne(@TempDir Path directory) throws Exception {
        Path file = Files.writeString(
                directory.resolve("pdolsr.toml"), "interfaces = ['mesh0']\nannounce = ['192.168.1.0/24']");
        Process daemon =
                lab.start(lab.node("a"), List.of("nohup", LAUNCHER.toString(), "run", "--config", file.toString()));
        daemon("b");
        eventually(() -> assertThat(lab.node("b").routedDestinations()).contains("192.168.1.0/24"));

        Files.writeString(file, "interfaces = ['mesh0']\nanounce = []");
        signal("HUP", daemon.pid());
        awaitLog("a", "the old settings stay: " + file + ":2: unknown setting 'anounce'");

        Files.writeString(file, "interfaces = ['mesh0']\nannounce = ['192.168.2.0/24']\nload.enabled = false");
        signal("HUP", daemon.pid());
        eventually(() -> assertThat(lab.node("b").routedDestinations())
                .containsExactlyInAnyOrder("10.77.0.1", "192.168.2.0/24"));
        eventually(() -> assertThat(ip("a", "rule")).doesNotContain("ipproto"));
        assertThat(log("a") + log("b")).doesNotContain("is down");
    }

    @Test
    void showAndExplainDescribeTheRunningDaemon() throws Exception {
        // On a busy host, a train can stall and make the link cost more than 1.
        daemon("a", "link.cost=etx");
        daemon("b", "link.cost=etx", "announce=192.168.6.0/24");
        eventually(() -> assertThat(output("a", "$PDOLSR show routes"))
                .containsPattern("192.168.6.0/24 +10.77.0.2 +1.00 +1 +10.77.0.2 on mesh0"));
        assertThat(output("a", "$PDOLSR show neighbors"))
                .containsPattern("10.77.0.2 +10.77.0.2 +mesh0 +symmetric +1.00 +1.00 +1.00 +3");
        eventually(() -> assertThat(output("a", "$PDOLSR show topology"))
                .containsPattern("10.77.0.2 +10.77.0.1 +1.00")
                .contains("192.168.6.0/24"));
        eventually(() ->
                assertThat(output("a", "$PDOLSR show load")).contains("counters and packet samples", "this node"));
        assertThat(output("a", "$PDOLSR show counters")).containsPattern("packets_received +[1-9]");
        assertThat(output("a", "$PDOLSR explain 192.168.6.9"))
                .contains("Route to 192.168.6.0/24, at node 10.77.0.2", "the only candidate");
        assertRefused(
                sh("a", "$PDOLSR explain 10.77.0.9"),
                "no mesh route to 10.77.0.9/32; the host's own route to 10.77.0.0/16");

        assertThat(JsonParser.parseString(output("a", "$PDOLSR show routes --json"))
                        .getAsJsonObject()
                        .getAsJsonArray("routes")
                        .get(0))
                .isEqualTo(JsonParser.parseString("""
                        {"destination": "10.77.0.2/32", "node": "10.77.0.2", "cost": 1, "hops": 1, "note": null,
                         "nextHop": %1$s, "tcp": %1$s, "udp": %1$s, "tcpSpread": null}
                        """.formatted("{'gateway': '10.77.0.2', 'interfaceName': 'mesh0'}")));
        assertThat(httpStatus("POST /v1/routes HTTP/1.0")).contains("405");
        assertThat(httpStatus("GET /nothing HTTP/1.0")).contains("404");
        assertThat(httpStatus("GET /v1/explain?destination=%zz HTTP/1.0")).contains("400");
        assertThat(httpStatus("GET /" + "x".repeat(5000) + " HTTP/1.0")).contains("400");
    }

    private String httpStatus(String requestLine) throws IOException {
        try (Socket socket = lab.node("a").namespace().call(() -> new Socket("127.0.0.1", 6980))) {
            socket.getOutputStream().write((requestLine + "\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
            return new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.US_ASCII))
                    .readLine();
        }
    }

    @Test
    void doctorNamesEachFaultWithItsCureAndThenFindsNone() throws Exception {
        build(new Layout().chain("a", "b"));
        ip("a", "address flush mesh0");
        Result before = sh("a", "setpriv --bounding-set -net_admin $PDOLSR doctor --config /dev/null mesh0 mesh9");
        assertThat(before.status()).isOne();
        assertThat(before.output())
                .contains("lacks CAP_NET_ADMIN", "ip address add", "does not exist", "the daemon will set");

        daemon("b");
        awaitLog("b", "status at");
        assertThat(output("b", "$PDOLSR doctor --config /dev/null mesh0"))
                .contains("held by the running pdolsr", "counters and packet samples");
        assertThat(sh("b", "$PDOLSR doctor --config /dev/null --set http.listen= mesh0")
                        .output())
                .contains("held by another program");
        output("b", "echo 1 >/proc/sys/net/ipv4/conf/mesh0/rp_filter");
        assertThat(sh("b", "$PDOLSR doctor --config /dev/null mesh0").output())
                .contains("sysctl -w net.ipv4.conf.mesh0.rp_filter=0");
    }
}
