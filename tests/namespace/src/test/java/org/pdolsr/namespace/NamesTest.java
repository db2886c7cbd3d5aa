package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pdolsr.ip.Family;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;
import org.pdolsr.status.internal.NameReport;

/** Names between real daemons, and between them and olsrd's nameservice plugin. */
class NamesTest extends LabTestBase {
    @TempDir
    Path directory;

    private String file(String name) throws IOException {
        return Files.readString(directory.resolve(name));
    }

    private void addIpv6() throws IOException {
        for (LabNode node : lab.nodes()) {
            int number = lab.nodes().indexOf(node) + 1;
            node.ip("address add fd77::" + number + "/64 dev mesh0 nodad");
            node.ip("address add fe80::" + number + "/64 dev mesh0 nodad");
        }
    }

    @Test
    void namesOfBothFamiliesReachTheFileTheCommandsAndTheLog() throws Exception {
        build(new Layout().chain("a", "b", "c"));
        addIpv6();
        daemon(
                "a",
                "family=both",
                "names.host=hill",
                "names.hosts-file=" + directory.resolve("hosts"),
                "names.resolv-file=/no/such/file");
        daemon("b", "family=both", "names.host=HILL");
        Process far =
                daemon("c", "family=both", "names.host=dale", "names.name-servers=self", "names.position=52.5,13.4");

        eventually(() -> assertThat(file("hosts"))
                .contains("10.77.0.1\thill.olsr\t", "10.77.0.3\tdale.olsr\t", "fd77::3\tdale.olsr\t")
                .doesNotContain("10.77.0.2"));
        awaitLog("a", "warning: 10.77.0.1 and 10.77.0.2 both announce the name hill.olsr");
        awaitLog("a", "warning: names.resolv-file: cannot write /no/such/file (its directory does not exist)");
        awaitAllRouted();
        assertThat(output("a", "$PDOLSR show names")).contains("another node has this name", "NAME SERVER", "52.5");
        assertThat(output("a", "$PDOLSR show routes dale"))
                .containsPattern("10.77.0.3/32 .* dale")
                .doesNotContain("10.77.0.2/32");
        assertThat(output("a", "$PDOLSR explain dale.olsr")).contains("at node 10.77.0.3 (dale)");

        stop(far);
        awaitLog("a", "route to 10.77.0.3/32 (dale) removed");
    }

    @ParameterizedTest
    @EnumSource
    void namesCrossInBothDirectionsWithOlsrdsPlugin(Family family) throws Exception {
        Olsrd.assumePresent();
        build(new Layout().chain("a", "b"));
        addIpv6();
        // The same lines for both daemons. The plugin writes once after a change, and only then looks for the route to
        // a name server, so it is given time to have one.
        for (String node : List.of("a", "b")) {
            Path conf = Olsrd.configure(lab.node(node), """
                    IpVersion %d
                    LoadPlugin "%s" {
                      PlParam "name" "hilltop%s" PlParam "suffix" ".olsr"
                      PlParam "interval" "2" PlParam "filewrite-interval" "15"
                      PlParam "lat" "52.5" PlParam "lon" "13.4" PlParam "latlon-file" "%4$s/latlon-%3$s"
                      PlParam "hosts-file" "%4$s/hosts-%3$s" PlParam "services-file" "%4$s/services-%3$s"
                      PlParam "resolv-file" "%4$s/resolv-%3$s" PlParam "macs-file" "%4$s/macs-%3$s"
                      PlParam "service" "http://hilltop%3$s.olsr:80/|tcp|Camera" %5$s
                    }""".formatted(
                            family == Family.IPV4 ? 4 : 6,
                            Olsrd.library("nameservice"),
                            node,
                            directory,
                            node.equals(family == Family.IPV4 ? "a" : "b") ? "PlParam \"dns-server\" \"\"" : ""));
            lab.start(
                    lab.node(node),
                    node.equals("a") ? Olsrd.command(conf) : lab.pdolsr(List.of("run", "--config", conf.toString())));
        }

        String prefix = family == Family.IPV4 ? "10.77.0." : "fd77::";
        eventually(() -> {
            assertThat(file("hosts-a")).contains(prefix + "2\thilltopb.olsr");
            assertThat(file("hosts-b")).contains(prefix + "1\thilltopa.olsr");
            assertThat(file("services-a")).contains("http://hilltopb.olsr:80/|tcp|Camera");
            assertThat(file("services-b")).contains("http://hilltopa.olsr:80/|tcp|Camera");
            assertThat(file(family == Family.IPV4 ? "resolv-b" : "resolv-a")).contains("nameserver " + prefix);
            assertThat(file("latlon-a")).contains("Node('" + prefix + "2',52.5");
            assertThat(status("b", "/v1/names", NameReport.class).positions()).hasSize(2);
        });
    }
}
