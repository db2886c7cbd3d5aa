package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.lab.Shapes;
import org.pdolsr.status.Reports;

/** Wireshark's OLSR dissector is a reader that shares no code with ours. */
class DissectorTest extends LabTestBase {
    private static final String FAULTS =
            "-Y '_ws.malformed || _ws.expert.severity >= warning || !olsr || ip.flags.mf == 1'";
    private static final String TYPES = "-T fields -e olsr.message_type";

    @ParameterizedTest
    @CsvSource({"etx, 201, 202", "etx-eth, 201, 202", "hops, 1, 2"})
    void tsharkFindsNothingMalformed(String metric, String hello, String tc) throws Exception {
        build(Shapes.grid(3, 1).add("d"));
        cable("c", "d", "eth0", "10.88.0");
        for (String node : List.of("a", "b", "c")) {
            ip(node, "link set mesh0 mtu 576");
        }
        Process tshark = startCapture();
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

        assertThat(read(capture(), FAULTS)).isEmpty();
        assertThat(read(capture(), TYPES).split("[,\n]"))
                .contains(hello, tc, "3", "4", "210", "211", "212", "213", "214", "216", "217")
                .isSubsetOf(hello, tc, "3", "4", "210", "211", "212", "213", "214", "215", "216", "217", "223", "224");
        assertThat(read(capture(), "-T fields -e udp.srcport -e ip.dst -e ip.dsfield")
                        .lines())
                .contains("698\t10.77.255.255\t0xc0")
                .allMatch(fields -> fields.matches("698\t10\\.77\\.(255\\.255|0\\.\\d)\t0xc0"));
    }

    /** Wireshark shows our bodies only as bytes, so they are taken apart here as docs/wire-format.md says. */
    @Test
    void digestsAndEnclosedPacketsAreAsTheManualSays() throws Exception {
        build(Shapes.grid(3, 1).lose(0.25));
        Process tshark = startCapture();
        for (String node : lab.layout().nodes()) {
            dropUnicasts(node);
            daemon(node, "topology.mode=hybrid", "olsr.hello-interval=0.5");
        }
        awaitAllRouted();
        eventually(() -> {
            assertThat(bodies("212")).anyMatch(body -> flags(body) > 0xC0);
            assertThat(bodies("224"))
                    .anyMatch(body -> body.startsWith("5044010000000000"))
                    .anyMatch(body -> body.startsWith("504401000a4d00"));
            assertThat(read(enclosedPackets(), TYPES).split("[,\n]")).contains("202", "213", "216", "217");
        });
        stop(tshark);

        assertThat(read(capture(), FAULTS)).isEmpty();
        assertThat(bodies("212")).allSatisfy(body -> {
            int bytes = 8 + ((flags(body) & 0x40) == 0 ? 0 : 4) + 2 * (flags(body) & 0x3F);
            assertThat(body).matches("504401[89a-f].{%d}0{%d}".formatted(2 * bytes - 7, 2 * (bytes % 4)));
        });
        Path enclosed = enclosedPackets();
        assertThat(read(enclosed, FAULTS)).isEmpty();
        assertThat(read(enclosed, TYPES).split("[,\n]")).isSubsetOf("202", "211", "213", "216", "217", "218", "219");
        assertThat(read(enclosed, "-T fields -e olsr.ttl").split("[,\n]")).containsOnly("1");
    }

    private static int flags(String body) {
        return Integer.parseInt(body.substring(6, 8), 16);
    }

    /** The captured bodies of one of our types, in hexadecimal. */
    private List<String> bodies(String type) throws Exception {
        List<String> bodies = new ArrayList<>();
        for (String line : read(capture(), "-Y 'olsr.message_type == " + type + "' " + TYPES + " -e olsr.data")
                .lines()
                .toList()) {
            String[] fields = line.split("\t");
            List<String> ours = Stream.of(fields[0].split(","))
                    .filter(each -> Integer.parseInt(each) >= 210)
                    .toList();
            String[] data = fields[1].split(",");
            IntStream.range(0, data.length)
                    .filter(i -> ours.get(i).equals(type))
                    .forEach(i -> bodies.add(data[i]));
        }
        return bodies;
    }

    /** Writes a capture in which what follows each enclosure's addressee is a datagram of its own. */
    private Path enclosedPackets() throws Exception {
        Path dump = Files.write(
                capture().resolveSibling("enclosed.txt"),
                bodies("224").stream()
                        .map(body -> "000000" + body.substring(16).replaceAll("..", " $0"))
                        .toList());
        Path packets = dump.resolveSibling("enclosed.pcap");
        output("b", "text2pcap -q -u 698,698 - - <" + dump + " >" + packets);
        return packets;
    }

    /** Beside the logs, so that it goes with the lab. */
    private Path capture() {
        return lab.node("b").log().resolveSibling("capture.pcap");
    }

    private Process startCapture() throws Exception {
        Process dumpcap = lab.start(
                lab.node("b"),
                List.of(
                        "sh",
                        "-c",
                        "exec dumpcap -q -i mesh0 -f 'udp port 698 or ip[6:2] & 0x1fff != 0' -w - >" + capture()));
        awaitLog("b", "Capturing on");
        return dumpcap;
    }

    private String read(Path capture, String options) throws Exception {
        return output("b", "tshark -r - <" + capture + " 2>/dev/null " + options);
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
