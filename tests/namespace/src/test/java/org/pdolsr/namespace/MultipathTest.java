package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.sim.Cables;
import org.pdolsr.status.Reports;

/** TCP sessions from s, which a forwards to d over {@linkplain Cables#addTwoPaths two paths}. */
class MultipathTest extends LabTestBase {
    private static final int SESSIONS = 40;
    private static final String D = "10.77.0.5";
    private static final String OUR_OBJECTS = "nexthop show protocol 169";

    @BeforeEach
    void buildTwoPaths() throws Exception {
        build(Cables.twoPathNodes());
        Cables.addTwoPaths(lab);
    }

    private void startOthers(String... settings) {
        List.of("s", "b", "c", "d").forEach(node -> onCables(node, settings));
    }

    private Process onCables(String node, String... settings) {
        return daemon(
                node,
                Stream.concat(Stream.of(Cables.ALL_INTERFACES, NO_TRAINS), Stream.of(settings))
                        .toArray(String[]::new));
    }

    private void start(String node, String command) {
        lab.start(lab.node(node), List.of(command.split(" ", -1)));
    }

    /** The interfaces that the kernel picks for packets from many ports. */
    private Set<String> devicesTo(String address, String protocol) throws Exception {
        return matches(
                "dev (eth\\d)",
                output(
                        "a",
                        "seq -f 'route get %s ipproto %s sport %%g dport 80' 1000 1400 | ip -batch -"
                                .formatted(address, protocol)));
    }

    private static Set<String> matches(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .collect(Collectors.toSet());
    }

    private void awaitSpread(String address) throws Exception {
        eventually(() -> assertThat(devicesTo(address, "tcp")).containsOnly("eth1", "eth2"));
    }

    /** A new cable can be so dear that a relay goes back by the other path, and a session then passes both. */
    private void awaitMeasuredCables() throws Exception {
        eventually(() -> assertThat(List.of(
                        linkCost("a", "10.88.1.2"),
                        linkCost("a", "10.88.2.2"),
                        linkCost("b", "10.88.3.2"),
                        linkCost("c", "10.88.4.2")))
                .allMatch(cost -> cost < 1.5));
    }

    /** Those of the group that carries TCP to d. The kernel shows no weight of 1. */
    private List<Integer> weights() throws IOException {
        Set<String> groups = matches("nhid (\\d+)", ip("a", "route show table all " + D));
        assertThat(groups).hasSize(1);
        String group = ip("a", "nexthop show id " + groups.iterator().next());
        return matches("group (\\S+)", group).stream()
                .flatMap(members -> Stream.of(members.split("/")))
                .map(member -> member.contains(",") ? Integer.parseInt(member.replaceAll(".*,", "")) : 1)
                .toList();
    }

    private void recordSourcePorts(String relay) throws Exception {
        output(relay, """
                nft -f - <<END
                table ip test {
                  set ports { type inet_service; flags dynamic; }
                  chain forward { type filter hook forward priority 0; ip daddr %s add @ports { tcp sport }; }
                }
                END""".formatted(D));
    }

    private Set<String> portsAt(String relay) throws Exception {
        return matches(
                "\\b(\\d{5})[, ]", output(relay, "nft list set ip test ports").replace("size 65535", ""));
    }

    /** Forgets the sessions seen so far, waits until all have sent again, and returns those that passed b. */
    private Set<String> sessionsByB() throws Exception {
        for (String relay : List.of("b", "c")) {
            output(relay, "nft flush set ip test ports");
        }
        eventually(() -> {
            Set<String> all = new HashSet<>(portsAt("b"));
            all.addAll(portsAt("c"));
            assertThat(all).hasSize(SESSIONS);
        });
        assertThat(portsAt("b")).doesNotContainAnyElementsOf(portsAt("c"));
        return portsAt("b");
    }

    @Test
    void forwardedSessionsAreSpreadAndStayWhenTheWeightsChange() throws Exception {
        startOthers();
        Process daemon = onCables("a");
        awaitMeasuredCables();
        awaitSpread(D);
        assertThat(devicesTo(D, "udp")).hasSize(1);
        assertPings("s", D);
        eventually(() -> assertThat(weights()).allMatch(weight -> weight >= 12));
        recordSourcePorts("b");
        recordSourcePorts("c");
        lab.traffic().tcp(lab.node("s"), lab.node("d"), SESSIONS, 8);
        Set<String> byB = sessionsByB();
        assertThat(byB).hasSizeBetween(4, SESSIONS - 4);

        lab.traffic().udp(lab.node("b"), lab.node("d"), 6000);
        eventually(() -> assertThat(weights()).anyMatch(weight -> weight <= 7));
        assertThat(sessionsByB()).isEqualTo(byB);
        assertThat(output("a", "$PDOLSR explain " + D))
                .containsPattern("10.88.1.2 on eth1 +\\S+ % at 10.77.0.3 +\\S+ % at 10.77.0.3 +[1-7]\n")
                .containsPattern("10.88.2.2 on eth2 .* 16\n");

        stop(daemon);
        assertThat(ip("a", OUR_OBJECTS) + ip("a", "route show table all")).doesNotContain("proto 169");
        assertThat(log("a")).doesNotContain("warning");
    }

