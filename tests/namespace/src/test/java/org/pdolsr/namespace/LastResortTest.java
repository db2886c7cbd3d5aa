package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Shapes;

/** A line of three, whose link b-c fades under traffic. Each node's log also takes its pings and route notices. */
@Tag("system")
class LastResortTest extends LabTestBase {
    @ParameterizedTest
    @ValueSource(ints = {32, 16})
    void theOnlyLinkKeepsItsRoutesThroughAFade(int prefixLength) throws Exception {
        build(Shapes.grid(3, 1));
        for (LabNode node : lab.nodes()) {
            node.ip("address flush mesh0");
            node.ip("address add " + node.address() + "/" + prefixLength + " dev mesh0");
            // However long a busy machine makes the fade, it must not outlast the HELLOs.
            daemon(node.name(), "olsr.hello-validity=1000");
        }
        awaitAllRouted();
        for (LabNode node : lab.nodes()) {
            watchRoutes(node);
        }
        keepPinging("a", "c");
        keepPinging("c", "a");
        awaitReplies("a");

        lab.change(layout -> layout.link("b", "c", 0));
        awaitLog("b", "is down: it answers no probe");
        awaitLog("c", "is down: it answers no probe");
        throughout(2, this::assertNothingWithdrawn);
        assertThat(linkCost("b", lab.node("c").address())).isGreaterThan(64);
        lab.change(layout -> layout.link("b", "c", 1));

        awaitReplies("a");
        eventually(() -> assertThat(linkCost("b", lab.node("c").address())).isLessThan(64));
        assertNothingWithdrawn();
    }

    private void watchRoutes(LabNode node) throws Exception {
        lab.start(node, List.of("ip", "monitor", "route"));
        eventually(() -> {
            node.ip("route add blackhole 192.0.2.1");
            node.ip("route delete blackhole 192.0.2.1");
            assertThat(log(node.name())).contains("Deleted blackhole 192.0.2.1");
        });
    }

    private void assertNothingWithdrawn() throws Exception {
        for (String node : lab.layout().nodes()) {
            assertThat(log(node).lines().filter(line -> line.matches("Deleted 10\\.77\\..*|.*[Uu]nreachable.*")))
                    .as("lost routes and failed pings on " + node)
                    .isEmpty();
        }
    }
}
