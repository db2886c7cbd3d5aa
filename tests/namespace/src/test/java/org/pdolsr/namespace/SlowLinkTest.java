package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A triangle in which a-c carries 1 Mbit/s and the other links 20. Only packet trains can tell them apart. */
class SlowLinkTest extends TriangleTestBase {
    @BeforeEach
    void buildAndShape() throws Exception {
        buildTriangle();
        for (String from : lab.layout().nodes()) {
            output(from, "tc qdisc add dev mesh0 root handle 1: htb");
            for (String to : lab.layout().hearersOf(from)) {
                shape(from, to, from.equals("b") || to.equals("b") ? 20 : 1);
            }
        }
    }

    /** htb only sorts the unicasts by neighbour. tbf's bucket holds one frame, so it spaces them as a radio would. */
    private void shape(String from, String to, int mbps) throws Exception {
        output(from, """
                tc -batch - <<END
                class add dev mesh0 parent 1: classid 1:%1$s htb rate 10gbit burst 1m cburst 1m quantum 1514
                qdisc add dev mesh0 parent 1:%1$s tbf rate %2$dmbit burst 1600 latency 50ms
                filter add dev mesh0 parent 1: u32 match ether dst %3$s flowid 1:%1$s
                END
                """.formatted(to, mbps, macAddress(to)));
    }

    @Test
    void trafficTakesTwoFastHopsInsteadOfOneSlow() throws Exception {
        startAll();

        awaitDetour(this::ipv4);
    }

    @Test
    @Tag("system")
    void signedTrainsAreTimedToo(@TempDir Path directory) throws Exception {
        Path key = Files.writeString(directory.resolve("key"), output("a", "$PDOLSR keygen"));
        startAll("auth.key-file=" + key);

        awaitDetour(this::ipv4);
        for (String node : lab.layout().nodes()) {
            assertThat(counter(node, "auth_failures")).as(node).isZero();
        }
    }

    @Test
    @Tag("system")
    void trainsAreTimedInIpv6() throws Exception {
        for (String node : lab.layout().nodes()) {
            ip(node, "address add fd77::" + node + "/128 dev mesh0 nodad");
            ip(node, "address add fe80::" + node + "/64 dev mesh0 nodad");
        }
        startAll("family=ipv6");

        awaitDetour(node -> "fd77::" + node);
    }

    @Test
    @Tag("system")
    void plainEtxKeepsTheSlowLink() throws Exception {
        startAll("link.cost=etx");

        eventually(() -> {
            assertThat(linkCost("a", ipv4("c"))).isEqualTo(1);
            assertThat(linkCost("c", ipv4("a"))).isEqualTo(1);
            assertRoutedDirectly();
        });
        // By airtime, the first trains would have gone within this time.
        throughout(15, this::assertRoutedDirectly);
        assertThat(linkCost("a", ipv4("c"))).isEqualTo(1);
        assertThat(counter("a", "trains_sent")).isZero();
    }

    private String ipv4(String node) {
        return lab.node(node).address().toString();
    }

    private void awaitDetour(Function<String, String> addressOf) throws Exception {
        eventually(() -> {
            assertDetour("a", "c", addressOf);
            assertDetour("c", "a", addressOf);
        });
        assertPings("a", addressOf.apply("c"));
        assertThat(log("a") + log("b") + log("c")).doesNotContain("warning");
    }

    /** A frame takes 27 times as long as at 54 Mbit/s on the slow link, and 1.3 times on the others. */
    private void assertDetour(String from, String to, Function<String, String> addressOf) throws IOException {
        // The upper bound is below the cost of a link that has yet to answer a probe.
        assertThat(linkCost(from, addressOf.apply(to))).isBetween(10.0, 50.0);
        assertThat(linkCost(from, addressOf.apply("b"))).isBetween(1.0, 5.0);
        assertThat(ip(from, "route get " + addressOf.apply(to))).contains("via " + addressOf.apply("b") + " ");
    }
}
