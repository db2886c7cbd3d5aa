package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Layout;

/** Node c drops the unicasts to its port 698, at a hook that the firewall check does not read. */
@Tag("system")
class UnicastFirewallTest extends DoctorTestBase {
    private static final String WARNING = "no IPv4 neighbor answers unicasts";

    @Test
    void theNodeThatGetsNoAnswerIsWarnedUntilItDoes() throws Exception {
        build(new Layout().chain("a", "b", "c"));
        output(
                "c",
                "nft 'table netdev deaf { chain c { type filter hook ingress device mesh0 priority 0; ip daddr "
                        + lab.node("c").address() + " udp dport 698 drop; }; }'");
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
}
