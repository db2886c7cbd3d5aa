package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.lab.Layout;

/** Beside other routing software. Node a has its routes, by a cable to x, and b is a gateway. */
class ForeignRoutesTest extends LabTestBase {
    @BeforeEach
    void buildLab() throws IOException {
        build(new Layout().chain("a", "b").add("x"));
        cable("a", "x", "eth0", "192.168.1");
        daemon("b", "announce=0.0.0.0/0");
    }

    /** Adds or deletes so many /24s from 20.0.0.0 up. */
    private void routes(String verb, int count, int table) throws Exception {
        output("a", """
                seq 0 %d | awk '{ print "route %s " 20 + int($1 / 65536) "." int($1 / 256) %% 256 "." $1 %% 256 \
                ".0/24 via 192.168.1.2 proto bgp table %d" }' | ip -batch -
                """.formatted(count - 1, verb, table));
    }

    private void awaitUdp(String destination, String... expected) throws Exception {
        eventually(() ->
                assertThat(ip("a", "route get " + destination + " ipproto udp")).contains(expected));
    }

    @ParameterizedTest
    @Tag("soak")
    @ValueSource(ints = {100, 254})
    void aMillionRoutesFitThePackagedHeap(int table) throws Exception {
        routes("add", 1_000_000, table);
        Process daemon = daemon("a");
        awaitUdp("203.0.113.1", "via 10.77.0.2");
        awaitUdp("10.77.0.2", "table 217");
        awaitUdp("30.0.0.1", table == 254 ? "via 192.168.1.2" : "via 10.77.0.2");
        assertThat(log("a").contains("limits.prefixes")).isEqualTo(table == 254);

        assertThat(stop(daemon)).isZero();
        assertThat(ip("a", "route show table all proto 169")).isEmpty();
    }

    @Test
    void pastTheLimitTheMainTableDecidesAndNoRouteOfTheHostIsShadowedOrReplaced() throws Exception {
        daemon("a", "limits.prefixes=100", "kernel.table=111", "announce-routes=172.16.0.0/12+");
        awaitUdp("203.0.113.1", "table 217");
        routes("add", 300, 254);
        awaitLog("a", "limits.prefixes");
        awaitUdp("20.1.40.1", "via 192.168.1.2");
        assertThat(ip("a", "route get 20.1.40.1")).contains("via 192.168.1.2");
        awaitUdp("203.0.113.1", "via 10.77.0.2");
        awaitUdp("10.77.0.2", "table 217");
        eventually(() -> assertThat(ip("a", "route show table 217")).hasLineCount(1));

        ip("a", "route add 172.16.5.0/24 via 192.168.1.2");
        eventually(() -> assertThat(lab.node("b").routedDestinations()).contains("172.16.5.0/24"));
        ip("a", "route replace 10.77.0.2 via 192.168.1.2 table 217 metric 6980");
        ip("a", "route delete default proto 169");
        awaitUdp("203.0.113.1", "via 10.77.0.2");
        assertThat(ip("a", "route show table 217")).contains("10.77.0.2 via 192.168.1.2");

        routes("delete", 250, 254);
        awaitUdp("203.0.113.1", "table 217");
        awaitUdp("20.1.40.1", "via 192.168.1.2");
    }

    @Test
    void noticesOfEveryKindKeepTheExemptionsRight() throws Exception {
        daemon("a");
        awaitUdp("203.0.113.1", "table 217");
        output("a", """
                set -e
                ip route add 172.16.1.0/24 via 192.168.1.2; ip route append 172.16.1.0/24 via 192.168.1.3
                ip route delete 172.16.1.0/24 via 192.168.1.2
                ip route add 172.16.2.0/24 via 192.168.1.2; ip route replace 172.16.2.0/24 via 192.168.1.3
                ip route delete 172.16.2.0/24
                ip route add 172.16.3.0/24 nexthop via 192.168.1.2 nexthop via 192.168.1.3
                ip nexthop add id 7 via 192.168.1.2 dev eth0; ip route add 172.16.4.0/24 nhid 7
                ip route add prohibit 172.16.5.0/24""");
        awaitExempt("1345");
        // Linux drops that route with its next hop, and sends no notice of it.
        output("a", "ip nexthop delete id 7; ip route delete 172.16.3.0/24");
        awaitExempt("15");
    }

    private void awaitExempt(String digits) throws Exception {
        eventually(() -> assertThat(output("a", "ip route show table 217 | grep -oP 'throw 172.16.\\K.' | tr -d '\\n'"))
                .isEqualTo(digits));
    }
}
