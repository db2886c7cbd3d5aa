package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Layout;
import org.pdolsr.status.Reports;

class InterfacesTest extends LabTestBase {
    @Test
    void anInterfaceIsWaitedForAndFollowedThroughFlapsRenumberingAndRemoval() throws Exception {
        build(new Layout().add("a").add("b"));
        Process daemon = daemon("a", "interfaces=wlan0");
        daemon("b", "interfaces=wlan0");
        awaitLog("a", "interface wlan0 does not exist; waiting for it (this host has lo, mesh0)");

        cable("a", "b", "wlan0", "10.1.0");
        Check routed =
                () -> assertThat(ip("a", "route show table all proto 169").lines())
                        .hasSize(3)
                        .allMatch(route -> route.startsWith("10.1.0.2 via"));
        eventually(routed);
        output("a", "ip link set wlan0 down; ip link set wlan0 up");
        eventually(routed);

        eventually(() -> assertThat(status("a", "/v1/load", Reports.Loads.class).interfaces())
                .hasSize(1));
        long sockets = openSockets(daemon);
        for (int i = 0; i < 50; i++) {
            ip("a", "link delete wlan0");
            cable("a", "b", "wlan0", "10.1.0");
            eventually(routed);
        }
        eventually(() -> assertThat(openSockets(daemon)).isLessThanOrEqualTo(sockets));

        // A host address that has nothing in common with its neighbour's.
        output("a", "ip address flush dev wlan0; ip address add 172.31.9.9/32 dev wlan0");
        eventually(() -> assertThat(lab.node("b").routedDestinations()).contains("172.31.9.9"));
        assertPings("b", "172.31.9.9");
        eventually(() -> assertThat(lab.node("b").routedDestinations()).doesNotContain("10.1.0.1"));
    }

    private static long openSockets(Process process) throws IOException {
        return Commands.run("find", "/proc/" + process.pid() + "/fd", "-lname", "socket:*")
                .lines()
                .count();
    }

    /** Also runs one node without Netty's native library, as on 32-bit ARM. */
    @ParameterizedTest
    @ValueSource(strings = {"etx", "hops"})
    void aNodeWithTwoInterfacesJoinsARadioAndACable(String metric) throws Exception {
        build(new Layout().chain("a", "b").add("c"));
        ip("c", "link delete mesh0");
        cable("b", "c", "eth0", "10.88.0");
        ip("c", "address add 192.168.6.1/24 dev lo");
        daemon("a", "metric=" + metric);
        lab.start(
                lab.node("b"),
                List.of(
                        "env",
                        "PDOLSR_JAVA_OPTIONS=-Dio.netty.transport.noNative=true",
                        LAUNCHER.toString(),
                        "run",
                        "--config",
                        "/dev/null",
                        "--set",
                        "log.level=debug",
                        "--set",
                        "metric=" + metric,
                        "mesh0",
                        "eth0"));
        daemon("c", "metric=" + metric, "interfaces=eth0", "announce=192.168.6.0/24");
        eventually(() -> assertThat(lab.node("a").routedDestinations())
                .containsExactlyInAnyOrder("10.77.0.2", "10.88.0.1", "10.88.0.2", "192.168.6.0/24"));
        assertPings("a", "192.168.6.1");
        assertThat(log("b")).contains("Netty transport: NIO").doesNotContain("warning");
    }
}
