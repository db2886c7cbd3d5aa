package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;

/** Real daemons, for longer than every build can afford. {@code tests/run soak} runs these. */
@Tag("soak")
@Execution(ExecutionMode.CONCURRENT)
class EnduranceTest extends LabTestBase {
    private static long residentKib(Process process) throws IOException {
        return Long.parseLong(Files.readString(Path.of("/proc/" + process.pid() + "/status"))
                .replaceAll("(?s).*VmRSS:\\s*(\\d+).*", "$1"));
    }

    private static long descriptors(Process process) throws IOException {
        try (Stream<Path> all = Files.list(Path.of("/proc/" + process.pid() + "/fd"))) {
            return all.count();
        }
    }

    @Test
    void halfAnHourOfLinkFaultsLeavesMemoryAndDescriptorsFlat() throws Exception {
        build(Shapes.grid(3, 2));
        List<Process> daemons = lab.layout().nodes().stream().map(this::daemon).toList();
        awaitAllRouted();
        lab.traffic().udp(lab.node("a"), lab.node("f"), 100);
        List<Layout.Direction> links = List.copyOf(lab.layout().deliveries().keySet());
        Random random = new Random(1);
        List<Long> residentKib = new ArrayList<>();
        List<Long> descriptors = new ArrayList<>();
        for (int minute = 1; minute <= 30; minute++) {
            for (int fault = 0; fault < 4; fault++) {
                Layout.Direction link = links.get(random.nextInt(links.size()));
                double delivery = fault % 2 * 0.5;
                lab.change(layout -> layout.link(link.from(), link.to(), delivery));
                Thread.sleep(10_000);
                lab.change(layout -> layout.link(link.from(), link.to(), 1));
                output(link.from(), "ip link set mesh0 down; sleep 0.1; ip link set mesh0 up");
                Thread.sleep(5000);
            }
            awaitAllRouted();
            if (minute % 5 == 0) {
                long kib = 0;
                long open = 0;
                for (Process daemon : daemons) {
                    kib += residentKib(daemon);
                    open += descriptors(daemon);
                }
                residentKib.add(kib / daemons.size());
                descriptors.add(open);
            }
        }
        System.out.println("Every five minutes, resident KiB per daemon " + residentKib + ", and descriptors in all "
                + descriptors);
        assertThat(residentKib.get(5)).isLessThan(residentKib.get(2) * 105 / 100);
        assertThat(descriptors.get(5)).isLessThanOrEqualTo(descriptors.get(0) + daemons.size());
    }

    @Test
    void aSaturatedArmOfADiamondLosesNoNeighborAndSettles() throws Exception {
        startMesh(Shapes.diamond(), "load.bitrate-mbps=2");
        for (String node : List.of("b", "c")) {
            output(node, "tc qdisc add dev mesh0 root tbf rate 2mbit burst 16k latency 100ms");
        }
        lab.traffic().udp(lab.node("e"), lab.node("f"), 3000);
        lab.traffic().udp(lab.node("a"), lab.node("d"), 100);
        lab.traffic().tcp(lab.node("a"), lab.node("d"), 1, 100);
        Map<String, List<String>> taken = new TreeMap<>();

        throughout(300, () -> {
            for (String protocol : List.of("tcp", "udp")) {
                List<String> paths = taken.computeIfAbsent(protocol, unused -> new ArrayList<>());
                String path = path("a", "d", protocol);
                assertThat(path).isIn("a-b-d", "a-c-d");
                if (paths.isEmpty() || !paths.get(paths.size() - 1).equals(path)) {
                    paths.add(path);
                }
            }
        });

        System.out.println("Beside the saturated arm, the paths were " + taken);
        assertThat(taken.values()).allMatch(paths -> paths.size() <= 3);
        for (String node : lab.layout().nodes()) {
            assertThat(log(node)).doesNotContain("is down");
        }
    }
}
