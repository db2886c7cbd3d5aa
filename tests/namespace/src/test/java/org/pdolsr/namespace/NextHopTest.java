package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;

/** The gateway and the source of our routes, where two nodes have several links and addresses. */
class NextHopTest extends LabTestBase {
    private static final List<String> PROTOCOLS = List.of(" ipproto tcp", " ipproto udp", "");

    private void assertRoutes(String destination, String expected) throws IOException {
        for (String protocol : PROTOCOLS) {
            assertThat(ip("a", "route get " + destination + protocol))
                    .as(protocol)
                    .contains(expected);
        }
    }

    /** Metric 1 is that of the route with which the kernel is brought to accept a gateway. */
    @ParameterizedTest
    @ValueSource(ints = {6980, 1})
    void ipv6FailsOverAndBackWhateverRoutesCoverTheNeighbor(int metric) throws Exception {
        build(new Layout().add("a").add("b").add("lan"));
        cable("a", "lan", "eth0", "192.168.1");
        for (String link : List.of("1", "2")) {
            cable("a", "b", "w" + link, "10.1." + link);
            for (String node : List.of("a", "b")) {
                ip(node, "address add fd7%s::%s/128 dev w%s nodad".formatted(link, node, link));
            }
        }
        ip("b", "address add fd66::1/48 dev lo");
        ip("a", "route add fd70::/12 via fe80::1 dev eth0");
        ip("a", "route add fd72::b via fe80::1 dev eth0 metric 100");
        String hostRoutes = ip("a", "-6 route show proto boot");
        // At three times the cost of w1, w2 could keep a share of the TCP sessions.
        daemon("a", "family=ipv6", "interfaces=w1,w2", "interface.w2.cost=6", "kernel.metric=" + metric);
        daemon("b", "family=ipv6", "interfaces=w1,w2", "announce=fd66::/48");
        awaitLog("a", "link to fd72::b on w2 is up");
        eventually(() -> assertRoutes("fd66::1", "via fd71::b dev w1"));

        output(
                "b",
                "nft 'add table inet t; add chain inet t i { type filter hook input priority 0; };"
                        + " add chain inet t o { type filter hook output priority 0; };"
                        + " add rule inet t i iifname w1 drop; add rule inet t o oifname w1 drop'");
        eventually(() -> assertRoutes("fd66::1", "via fd72::b dev w2"));
        assertPings("a", "fd66::1");
        assertPings("a", "fd71::b");

        output("b", "nft flush ruleset");
        eventually(() -> assertRoutes("fd66::1", "via fd71::b dev w1"));
        assertThat(ip("a", "-6 route show proto 169").lines()).allMatch(route -> route.contains(" via "));
        assertThat(ip("a", "-6 route show proto boot")).isEqualTo(hostRoutes);
        assertThat(log("a")).doesNotContain("refused", "put back");
    }

    @Test
    void ownPacketsLeaveWithAnAddressThatTheMeshRoutes() throws Exception {
        build(new Layout().chain("a", "b", "c"));
        for (LabNode node : lab.nodes()) {
            node.ip("address flush dev mesh0");
            node.ip("address add 169.254.7." + (7 + lab.nodes().indexOf(node)) + "/16 dev mesh0");
            node.ip("address add " + node.address() + "/32 dev mesh0");
        }
        cable("a", "c", "eth0", "10.1.1");
        daemon("a", "interfaces=mesh0,eth0");
        daemon("b");
        daemon("c", "interfaces=mesh0,eth0");
        eventually(() -> assertRoutes("10.77.0.3", "dev eth0"));
        awaitAllRouted();
        assertRoutes("10.77.0.2", "src 10.77.0.1");

        lab.start(lab.node("c"), List.of("iperf3", "-s"));
        eventually(() -> assertThat(output("c", "ss -ltn")).contains(":5201"));
        lab.start(lab.node("a"), List.of("iperf3", "-b", "100K", "-l", "500", "-t", "200", "-c", "10.77.0.3"));
        long before = awaitReceived(5000);
        ip("c", "link set eth0 down");
        eventually(() -> assertRoutes("10.77.0.3", "via 10.77.0.2"));
        awaitReceived(before + 50_000);
    }

