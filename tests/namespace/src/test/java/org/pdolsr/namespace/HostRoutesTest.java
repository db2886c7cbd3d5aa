package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.Change;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.kernel.KernelRoute;
import org.pdolsr.kernel.RouteNetlink;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;

/** The kernel contract. Node a is the host under test, b its gateway, and lan a machine that runs no daemon. */
class HostRoutesTest extends LabTestBase {
    private static final List<String> PROTOCOLS = List.of("tcp", "udp", "icmp");

    @BeforeEach
    void buildLab() throws IOException {
        build(new Layout().chain("a", "b").add("lan"));
        cable("a", "lan", "eth0", "192.168.1");
    }

    private void assertRoute(String destination, String expected) throws IOException {
        for (String protocol : PROTOCOLS) {
            assertThat(ip("a", "route get " + destination + " ipproto " + protocol))
                    .as(protocol)
                    .contains(expected);
        }
    }

    private void awaitMeshDefault() throws Exception {
        eventually(() -> assertRoute("203.0.113.1", "via 10.77.0.2 dev mesh0"));
    }

    private String hostState() throws Exception {
        return ip("a", "-4 route show table all")
                + ip("a", "rule")
                + output("a", "grep -r . /proc/sys/net/ipv4/conf /proc/sys/net/ipv4/ip_forward");
    }

    @ParameterizedTest
    @ValueSource(ints = {254, 111})
    void aMeshDefaultRouteShadowsNoRouteOfTheHost(int table) throws Exception {
        daemon("a", "kernel.table=" + table);
        daemon("b", "announce=0.0.0.0/0");
        awaitMeshDefault();
        assertThat(ip("a", "route get 203.0.113.1 ipproto tcp")).contains("table 206");
        assertThat(ip("a", "route get 203.0.113.1 ipproto udp")).contains("table 217");
        assertRoute("192.168.1.2", "192.168.1.2 dev eth0");

        LabNode lan = lab.node("lan");
        LabNode onLan = new LabNode("lan", Address.parse("192.168.1.2"), lan.namespace(), lan.log());
        ip("lan", "link delete mesh0");
        LongSupplier udp = lab.traffic().udp(lab.node("a"), onLan, 100);
        LongSupplier tcp = lab.traffic().tcp(lab.node("a"), onLan, 1, 100);
        eventually(() -> assertThat(Math.min(udp.getAsLong(), tcp.getAsLong())).isGreaterThan(5000));

        ip("a", "route add 172.16.0.0/12 via 192.168.1.2");
        eventually(() -> assertRoute("172.16.0.1", "via 192.168.1.2"));
        ip("a", "route add default via 192.168.1.2 proto dhcp metric 1024");
        eventually(() -> assertRoute("203.0.113.1", "via 192.168.1.2"));
        assertRoute("10.77.0.2", "via 10.77.0.2");

        // The kernel drops the LAN's routes with the link, and sends no notice of that.
        ip("a", "link set eth0 down");
        awaitMeshDefault();
        eventually(() -> assertThat(ip("a", "route show table 206")).doesNotContain("192.168.1.0", "172.16.0.0"));
    }

    @Test
    void aStopLeavesTheHostAsItWasAndTellsTheMesh() throws Exception {
        output(
                "a",
                "cd /proc/sys/net/ipv4; echo 0 >ip_forward; cd conf;"
                        + " echo 1 | tee {all,mesh0}/rp_filter eth0/forwarding; echo 0 >all/accept_redirects");
        ip("a", "rule add priority 100 ipproto tcp dport 9 lookup 50");
        ip("a", "route add 172.16.0.0/12 via 192.168.1.2 table 206");
        String before = hostState();
        Process daemon = daemon("a");
        daemon("b", "announce=0.0.0.0/0");
        awaitMeshDefault();
        awaitAllRouted();
        assertThat(output("a", "cd /proc/sys/net/ipv4; cat ip_forward conf/{all,mesh0}/{rp_filter,send_redirects}"))
                .isEqualTo("1\n0\n0\n0\n0\n");

        assertThat(stop(daemon)).isZero();
        assertThat(hostState()).isEqualTo(before);
        awaitLog("b", "is down: the neighbor reports it lost");
    }

