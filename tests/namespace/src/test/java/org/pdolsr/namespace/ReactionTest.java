package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Shapes;

/** The mechanisms of fast reaction, on real sockets. How fast they are is for the benchmarks. */
class ReactionTest extends LabTestBase {
    private void ping(String from, String to) {
        lab.start(
                lab.node(from),
                List.of(
                        "ping",
                        "-q",
                        "-i",
                        "0.05",
                        "-w",
                        "300",
                        lab.node(to).address().toString()));
    }

    @Test
    void pingsAreEnoughToHaveASilentLinkProbedAndRoutedRound() throws Exception {
        startMesh(Shapes.ring(5), "olsr.hello-interval=5", "olsr.hello-validity=1000", "load.enabled=false");
        eventually(() -> assertThat(path("a", "c", "icmp")).isEqualTo("a-b-c"));
        long before = counter("b", "packets_sent");
        ping("a", "c");
        // HELLOs alone would need far longer than the test's patience for this many.
        eventually(() -> assertThat(counter("b", "packets_sent") - before).isGreaterThan(60));
        lab.change(layout -> layout.link("b", "c", 0));
        eventually(() -> assertThat(path("a", "c", "icmp")).isEqualTo("a-e-d-c"));
        assertThat(log("b") + log("c")).contains("is down: it answers no probe");
        assertPings("a", lab.node("c").address());
    }

    @Test
    void aNewcomerIsGivenTheTopologyWithNoSubnetToReachItBy() throws Exception {
        build(Shapes.grid(3, 1).add("new"));
        for (LabNode node : lab.nodes()) {
            node.ip("address flush mesh0");
            node.ip("address add " + node.address() + "/32 dev mesh0");
            daemon(node.name(), "olsr.tc-interval=1000");
        }
        awaitAllRouted();
        // Rounds of the last half minute would come by retransmission instead.
        throughout(40, () -> assertThat(lab.unroutedPairs()).isEmpty());
        lab.change(layout -> layout.link("c", "new", 1));
        assertPings("new", lab.node("a").address());
        assertThat(counter("new", "rounds_injected")).isGreaterThanOrEqualTo(2);
    }

    @Test
    void aSaturatedLinkIsKept() throws Exception {
        startMesh(Shapes.grid(3, 1));
        // b's queue has no priorities, and is offered three times what it can send.
        output("b", "tc qdisc add dev mesh0 root tbf rate 1mbit burst 4k latency 400ms");
        LongSupplier arrived = lab.traffic().udp(lab.node("a"), lab.node("c"), 3000);
        throughout(30, () -> assertThat(log("a") + log("b") + log("c")).doesNotContain("is down"));
        assertThat(output("b", "tc -s qdisc show dev mesh0")).containsPattern("dropped \\d{4}");
        assertThat(arrived.getAsLong()).isGreaterThan(1_000_000);
    }

    @Test
    void dataFramesAloneKeepALinkAlive() throws Exception {
        startMesh(Shapes.grid(2, 1), "olsr.hello-validity=1000", "log.level=debug");
        lab.traffic().udp(lab.node("a"), lab.node("b"), 500);
        eventually(() -> assertThat(counter("b", "packets_sent")).isGreaterThan(40));
        output("a", "nft 'table ip t { chain c { type filter hook output priority 0; udp dport 698 drop; }; }'");
        awaitLog("b", "may be down");
        throughout(10, () -> assertThat(log("b")).doesNotContain("is down"));
        lab.traffic().stop();
        awaitLog("b", "is down: it answers no probe");
    }

    @Test
    void probesNeedNoArpButAnAdministratorsEntryStays() throws Exception {
        build(Shapes.grid(3, 1));
        output("b", "nft 'table arp t { chain c { type filter hook input priority 0; policy drop; }; }'");
        ip("b", "neighbor add 10.77.0.3 lladdr 02:00:00:00:00:99 dev mesh0");
        lab.nodes().forEach(node -> daemon(node.name()));
        awaitAllRouted();
        assertPings("a", "10.77.0.2");
        eventually(() -> assertThat(ip("a", "neighbor show 10.77.0.2")).contains("REACHABLE"));
        assertThat(ip("b", "neighbor show 10.77.0.3")).contains("02:00:00:00:00:99 PERMANENT");
    }
}
