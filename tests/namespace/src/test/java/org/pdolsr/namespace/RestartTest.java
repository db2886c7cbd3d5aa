package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pdolsr.lab.Shapes;

/** Restarts and reloads under traffic. */
class RestartTest extends LabTestBase {
    private Path pings;

    private Process startPings(String from, String to) throws Exception {
        assertPings(from, lab.node(to).address());
        pings = lab.node(from).log().resolveSibling("pings");
        Process ping = lab.start(
                lab.node(from),
                List.of(
                        "sh",
                        "-c",
                        "exec ping -n -i 0.1 -w 400 -c 4000 " + lab.node(to).address() + " >" + pings));
        eventually(() -> assertThat(answered()).isNotEmpty());
        return ping;
    }

    private List<Integer> answered() throws IOException {
        return Pattern.compile("icmp_seq=(\\d+) ttl")
                .matcher(Files.readString(pings))
                .results()
                .map(match -> Integer.valueOf(match.group(1)))
                .sorted()
                .toList();
    }

    private void assertNoPingIsLost() throws Exception {
        int before = answered().size();
        eventually(() -> assertThat(answered()).hasSizeGreaterThan(before + 20));
        List<Integer> answered = answered();
        assertThat(answered.subList(0, before + 10))
                .isEqualTo(IntStream.rangeClosed(1, before + 10).boxed().toList());
    }

    @Test
    void aGracefulRestartLosesNoPingAndUnconfirmedRoutesGo() throws Exception {
        build(Shapes.grid(3, 1).chain("b", "d"));
        // A busy host can take long to start a daemon, and the link must outlast that.
        String[] patient = {"restart.grace-time=30", "olsr.hello-validity=60"};
        Map<String, Process> daemons = new HashMap<>();
        lab.layout().nodes().forEach(node -> daemons.put(node, daemon(node, patient)));
        awaitAllRouted();
        startPings("a", "c");

        signal("USR1", daemons.get("b").pid());
        assertThat(exitStatus(daemons.get("b"))).isZero();
        stop(daemons.get("d"));
        Process restarted = daemon("b", "restart.grace-time=8", patient[1]);
        awaitLog("b", "routes of the last run");
        eventually(() ->
                assertThat(lab.node("b").routedDestinations()).containsExactlyInAnyOrder("10.77.0.1", "10.77.0.3"));

        assertNoPingIsLost();
        stop(restarted);
        assertThat(ip("b", "rule") + ip("b", "route show table all")).doesNotContain("proto 169");
    }

    @Test
    void aReloadThatAddsAnInterfaceAndAPrefixLosesNoPing(@TempDir Path directory) throws Exception {
        build(Shapes.grid(3, 1).add("d"));
        cable("b", "d", "eth0", "10.88.0");
        Path file = Files.writeString(directory.resolve("b.toml"), "interfaces = ['mesh0']");
        Process relay = lab.start(lab.node("b"), lab.pdolsr(List.of("run", "--config", file.toString())));
        daemon("a");
        daemon("c");
        daemon("d", "interfaces=eth0");
        startPings("a", "c");

        Files.writeString(file, "interfaces = ['mesh0', 'eth0']\nannounce = ['192.168.5.0/24']");
        signal("HUP", relay.pid());

        eventually(() -> assertThat(lab.node("a").routedDestinations()).contains("10.88.0.2", "192.168.5.0/24"));
        assertNoPingIsLost();
        assertThat(log("b")).doesNotContain("is down");
    }

    @Test
    @Tag("system")
    void aFarOlsrdLearnsOurNewLinksAfterEveryRestart() throws Exception {
        Olsrd.assumePresent();
        build(Shapes.grid(4, 1).add("n1").add("n2").add("n3"));
        for (String node : List.of("b", "c", "d")) {
            lab.start(lab.node(node), Olsrd.command(Olsrd.configure(lab.node(node), "")));
        }
        Process ours = daemon("a");
        eventually(() -> assertThat(lab.node("d").routedDestinations()).contains("10.77.0.1"));

        for (String newcomer : List.of("n1", "n2", "n3")) {
            daemon(newcomer);
            ours.destroyForcibly().waitFor();
            lab.change(layout -> layout.link("a", newcomer, 1));
            ours = daemon("a");
            Duration took = eventually(() -> assertThat(lab.node("d").routedDestinations())
                    .contains(lab.node(newcomer).address().toString()));
            System.out.println("Three hops away, olsrd routed to " + newcomer + " after " + took.toMillis() + " ms");
        }
    }
}
