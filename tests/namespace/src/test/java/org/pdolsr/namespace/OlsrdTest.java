package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Shapes;
import org.pdolsr.status.Reports;

/** Meshes with the real olsrd, on its default settings. */
class OlsrdTest extends LabTestBase {

    @ParameterizedTest
    @CsvSource({"etx, ''", "etx-eth, LinkQualityAlgorithm \"etx_ffeth\""})
    void aLineOfAlternatingDaemonsRoutesEveryPairAndPrefix(String metric, String olsrdDialect) throws Exception {
        Olsrd.assumePresent();
        build(Shapes.grid(6, 1));
        List<LabNode> nodes = lab.nodes();
        Process last = null;
        for (int i = 0; i < nodes.size(); i++) {
            nodes.get(i).ip("address add 192.168." + i + ".1/24 dev lo");
            if (i % 2 == 0) {
                Path file = Olsrd.configure(nodes.get(i), olsrdDialect + " Hna4 { 192.168." + i + ".0 255.255.255.0 }");
                lab.start(nodes.get(i), Olsrd.command(file));
            } else {
                last = daemon(nodes.get(i).name(), "metric=" + metric, "announce=192.168." + i + ".0/24");
            }
        }
        eventually(this::assertEverythingRouted);
        assertPings("a", "192.168.5.1");
        assertPings("f", "192.168.0.1");

        LongSupplier udp = lab.traffic().udp(lab.node("a"), lab.node("f"), 1000);
        LongSupplier tcp = lab.traffic().tcp(lab.node("f"), lab.node("a"), 3, 200);
        // Two olsrd nodes lie between b and f, and must relay load messages that they cannot read.
        eventually(() -> assertThat(status("b", "/v1/load", Reports.Loads.class).nodes())
                .hasSize(2)
                .allMatch(node -> node.load().sessions() == 3 && node.load().trafficPercent() > 10));
        throughout(25, this::assertEverythingRouted);
        eventually(() -> assertThat(Math.min(udp.getAsLong(), tcp.getAsLong())).isGreaterThan(1_000_000));
        for (String ours : List.of("b", "d", "f")) {
            assertThat(log(ours)).doesNotContain("warning", "removed");
            eventually(() -> assertThat(status(ours, "/v1/neighbors", Reports.Neighbors.class)
                            .neighbors())
                    .as("olsrd sees no gap in our packet numbers")
                    .allMatch(neighbor -> neighbor.neighborLinkQuality() > 0.99));
        }

        stop(last);
        eventually(() -> assertThat(lab.node("a").routedDestinations()).doesNotContain("10.77.0.6", "192.168.5.0/24"));
    }

    private void assertEverythingRouted() throws IOException {
        List<LabNode> nodes = lab.nodes();
        for (int i = 0; i < nodes.size(); i++) {
            Set<String> routed = nodes.get(i).routedDestinations();
            for (int j = 0; j < nodes.size(); j++) {
                if (j != i) {
                    assertThat(routed)
                            .as("on " + nodes.get(i).name())
                            .contains(nodes.get(j).address().toString(), "192.168." + j + ".0/24");
                }
            }
        }
    }
}
