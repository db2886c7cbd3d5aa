package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Shapes;

/** What a node announces of its own accord, and a daemon that runs from olsrd's file. */
class GatewayTest extends LabTestBase {
    private static final String INTERNET = "192.0.2.53";

    /** Gives a gateway an uplink to x, which stands for the Internet. */
    private void uplink(String gateway, String subnet) throws IOException {
        cable(gateway, "x", "up-" + gateway, subnet);
        ip(gateway, "route add default via " + subnet + ".2");
    }

    @Test
    void aGatewayWithdrawsWhileItsUplinkIsDead() throws Exception {
        build(Shapes.grid(4, 1).add("x"));
        ip("x", "address add " + INTERNET + "/32 dev lo");
        uplink("a", "198.18.1");
        uplink("d", "198.18.2");
        ip("x", "route add default via 198.18.2.1");
        for (String node : List.of("a", "d")) {
            daemon(node, "announce=0.0.0.0/0", "gateway.probes=" + INTERNET);
        }
        daemon("b");
        daemon("c");
        eventually(() -> assertThat(ip("b", "route get " + INTERNET)).contains("via 10.77.0.1"));

        // The cable and the default route stay. Through d, the Internet still answers.
        output(
                "x",
                "nft 'add table ip t; add chain ip t c { type filter hook input"
                        + " priority 0; }; add rule ip t c iifname up-a drop'");
        eventually(() -> assertThat(ip("b", "route get " + INTERNET)).contains("via 10.77.0.3"));
        assertThat(log("a")).contains("the uplink on up-a answers no ping");
        eventually(() ->
                assertThat(ip("a", "route get " + INTERNET + " ipproto 6")).contains("via 10.77.0.2"));
        throughout(7, () -> assertThat(ip("b", "route get " + INTERNET)).contains("via 10.77.0.3"));

        output("x", "nft flush ruleset");
        eventually(() -> assertThat(ip("b", "route get " + INTERNET)).contains("via 10.77.0.1"));
    }

    @Test
    void kernelRoutesThatMatchAreAnnouncedWhileTheyLast() throws Exception {
        build(Shapes.grid(2, 1).add("x"));
        cable("a", "x", "lan0", "192.168.1");
        daemon("a", "announce-routes=192.168.0.0/16+,10.0.0.0/8+", "filter.export=deny 192.168.3.0/24");
        daemon("b");
        for (String network : List.of("192.168.3.0/24", "172.16.0.0/24", "192.168.2.0/24")) {
            ip("a", "route add " + network + " via 192.168.1.2");
        }
        eventually(() -> assertThat(lab.node("b").routedDestinations())
                .containsExactlyInAnyOrder("10.77.0.1", "192.168.1.0/24", "192.168.2.0/24"));

        ip("a", "link set lan0 down");
        eventually(() -> assertThat(lab.node("b").routedDestinations()).containsExactly("10.77.0.1"));
    }

    @Test
    void olsrdsFileGivesItsTablesRulesAndPorts() throws Exception {
        build(Shapes.grid(2, 1));
        daemon("b", "announce=0.0.0.0/0");
        Path file = Olsrd.configure(lab.node("a"), """
                RtTable 111 RtTablePriority 2000
                RtTableDefault 112 RtTableDefaultPriority 40000
                LoadPlugin "olsrd_jsoninfo.so.1.1" { PlParam "accept" "10.77.0.2" }
                LoadPlugin "olsrd_txtinfo.so.1.1" { PlParam "httpheaders" "no" }""");
        lab.start(lab.node("a"), lab.pdolsr(List.of("run", "--config", file.toString())));

        eventually(() -> assertThat(ip("a", "route show table 112"))
                .startsWith("default via 10.77.0.2")
                .hasLineCount(1));
        assertThat(ip("a", "route show table 111")).startsWith("10.77.0.2 via").hasLineCount(1);
        assertThat(ip("a", "rule"))
                .containsPattern("(?s)2000:[^\n]*lookup 217.*2000:[^\n]*lookup 111.*40000:[^\n]*lookup 112");
        assertThat(log("a")).contains("a.conf:2: LockFile");
        String ask = "exec 3<>/dev/tcp/%s; echo /links >&3; cat <&3";
        eventually(
                () -> assertThat(output("b", ask.formatted("10.77.0.1/9090"))).contains("\"remoteIP\": \"10.77.0.2\""));
        assertThat(sh("a", ask.formatted("127.0.0.1/9090")).output()).doesNotContain("remoteIP");
        assertThat(output("a", ask.formatted("127.0.0.1/2006")))
                .startsWith("Table: Links")
                .contains("10.77.0.1\t10.77.0.2");
        assertThat(output("a", "$PDOLSR show routes --watch | head -n 5"))
                .containsPattern("(?s)DESTINATION.*DESTINATION");
    }
}
