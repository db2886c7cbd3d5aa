package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.lab.Shapes;

/** Hybrid and cluster mode with real daemons, on a ladder whose far corners are 12 hops apart. */
class LadderTest extends LabTestBase {
    @ParameterizedTest
    @ValueSource(strings = {"hybrid", "cluster"})
    @Tag("soak")
    void routesFollowABreakAndADeath(String mode) throws Exception {
        String setting = "topology.mode=" + mode;
        build(Shapes.grid(12, 2));
        lab.layout().nodes().stream().filter(node -> !node.equals("x")).forEach(node -> daemon(node, setting));
        Process far = daemon("x", setting, "announce=192.168.7.0/24");
        awaitAllRouted();
        assertPings("a", lab.node("x").address());
        eventually(() -> assertThat(output("a", "$PDOLSR explain 192.168.7.1"))
                .contains("at node " + lab.node("x").address())
                .containsPattern("mesh0 +12\\.00 +12 "));

        lab.change(layout -> layout.link("b", "c", 0));
        eventually(() -> {
            for (String protocol : List.of("tcp", "udp", "icmp")) {
                assertThat(lab.path("a", "x", protocol))
                        .hasSize(13)
                        .containsSequence("n", "o")
                        .endsWith("x");
                assertThat(lab.path("l", "a", protocol)).hasSize(14).endsWith("a");
            }
        });

        far.destroyForcibly();
        eventually(() -> {
            for (String node : lab.layout().nodes().subList(0, 23)) {
                assertThat(lab.node(node).routedDestinations()).hasSize(22);
            }
        });
    }

    @Test
    void bothSidesWarnOfAnotherMode() throws Exception {
        build(Shapes.grid(2, 1));
        daemon("a", "topology.mode=hybrid", "olsr.tc-interval=1");
        daemon("b");

        awaitLog("a", lab.node("b").address() + " on mesh0 is olsrd or in flood mode");
        awaitLog("b", "set topology.mode = \"hybrid\" here, or run pdolsr with \"flood\" there");
    }
}
