package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Layout;

/** Nodes that drop the unicasts to their port 698. */
@Tag("system")
class UnicastFirewallTest extends DoctorTestBase {
    private static final String WARNING = "no IPv4 neighbor answers unicasts";

    @Test
    void theNodeThatGetsNoAnswerIsWarnedUntilItDoes() throws Exception {
        build(new Layout().chain("a", "b", "c"));
        dropUnicasts("c");
        lab.layout().nodes().forEach(this::daemon);
        awaitLog("c", lab.node("b").address().toString());
        long metNs = System.nanoTime();

        awaitLog("c", "warning: mesh0, unicast: " + WARNING);

        assertThat(Duration.ofNanos(System.nanoTime() - metNs)).isLessThan(Duration.ofSeconds(30));
        Result report = doctor("c", "mesh0");
        assertThat(report.successful("doctor")).contains(WARNING, "$ nft list ruleset");
        assertThat(log("a") + log("b") + doctor("b", "mesh0").output()).doesNotContain(WARNING);

        output("c", "nft delete table netdev deaf");

        awaitLog("c", "no longer so: mesh0, unicast");
        assertAllIsWell("c", "mesh0");
    }

    @Test
    void aNewcomerFetchesARestingMeshByBroadcast() throws Exception {
        build(new Layout().chain("a", "b", "c").add("d"));
        for (String node : lab.layout().nodes()) {
            dropUnicasts(node);
            // No round is refreshed while the test waits.
            daemon(
                    node,
                    "olsr.hello-interval=0.5",
                    "olsr.tc-interval=60",
                    "announce=192.168." + (node.charAt(0) - 'a') + ".0/24");
        }
        awaitAllRouted();
        // For 30 s a round would be retransmitted unasked.
        awaitSteady(31, () -> counter("b", "messages_relayed"));

        lab.change(layout -> layout.link("c", "d", 1));

        awaitAllRouted();
        eventually(() -> assertThat(lab.node("d").routedDestinations())
                .contains("192.168.0.0/24", "192.168.1.0/24", "192.168.2.0/24"));
        eventually(() -> assertThat(counter("d", "rounds_injected")).isPositive());
        assertPings("d", lab.node("a").address());
    }
}
