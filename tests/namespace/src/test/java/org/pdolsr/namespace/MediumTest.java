package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Layout;

class MediumTest extends LabTestBase {
    private long framesReceived(String node) throws Exception {
        return Long.parseLong(
                output(node, "cat /sys/class/net/mesh0/statistics/rx_packets").strip());
    }

    @Test
    void framesReachThoseInRangeWithTheirLinksLoss() throws Exception {
        build(new Layout().chain("a", "b").direction("a", "lossy", 0.7).direction("deaf", "a", 1));
        ip("a", "neighbor add 10.77.0.2 lladdr 02:00:00:00:00:01 dev mesh0");
        output("a", "for i in {1..2000}; do echo >/dev/udp/10.77.0.2/9; done");
        eventually(() -> assertThat(framesReceived("b")).as("overheard").isEqualTo(2000));
        assertThat(framesReceived("lossy")).isBetween(1250L, 1550L);
        assertThat(framesReceived("deaf")).isZero();
    }
}
