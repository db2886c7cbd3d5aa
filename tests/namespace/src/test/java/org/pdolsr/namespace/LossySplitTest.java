package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Layout;

/** A line whose links lose a quarter of their frames. */
@Tag("system")
class LossySplitTest extends LabTestBase {
    private static final double DELIVERY = 0.75;
    private static final String HELLOS = "olsr.hello-interval=0.5";
    private static final String LAN = "192.168.1.0/24";

    @Test
    void whatChangedDuringASplitReachesTheFarKernel() throws Exception {
        build(new Layout().chain("a", "b", "c", "d", "e").lose(1 - DELIVERY));
        Process gateway = announcer(LAUNCHER, "a", List.of(HELLOS), "0.0.0.0/0");
        List.of("b", "c", "d", "e").forEach(node -> daemon(node, HELLOS));
        awaitAllRouted();
        eventually(() -> assertThat(lab.node("e").routedDestinations()).contains("default"));

        lab.change(layout -> layout.link("b", "c", 0));
        eventually(() -> assertThat(lab.node("e").routedDestinations()).containsOnly("10.77.0.3", "10.77.0.4"));
        announce("a", gateway, LAN);
        eventually(() -> assertThat(lab.node("b").routedDestinations()).containsOnly("10.77.0.1", LAN));
        lab.change(layout -> layout.link("b", "c", DELIVERY));

        eventually(() -> assertThat(lab.node("e").routedDestinations())
                .containsOnly("10.77.0.1", "10.77.0.2", "10.77.0.3", "10.77.0.4", LAN));
        long retransmitted = 0;
        for (String node : lab.layout().nodes()) {
            retransmitted += counter(node, "rounds_retransmitted");
        }
        assertThat(retransmitted).isPositive();
    }
}