    @Test
    @Tag("system")
    void theSpreadOutlastsARestartAndReturnsAfterAFlapOrAFlush() throws Exception {
        startOthers();
        Process daemon = onCables("a");
        awaitSpread(D);

        ip("a", "link set eth1 down");
        eventually(() -> assertThat(devicesTo(D, "tcp")).containsOnly("eth2"));
        eventually(() -> assertThat(ip("a", OUR_OBJECTS)).isEmpty());
        ip("a", "link set eth1 up");
        awaitSpread(D);

        ip("a", "nexthop flush protocol 169");
        awaitSpread(D);

        signal("USR1", daemon.pid());
        assertThat(exitStatus(daemon)).isZero();
        assertThat(devicesTo(D, "tcp")).containsOnly("eth1", "eth2");
        Process restarted = onCables("a", "restart.grace-time=60");
        awaitLog("a", "routes of the last run");
        throughout(15, () -> assertThat(devicesTo(D, "tcp")).containsOnly("eth1", "eth2"));

        restarted.destroyForcibly().waitFor();
        onCables("a", "load.multipath=false", "restart.grace-time=1");
        eventually(() -> assertThat(ip("a", OUR_OBJECTS)).isEmpty());
        eventually(() -> assertThat(devicesTo(D, "tcp")).hasSize(1));
    }

    @Test
    @Tag("system")
    void ipv6IsSpreadToo() throws Exception {
        for (String node : lab.layout().nodes()) {
            int number = lab.layout().nodes().indexOf(node) + 1;
            output(node, """
                    sysctl -qw net.ipv6.conf.all.disable_ipv6=0
                    for device in $(ip -brief link | grep -oE '^(mesh|eth)[0-9]'); do
                      ip address add fd77:${device: -1}::%d/64 dev $device nodad
                      ip address add fe80::%1$d/64 dev $device nodad
                    done""".formatted(number));
        }
        // Linux then refuses the neighbours on the cables as gateways, unless a route vouches for them.
        output("a", "for other in 1::3 2::4; do ip route add fd77:$other dev mesh0 metric 5; done");
        startOthers("family=ipv6");
        onCables("a", "family=ipv6");

        awaitSpread("fd77::5");
        assertPings("s", "fd77::5");
        assertThat(log("a")).doesNotContain("warning");
    }

    @Test
    @Tag("system")
    void relaysOfTheLastReleaseTakeTheirShare() throws Exception {
        assumeReleaseBuilt();
        start("b", RELEASED + " run --config /dev/null mesh0 eth1 eth3");
        start("d", RELEASED + " run --config /dev/null mesh0 eth3 eth4");
        List.of("s", "a", "c").forEach(this::onCables);
        awaitSpread(D);
        assertPings("s", D);
        lab.traffic().udp(lab.node("c"), lab.node("d"), 2000);

        // c's reports now list its channels, and b must still read the sum before them.
        eventually(() -> assertThat(status("b", "/v1/load", Reports.Loads.class).nodes())
                .filteredOn(node -> node.node().equals("10.77.0.4"))
                .anyMatch(node -> node.load().trafficPercent() > 10));
        assertThat(log("a") + log("b") + log("d")).doesNotContain("warning");
    }

    /** Under this personality, uname gives the release as 2.6. */
    @Test
    @Tag("system")
    void anOldKernelGetsOneNextHopAndTheOperatorIsTold() throws Exception {
        startOthers();
        start("a", "setarch --uname-2.6 " + LAUNCHER + " run --config /dev/null mesh0 eth*");

        awaitLog("a", "TCP takes one next hop where it could take several: that needs Linux 5.15 or later");
        eventually(
                () -> assertThat(output("a", "$PDOLSR explain " + D)).contains("TCP takes only one of its next hops"));
        assertThat(devicesTo(D, "tcp")).hasSize(1);
        assertThat(ip("a", OUR_OBJECTS)).isEmpty();
    }
}
