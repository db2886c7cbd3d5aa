package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Shapes;
import org.pdolsr.status.Reports;

/** The PD-OLSR paper's scenario. The 20 s limit on the reaction is asserted in virtual time; here it is printed. */
class LatticeTest extends LabTestBase {
    @Test
    void udpTakesTheSideThatIsAwayFromTheLoad() throws Exception {
        startMesh(Shapes.lattice(19));
        assertPings("b", lab.node("r").address());
        // New links are dear until they are measured.
        eventually(
                () -> assertThat(status("b", "/v1/topology", Reports.Mesh.class).links())
                        .hasSize(lab.layout().deliveries().size())
                        .allMatch(link -> link.cost() < 1.3));
        assertAvoids("i", "h", "b-f-k-o-r");
        lab.traffic().stop();
        assertAvoids("k", "l", "b-e-i-n-r");
    }

    private void assertAvoids(String from, String to, String expected) throws Exception {
        LongSupplier arrived = lab.traffic().udp(lab.node("b"), lab.node("r"), 500);
        // Until the relays have seen the flow, it follows every small change of cost.
        eventually(() -> assertThat(arrived.getAsLong()).isGreaterThan(200_000));
        lab.traffic().udp(lab.node(from), lab.node(to), 1000);
        Duration reaction = eventually(() -> assertThat(path("b", "r", "udp")).isEqualTo(expected));
        System.out.printf(
                "With load from %s to %s, UDP took %s after %d ms%n", from, to, expected, reaction.toMillis());
        long before = arrived.getAsLong();
        throughout(20, () -> assertThat(path("b", "r", "udp")).isEqualTo(expected));
        eventually(() -> assertThat(arrived.getAsLong() - before).isGreaterThan(1_000_000));
    }
}
