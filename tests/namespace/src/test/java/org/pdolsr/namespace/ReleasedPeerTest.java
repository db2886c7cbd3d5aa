package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.lab.Layout;

/** Meshes in which release 0.1.0 and today's daemon alternate. */
@Tag("system")
class ReleasedPeerTest extends LabTestBase {
    @ParameterizedTest
    @CsvSource({"flood, false", "flood, true", "hybrid, true", "cluster, true", "hybrid, false", "cluster, false"})
    void bothRouteAsOneMeshAndAnUpgradeKeepsTheRoutes(String mode, boolean withKey, @TempDir Path directory)
            throws Exception {
        assumeReleaseBuilt();
        build(new Layout().chain("a", "b", "c", "d", "e", "f", "a"));
        List<String> common = new ArrayList<>(List.of("topology.mode=" + mode, "topology.range=2"));
        if (withKey) {
            Path key = Files.writeString(
                    directory.resolve("key"),
                    run(List.of(RELEASED.toString(), "keygen")).successful("keygen"));
            common.add("auth.key-file=" + key);
        }
        List<String> gateway = new ArrayList<>(common);
        gateway.add("announce=192.168.6.0/24");
        released("a", gateway);
        Process old = released("c", common);
        released("e", common);
        for (String node : List.of("b", "d", "f")) {
            lab.startDaemon(lab.node(node), node.equals("d") ? gateway : common);
        }
        awaitAllRouted();
        assertThat(log("a")).contains("pdolsr 0.1.0 starting");
        eventually(() -> assertThat(ip("b", "route get 192.168.6.1")).contains("via 10.77.0.1"));
        eventually(() -> assertThat(ip("c", "route get 192.168.6.1")).contains("via 10.77.0.4"));

        lab.change(layout -> layout.link("a", "b", 0));
        for (String protocol : List.of("icmp", "tcp", "udp")) {
            eventually(() -> assertThat(path("a", "b", protocol)).isEqualTo("a-f-e-d-c-b"));
            eventually(() -> assertThat(path("b", "a", protocol)).isEqualTo("b-c-d-e-f-a"));
        }
        eventually(() -> assertThat(ip("b", "route get 192.168.6.1")).contains("via 10.77.0.3"));

        signal("USR1", old.pid());
        assertThat(exitStatus(old)).isZero();
        lab.startDaemon(lab.node("c"), common);
        awaitLog("c", "routes of the last run");
        eventually(() -> assertThat(ip("c", "route show 10.77.0.1")).contains("src 10.77.0.3"));
        assertPings("a", "10.77.0.2");
        for (String node : lab.layout().nodes()) {
            assertThat(log(node)).as(node).doesNotContain("warning");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"flood", "hybrid", "cluster"})
    void aLossyLineHealsAfterASplitAndThenAsksForNothing(String mode) throws Exception {
        assumeReleaseBuilt();
        String[] line = {"a", "b", "c", "d", "e", "f"};
        build(new Layout().chain(line).lose(0.1));
        List<String> settings = List.of("topology.mode=" + mode, "topology.range=2", "olsr.hello-interval=0.2");
        Process oldLeaf = announcer(RELEASED, "a", settings, "192.168.1.0/24");
        Process newLeaf = announcer(LAUNCHER, "f", settings, "192.168.6.0/24");
        List.of("c", "e").forEach(node -> released(node, settings));
        List.of("b", "d").forEach(node -> lab.startDaemon(lab.node(node), settings));
        awaitAllRouted();
        awaitNetworks("a", "192.168.6.0/24");
        awaitNetworks("f", "192.168.1.0/24");

        lab.change(layout -> layout.link("c", "d", 0));
        awaitNetworks("a");
        awaitNetworks("f");
        announce("a", oldLeaf, "192.168.11.0/24");
        announce("f", newLeaf, "192.168.16.0/24");
        awaitNetworks("c", "192.168.11.0/24");
        awaitNetworks("d", "192.168.16.0/24");
        lab.change(layout -> layout.link("c", "d", 0.9));

        awaitNetworks("a", "192.168.16.0/24");
        awaitNetworks("f", "192.168.11.0/24");
        awaitAllRouted();

        lab.change(layout -> layout.chain(line));
        // A node whose digests keep differing asks again after 48 HELLOs at the latest.
        awaitSteady(11, this::requests);
        assertThat(lab.unroutedPairs()).isEmpty();
        assertPings("a", lab.node("f").address());
    }

    private void awaitNetworks(String node, String... networks) throws Exception {
        eventually(() -> assertThat(lab.node(node).routedDestinations())
                .as(node)
                .filteredOn(destination -> destination.contains("/"))
                .containsExactlyInAnyOrder(networks));
    }

    private Map<String, List<Long>> requests() throws IOException {
        Map<String, List<Long>> requests = new TreeMap<>();
        for (String node : lab.layout().nodes()) {
            requests.put(node, List.of(counter(node, "summaries_sent"), counter(node, "views_requested")));
        }
        return requests;
    }
}
