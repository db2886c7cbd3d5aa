package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.lab.Layout;

/** Node b relays between a and c, and has a firewall. */
class FirewallTest extends DoctorTestBase {
    private static final String BOTH = "--set family=both mesh0";

    private void buildWith(String... rulesets) throws Exception {
        build(new Layout().chain("a", "b", "c"));
        addIpv6();
        for (String ruleset : rulesets) {
            output(
                    "b",
                    "bash -e " + LAUNCHER.resolveSibling("tests/namespace/src/test/resources/firewalls") + "/"
                            + ruleset);
        }
    }

    private void startDaemons() {
        lab.layout().nodes().forEach(node -> daemon(node, "family=both"));
    }

    private void assertRelays() throws Exception {
        assertPings("a", lab.node("c").address());
        assertPings("a", "fd77::c");
    }

    @Test
    void dockersForwardPolicyIsNamedOnceAndItsCureWorks() throws Exception {
        buildWith("docker.sh nft", "open.sh");
        startDaemons();
        awaitAllRouted();
        assertPingIsLost("a", lab.node("c").address());

        Result report = doctor("b", BOTH);
        assertThat(report.status()).as(report.output()).isOne();
        String ipv4 = "iptables-nft -I FORWARD -i mesh0 -o mesh0 -j ACCEPT";
        String ipv6 = ipv4.replace("iptables", "ip6tables");
        awaitLog("b", ipv4);
        awaitLog("b", ipv6);
        assertThat(cure("b", report, "firewall")).containsExactly(ipv4, ipv6);

        assertRelays();
        assertAllIsWell("b", BOTH);
        awaitLogLine("b", "(?s)(no longer so: mesh0, firewall.*){2}");
        assertThat(log("b").lines().filter(line -> line.contains("warning: mesh0, firewall")))
                .hasSize(2);
        assertThat(output("a", "cat /proc/net/ip{,6}_tables_names; nft list ruleset"))
                .as("the tables of a node whose daemon has only looked")
                .isEmpty();
    }

    @Tag("system")
    @ParameterizedTest
    @ValueSource(strings = {"docker.sh legacy", "ufw.sh nft", "ufw.sh legacy", "firewalld.sh", "openwrt.sh"})
    void whatDoctorPrintsOpensTheFirewall(String ruleset) throws Exception {
        buildWith(ruleset);
        startDaemons();
        awaitLog("b", "warning: mesh0, firewall");
        assertPingIsLost("a", lab.node("c").address());
        Result report = doctor("b", BOTH);
        assertThat(report.status()).as(report.output()).isOne();
        assertThat(report.output()).doesNotContain("may drop");

        cure("b", report, "firewall");

        assertRelays();
        assertAllIsWell("b", BOTH);
        awaitLog("b", "no longer so: mesh0, firewall");
    }

    @Tag("system")
    @Test
    void forwardingBetweenTwoInterfacesIsCheckedEachWay() throws Exception {
        build(new Layout().chain("a", "b").add("c"));
        cable("b", "c", "wire", "10.90.0");
        output("b", "iptables-legacy -P FORWARD DROP; iptables-legacy -A FORWARD -i mesh+ -j ACCEPT");
        daemon("a");
        daemon("b", "interfaces=mesh0,wire");
        daemon("c", "interfaces=wire");
        awaitLog("b", "from wire to mesh0");
        assertPingIsLost("a", "10.90.0.2");

        assertThat(cure("b", doctor("b", "wire"), "firewall"))
                .as("the daemon's other interface counts, though doctor was not given it")
                .containsExactlyInAnyOrder(
                        "iptables-legacy -I FORWARD -i wire -o wire -j ACCEPT",
                        "iptables-legacy -I FORWARD -i wire -o mesh0 -j ACCEPT");
        assertPings("a", "10.90.0.2");
        assertAllIsWell("b", "mesh0 wire");
    }

    /** The kernel shows the names of iptables-legacy's tables to user 0 and group 0 alone. */
    @Tag("system")
    @ParameterizedTest
    @ValueSource(strings = {"--clear-groups", "--groups=0"})
    void theUnitsCapabilitiesAreEnoughToRead(String groups, @TempDir Path directory) throws Exception {
        buildWith("docker.sh nft", "docker.sh legacy");
        unprivilegedDaemon("b", groups, directory);

        awaitLog("b", "iptables-nft -I FORWARD");
        awaitLog("b", groups.endsWith("0") ? "iptables-legacy -I FORWARD" : "only root may list");
    }
}
