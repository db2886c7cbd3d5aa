package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.lab.Shapes;
import org.pdolsr.status.Reports;

/** Wireshark's OLSR dissector is a reader that shares no code with ours. */
class DissectorTest extends LabTestBase {
    @ParameterizedTest
    @CsvSource({"etx, 201, 202", "etx-eth, 201, 202", "hops, 1, 2"})
    void tsharkFindsNothingMalformed(String metric, String hello, String tc) throws Exception {
        build(Shapes.grid(3, 1).add("d"));
        cable("c", "d", "eth0", "10.88.0");
        for (String node : List.of("a", "b", "c")) {
            ip(node, "link set mesh0 mtu 576");
        }
        // Beside the logs, so that it goes with the lab.
        Path capture = lab.node("b").log().resolveSibling("capture.pcap");
        Process tshark = lab.start(
                lab.node("b"),
                List.of(
                        "sh",
                        "-c",
                        "exec dumpcap -q -i mesh0 -f 'udp port 698 or ip[6:2] & 0x1fff != 0' -w - >" + capture));
        awaitLog("b", "Capturing on");
        String prefixes =
                IntStream.range(0, 200).mapToObj(i -> "172.16." + i + ".0/24").collect(Collectors.joining(","));
        daemon("b", "metric=" + metric);
        Process leaver = daemon("c", "metric=" + metric, "interfaces=mesh0,eth0", "announce=" + prefixes);
        eventually(() -> assertThat(lab.node("b").routedDestinations()).hasSize(202));
        joinByInjection("a", "metric=" + metric);
        awaitAllRouted();
        lab.traffic().tcp(lab.node("a"), lab.node("c"), 3, 200);
        eventually(() -> assertThat(status("a", "/v1/load", Reports.Loads.class).nodes())
                .hasSize(2)
                .allMatch(node -> node.load().sessions() == 3));
        stop(leaver);
        eventually(() -> assertThat(lab.node("a").routedDestinations()).hasSize(1));
        stop(tshark);

        String read = "tshark -r - <" + capture + " 2>/dev/null ";
        assertThat(output(
                        "b",
                        read + "-Y '_ws.malformed || _ws.expert.severity >= warning || !olsr || ip.flags.mf == 1'"))
                .isEmpty();
        assertThat(output("b", read + "-T fields -e olsr.message_type").split("[,\n]"))
                .contains(hello, tc, "3", "4", "210", "211", "212", "213", "214", "216", "217")
                .isSubsetOf(hello, tc, "3", "4", "210", "211", "212", "213", "214", "215", "216", "217", "223");
        assertThat(output("b", read + "-T fields -e udp.srcport -e ip.dst -e ip.dsfield")
                        .lines())
                .contains("698\t10.77.255.255\t0xc0")
                .allMatch(fields -> fields.matches("698\t10\\.77\\.(255\\.255|0\\.\\d)\t0xc0"));
    }

    /** A flood can bring a newcomer everything just before it asks. It then has to join again. */
    private void joinByInjection(String node, String setting) throws Exception {
        eventually(() -> {
            Process daemon = daemon(node, setting);
            eventually(() -> assertThat(lab.node(node).routedDestinations()).hasSize(203));
            eventually(() -> counter(node, "rounds_injected"));
            if (counter(node, "rounds_injected") == 0) {
                stop(daemon);
                throw new AssertionError("nothing was injected");
            }
        });
    }
}
