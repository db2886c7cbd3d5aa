package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Shapes;

/** IPv6 and dual stack. Each node's IPv6 address is a /128, so that only routes of ours can lead to it. */
class Ipv6Test extends LabTestBase {
    private String address(String node) {
        return "fd77:" + (lab.nodes().indexOf(lab.node(node)) + 1) + "::1";
    }

    private void addAddresses() throws IOException {
        for (String node : lab.layout().nodes()) {
            addAddress(node, address(node) + "/128");
        }
    }

    /** The lab makes no link-local address, and a router needs one to look for its neighbours. */
    private void addAddress(String node, String address) throws IOException {
        ip(node, "address add " + address + " dev mesh0 nodad");
        ip(node, "address add fe80::" + (lab.nodes().indexOf(lab.node(node)) + 1) + "/64 dev mesh0 nodad");
    }

    private String gateway(String from, String to, int protocol) throws IOException {
        return ip(from, "-6 route get " + address(to) + " ipproto " + protocol)
                .replaceAll("(?s).* via (\\S+) .*", "$1");
    }

    @Test
    void bothFamiliesAreRoutedAndLoadSteersBoth() throws Exception {
        build(Shapes.diamond());
        addAddresses();
        ip("d", "address add fd66::1/48 dev lo");
        Process first = daemon("a", "family=both");
        for (String node : lab.layout().nodes().subList(1, 8)) {
            daemon(node, "family=both", node.equals("d") ? "announce=fd66::/48,192.168.6.0/24,::/0" : "announce=");
        }
        assertPings("a", "fd66::1");
        assertPings("a", lab.node("d").address());
        assertPings("e", address("f"));
        assertPings("g", address("h"));

        lab.start(lab.node("f"), List.of("iperf3", "-s"));
        lab.start(lab.node("h"), List.of("iperf3", "-s"));
        eventually(() ->
                assertThat(output("f", "ss -ltn") + output("h", "ss -ltn")).containsPattern("(?s):5201.*:5201"));
        lab.start(lab.node("e"), List.of("iperf3", "-u", "-b", "2M", "-l", "200", "-t", "200", "-c", address("f")));
        lab.start(
                lab.node("g"), List.of("iperf3", "-P", "4", "-b", "16K", "-l", "500", "-t", "200", "-c", address("h")));
        eventually(() -> {
            assertThat(ownLoad("c").sessions()).isEqualTo(4);
            assertThat(gateway("a", "d", 6)).isEqualTo(address("b"));
            assertThat(gateway("a", "d", 17)).isEqualTo(address("c"));
            assertThat(path("a", "d", "udp")).isEqualTo("a-c-d");
        });
        assertThat(output("a", "$PDOLSR explain fd66::1; $PDOLSR show routes"))
                .contains("Route to fd66::/48, at node " + address("d"), "192.168.6.0/24", "::/0");
        assertThat(ip("a", "-6 route get " + address("d") + " oif mesh0 ipproto 17 dport 698"))
                .as("a probe takes no gateway")
                .doesNotContain(" via ");
        assertThat(log("a")).doesNotContain("warning");

        // An idle link that is this young can expire before probes decide.
        lab.start(lab.node("a"), List.of("ping", "-n", "-i", "0.05", "-c", "12000", address("c")));
        awaitReplies("a");
        lab.change(layout -> layout.link("a", "c", 0));
        awaitLog("a", "link to " + address("c") + " on mesh0 is down: it answers no probe");
        assertThat(stop(first)).isZero();
        assertThat(ip("a", "-6 rule") + ip("a", "-6 route show table all")).doesNotContain("proto 169");
        assertThat(output("a", "cat /proc/sys/net/ipv6/conf/all/forwarding")).isEqualTo("0\n");
    }

    @Test
    void olsrdAndPdolsrMeshFromTheSameFile() throws Exception {
        Olsrd.assumePresent();
        build(Shapes.grid(4, 1));
        for (String node : lab.layout().nodes()) {
            addAddress(node, "fd77::" + node + "/64");
            ip(node, "address add fd66:" + node + "::1/48 dev lo");
            Path file = Olsrd.configure(lab.node(node), "IpVersion 6\nHna6 { fd66:" + node + ":: 48 }");
            lab.start(
                    lab.node(node),
                    "ac".contains(node)
                            ? Olsrd.command(file)
                            : lab.pdolsr(List.of("run", "--config", file.toString())));
        }

        assertPings("a", "fd66:d::1");
        assertPings("d", "fd66:a::1");
    }
}
