package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Layout;

/** A flow loads the relay that it picked. It must not flee from that. */
@Tag("system")
class LoneFlowTest extends LabTestBase {
    @Test
    void aLoneUdpAndALoneTcpFlowEachSwitchAtMostTwiceInAHundredSeconds() throws Exception {
        // Two diamonds, out of each other's range.
        startMesh(new Layout().chain("a", "b", "d", "c", "a").chain("w", "x", "z", "y", "w"));
        // Of two equal paths, the one that is found first need not be the one that stays.
        eventually(() ->
                assertThat(path("a", "d", "udp") + " " + path("w", "z", "tcp")).isEqualTo("a-b-d w-x-z"));
        LongSupplier udpArrived = lab.traffic().udp(lab.node("a"), lab.node("d"), 2000);
        LongSupplier tcpArrived = lab.traffic().tcp(lab.node("w"), lab.node("z"), 1, 8000);
        List<String> udpPaths = new ArrayList<>();
        List<String> tcpPaths = new ArrayList<>();

        throughout(100, () -> {
            noteIfNew(udpPaths, path("a", "d", "udp"));
            noteIfNew(tcpPaths, path("w", "z", "tcp"));
        });

        System.out.println("Lone UDP took " + udpPaths + ", and lone TCP " + tcpPaths);
        assertThat(udpPaths).hasSizeLessThanOrEqualTo(3);
        assertThat(tcpPaths).hasSizeLessThanOrEqualTo(3);
        assertThat(udpArrived.getAsLong()).isGreaterThan(10_000_000);
        assertThat(tcpArrived.getAsLong()).isGreaterThan(10_000_000);
        assertThat(ownLoad("b").trafficPercent()).isGreaterThan(10);
    }

    private static void noteIfNew(List<String> paths, String path) {
        if (paths.isEmpty() || !paths.get(paths.size() - 1).equals(path)) {
            paths.add(path);
        }
    }
}