    /** A UDP server that is bound to no address answers from the route's source, and the client checks that. */
    @Test
    void aNeighborIsAnsweredFromTheAddressOnItsLinkWhichStaysRoutedWithoutACarrier() throws Exception {
        build(new Layout().chain("a", "b", "c"));
        cable("a", "c", "eth0", "10.1.1");
        daemon("a", "interfaces=mesh0,eth0", NO_TRAINS);
        daemon("b", NO_TRAINS);
        daemon("c", "interfaces=eth0,mesh0", NO_TRAINS);
        // The one UDP request is not repeated, so both ends must have settled on the cable.
        eventually(() -> {
            assertThat(ip("a", "route show 10.1.1.2")).contains("dev eth0");
            assertThat(ip("c", "route show 10.1.1.1")).contains("dev eth0");
            assertRoutes("10.1.1.2", "dev eth0");
            assertThat(ip("c", "route get 10.1.1.1 ipproto udp")).contains("dev eth0");
        });
        lab.start(lab.node("a"), List.of("iperf3", "-s"));
        lab.start(lab.node("c"), List.of("iperf3", "-s"));
        eventually(() ->
                assertThat(output("a", "ss -ltn") + output("c", "ss -ltn")).containsPattern("(?s):5201.*:5201"));
        output("c", "timeout 60 iperf3 -u -n 1K -l 100 -c 10.1.1.1");

        lab.start(lab.node("a"), List.of("iperf3", "-b", "100K", "-l", "500", "-t", "200", "-c", "10.1.1.2"));
        long before = awaitReceived(5000);
        ip("c", "link set eth0 down");
        eventually(() -> assertRoutes("10.1.1.2", "via 10.77.0.2"));
        awaitReceived(before + 50_000);

        ip("a", "address flush dev eth0");
        eventually(() -> assertThat(lab.node("b").routedDestinations()).doesNotContain("10.1.1.1"));
    }

    /** Waits until a TCP connection has brought c so many bytes, and returns how many. */
    private long awaitReceived(long bytes) throws Exception {
        String ask = "ss -tin | grep -oP 'bytes_received:\\K\\d+' | sort -n | tail -n 1";
        eventually(() ->
                assertThat(Long.parseLong("0" + output("c", ask).strip())).isGreaterThan(bytes));
        return Long.parseLong(output("c", ask).strip());
    }

    @Test
    void theSourceIsOneThatTheHostHasAndCanServeTheDestination() throws Exception {
        build(new Layout().chain("a", "b"));
        for (String node : List.of("a", "b")) {
            ip(node, "address add fd77::" + node + "/128 dev mesh0 nodad");
        }
        ip("a", "address add 2001:db8:1::1/64 dev lo");
        ip("a", "address add 2001:db8:2::1/128 dev mesh0 nodad");
        daemon(
                "a",
                "family=both",
                "main-address=10.99.0.1",
                "interface.mesh0.source=fd77::/16",
                "announce=2001:db8:1::/64");
        daemon("b", "family=both", "announce=::/0,192.168.6.0/24", "kernel.preferred-source=false");

        eventually(() -> assertRoutes("2001:db8:9::1", "src 2001:db8:1::1"));
        assertRoutes("fd77::b", "src fd77::a");
        eventually(() -> assertThat(ip("a", "route show 192.168.6.0/24")).contains("src 10.77.0.1"));
        ip("a", "address add 10.99.0.1/32 dev lo");
        eventually(() -> assertRoutes("192.168.6.1", "src 10.99.0.1"));
        output("a", "ping -c 1 -w 60 -I 10.99.0.1 10.77.0.2");
        assertThat(ip("b", "route show proto 169")).contains("10.99.0.1").doesNotContain("src");
        ip("a", "address delete 10.99.0.1/32 dev lo");
        eventually(() -> assertThat(ip("a", "route show 192.168.6.0/24")).contains("src 10.77.0.1"));
    }
}