    @Test
    void whatOthersDeleteIsPutBackAndWhatAKilledDaemonLeftIsRemoved() throws Exception {
        Process killed = daemon("a");
        Process peer = daemon("b", "announce=0.0.0.0/0");
        awaitMeshDefault();
        String whole = hostState();
        output("a", "ip route flush table 217; ip route delete default; ip rule delete ipproto tcp");
        eventually(() -> assertThat(hostState()).isEqualTo(whole));
        awaitLog("a", "that something else had removed");

        String rules = ip("a", "rule");
        killed.destroyForcibly().waitFor();
        stop(peer);
        assertThat(ip("a", "route show table all proto 169")).contains("default");
        daemon("a", "restart.grace-time=5");
        eventually(() -> assertThat(ip("a", "route show table all proto 169")).isEmpty());
        assertThat(ip("a", "rule")).isEqualTo(rules);
    }

    @Test
    void oneInterfaceAndItsNeighborsAreReadWithoutTheOthers() throws Exception {
        LabNode node = lab.node("a");
        node.ip("link add spare index 777 up type veth peer name spare-peer");
        node.ip("neighbor add 192.0.2.1 lladdr 02:00:00:00:00:01 dev spare");
        node.ip("neighbor add 192.0.2.2 lladdr 02:00:00:00:00:02 dev mesh0");
        try (RouteNetlink netlink = node.namespace().call(RouteNetlink::new)) {
            assertThat(netlink.link(777).orElseThrow().name()).isEqualTo("spare");
            assertThat(netlink.link(9999)).isEmpty();
            assertThat(netlink.neighbors(Family.IPV4, 777))
                    .map(entry -> entry.address().toString())
                    .containsExactly("192.0.2.1");
            assertThat(netlink.neighbors(Family.IPV4))
                    .map(entry -> entry.address().toString())
                    .contains("192.0.2.1", "192.0.2.2");
        }
    }

    @Test
    void thousandsOfPrefixesInstallAndOneThatTheKernelRefusesDoesNotStopTheRest() throws Exception {
        List<Change> changes = new ArrayList<>();
        try (RouteNetlink netlink = lab.node("a").namespace().call(RouteNetlink::new)) {
            int mesh = netlink.links().stream()
                    .filter(link -> link.name().equals("mesh0"))
                    .findFirst()
                    .orElseThrow()
                    .index();
            for (int i = 0; i < 5000; i++) {
                KernelRoute.Via via = new KernelRoute.Via(Address.parse("10.99.0.1"), i % 1000 == 63 ? 9999 : mesh);
                changes.add(new Change.ReplaceRoute(
                        new KernelRoute(7000, Prefix.parse("172.16." + i / 250 + "." + i % 250), 1, 99, via)));
            }
            assertThat(netlink.apply(changes).keySet())
                    .containsExactlyElementsOf(IntStream.range(0, 5)
                            .mapToObj(i -> changes.get(1000 * i + 63))
                            .toList());
            assertThat(netlink.routes(Family.IPV4))
                    .filteredOn(route -> route.table() == 7000)
                    .hasSize(4995);
        }
        assertThat(ip("a", "route show table 7000"))
                .hasLineCount(4995)
                .contains("172.16.0.1 via 10.99.0.1 dev mesh0 proto openr metric 1 onlink");
    }

    @Test
    void anInterfacesCountersAreReadAlone() throws Exception {
        LabNode node = lab.node("a");
        node.ip("link add counted index 778 type veth peer name counted-peer index 779");
        for (String name : List.of("counted", "counted-peer")) {
            node.ip("link set " + name + " addrgenmode none");
            node.ip("link set " + name + " up");
        }
        node.ip("address add 198.51.100.1/24 dev counted");
        node.ip("neighbor add 198.51.100.2 lladdr 02:00:00:00:00:01 dev counted");
        try (RouteNetlink netlink = node.namespace().call(RouteNetlink::new);
                DatagramSocket socket = node.namespace().call(DatagramSocket::new)) {
            socket.send(new DatagramPacket(new byte[100], 100, InetAddress.getByName("198.51.100.2"), 9));

            eventually(() -> assertThat(netlink.counters(779)).contains(new KernelLink.Counters(1, 0, 142, 0)));
            assertThat(netlink.counters(778)).contains(new KernelLink.Counters(0, 1, 0, 142));
            assertThat(netlink.counters(9999)).isEmpty();
        }
    }
}
