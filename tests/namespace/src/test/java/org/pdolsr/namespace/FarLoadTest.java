package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Layout;

/** Load that a choice among equal next hops cannot avoid. Only the busy relay hears x. */
@Tag("system")
class FarLoadTest extends LabTestBase {
    /** On a busy host, trains would make some of the equal links dearer than others. */
    private static final String BY_LOSS = "link.cost=etx";

    @Test
    void udpAvoidsABusySecondRelay() throws Exception {
        startMesh(
                new Layout()
                        .chain("s", "a", "b", "c", "d")
                        .chain("s", "e", "f", "g", "d")
                        .chain("b", "x", "y"),
                BY_LOSS);
        // Before the flow starts, since one in use would keep whichever path came up first.
        eventually(() -> assertThat(path("s", "d", "udp")).isEqualTo("s-a-b-c-d"));
        lab.traffic().udp(lab.node("s"), lab.node("d"), 100);
        lab.traffic().udp(lab.node("x"), lab.node("y"), 3500);

        eventually(() -> {
            assertThat(path("s", "d", "icmp")).isEqualTo("s-a-b-c-d");
            assertThat(path("s", "d", "udp")).isEqualTo("s-e-f-g-d");
            assertThat(output("s", "$PDOLSR explain " + lab.node("d").address()))
                    .containsPattern(lab.node("a").address() + " on mesh0 .* % at "
                            + lab.node("b").address());
        });
    }

    @Test
    void udpTakesThreeIdleHopsRoundASaturatedRelayAndReturns() throws Exception {
        startMesh(new Layout().chain("s", "r", "d", "b", "a", "s").chain("r", "x", "y"), BY_LOSS);
        lab.traffic().udp(lab.node("s"), lab.node("d"), 100);
        lab.traffic().udp(lab.node("x"), lab.node("y"), 5000);

        eventually(() -> {
            assertThat(path("s", "d", "icmp")).isEqualTo("s-r-d");
            assertThat(path("s", "d", "udp")).isEqualTo("s-a-b-d");
        });
        assertThat(output("s", "$PDOLSR explain " + lab.node("d").address())).contains("a longer way round");

        lab.traffic().stop();
        eventually(() -> assertThat(path("s", "d", "udp")).isEqualTo("s-r-d"));
    }
}
