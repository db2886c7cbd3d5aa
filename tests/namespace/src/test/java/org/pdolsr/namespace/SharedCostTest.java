package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.config.Plugin;
import org.pdolsr.ip.Family;
import org.pdolsr.lab.Layout;
import org.pdolsr.status.Reports;

/**
 * A peer that knows no rates must still reckon with our costs, or routes could loop. The links drawn with dots are set
 * to 2 Mbit/s.
 *
 * <pre>
 *   b --- peer --- d
 *    \     :       :
 *     `--- a ----- c
 * </pre>
 */
@Tag("system")
class SharedCostTest extends LabTestBase {
    private static final String PEER = "peer";

    private static final Map<String, String> SLOW_LINKS = Map.of("a", PEER, "c", "d", "d", "c");

    /** The airtime of a frame at 2 Mbit/s, over that at 54. */
    private static final double SLOW_COST = 13.7;

    /** A HELLO can lower a quality only from 255 to 25. */
    private static final double SLOW_COST_BY_HELLO = 10.2;

    @Test
    void theLastReleaseSeesOurCostsAndUnderstandsOurProbes() throws Exception {
        assumeReleaseBuilt();
        startOurs();
        released(PEER, List.of());

        assertOneCost(() -> topology(PEER));
        assertThat(unicastsToPeer()).doesNotContain("packets 0 ");
        assertThat(counter(PEER, "malformed_packets")).isZero();
        assertThat(log(PEER)).contains("pdolsr 0.1.0 starting").doesNotContain("warning");
    }

    @Test
    void olsrdSeesOurCostsAndIsSentNoUnicast() throws Exception {
        Olsrd.assumePresent();
        startOurs();
        String lines = "DebugLevel 1\nLoadPlugin \"%s\" { %s }"
                .formatted(Olsrd.library(Plugin.JSONINFO), Olsrd.WAIT_FOR_REQUEST);
        lab.start(lab.node(PEER), Olsrd.command(Olsrd.configure(lab.node(PEER), lines)));

        assertOneCost(this::olsrdTopology);
        assertThat(unicastsToPeer()).contains("packets 0 ");
        // These are the complaints of olsrd's parser.c.
        assertThat(log(PEER)).contains("LINKS").doesNotContain("Size error", "Error, OLSR message");
    }

    /** b has no rate set, so it measures the links that it can. */
    private void startOurs() throws Exception {
        build(new Layout().chain("a", "b", PEER, "d", "c", "a", PEER));
        output(
                PEER,
                "nft 'table ip watch { chain c { type filter hook input priority 0; ip daddr " + address(PEER)
                        + " udp dport 698 counter; }; }'");
        daemon("b");
        SLOW_LINKS.forEach((node, slow) -> daemon(
                node, "interface.mesh0.rate-mbps=54", "interface.mesh0.neighbor-rates-mbps=" + address(slow) + "=2"));
    }

    private void assertOneCost(Callable<Map<String, Double>> peersTopology) throws Exception {
        eventually(() -> {
            // All route by the cost in a link's latest TC, which may date from when the link was young and its
            // quality in doubt. A change of under 30 % can wait minutes for the next TC.
            Map<String, Double> ours = topology("b");
            Map<String, Double> theirs = peersTopology.call();
            SLOW_LINKS.forEach((from, to) -> {
                Double cost = ours.get(address(from) + " " + address(to));
                assertThat(cost).isBetween(0.9 * SLOW_COST, 1.3 * SLOW_COST);
                assertCost(theirs, from, to, cost);
            });
            assertCost(ours, PEER, "a", SLOW_COST_BY_HELLO);

            assertThat(path(PEER, "a", "icmp")).isEqualTo("peer-b-a");
            assertThat(path("a", PEER, "icmp")).isEqualTo("a-b-peer");
            assertThat(path(PEER, "c", "icmp")).isEqualTo("peer-b-a-c");
            assertThat(path("c", "d", "icmp")).isEqualTo("c-a-b-peer-d");
        });

        // Traffic through the peer has its links watched, and those that can be measured sent a train.
        keepPinging("c", "d");
        awaitReplies("c");
        eventually(() -> assertThat(counter("b", "trains_sent")).isPositive());
        awaitReplies("c");
        for (String ours : List.of("a", "b", "c", "d")) {
            assertThat(log(ours)).as(ours).doesNotContain("warning");
        }
    }

    /** The margin is for the digits that are printed. The next cost that a TC can express is further off. */
    private void assertCost(Map<String, Double> topology, String from, String to, double cost) {
        assertThat(topology.get(address(from) + " " + address(to)))
                .as("%s to %s in %s", from, to, topology)
                .isCloseTo(cost, within(0.006));
    }

    private Map<String, Double> topology(String node) throws IOException {
        Map<String, Double> costs = new HashMap<>();
        status(node, "/v1/topology", Reports.Mesh.class)
                .links()
                .forEach(link -> costs.put(link.from() + " " + link.to(), link.cost()));
        return costs;
    }

    private Map<String, Double> olsrdTopology() throws IOException {
        Map<String, Double> costs = new HashMap<>();
        JsonObject reply = Olsrd.ask(lab.node(PEER), Family.IPV4, Plugin.JSONINFO, "/topology\n")
                .json();
        for (JsonElement element : reply.getAsJsonArray("topology")) {
            JsonObject edge = element.getAsJsonObject();
            costs.put(
                    edge.get("lastHopIP").getAsString() + " "
                            + edge.get("destinationIP").getAsString(),
                    edge.get("tcEdgeCost").getAsDouble());
        }
        return costs;
    }

    private String unicastsToPeer() throws Exception {
        return output(PEER, "nft list table ip watch");
    }

    private String address(String node) {
        return lab.node(node).address().toString();
    }
}
