package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.pdolsr.lab.Layout;

/** Three nodes that all hear each other, so that a and c have the choice of their own link and the way by b. */
abstract class TriangleTestBase extends LabTestBase {
    void buildTriangle() throws IOException {
        build(new Layout().chain("a", "b", "c", "a"));
    }

    void startAll(String... settings) {
        lab.layout().nodes().forEach(node -> daemon(node, settings));
    }

    String macAddress(String node) throws Exception {
        return output(node, "cat /sys/class/net/mesh0/address").strip();
    }

    void assertRoutedByB() throws IOException {
        assertThat(path("a", "c", "icmp")).isEqualTo("a-b-c");
        assertThat(path("c", "a", "icmp")).isEqualTo("c-b-a");
    }

    void assertRoutedDirectly() throws IOException {
        assertThat(path("a", "c", "icmp")).isEqualTo("a-c");
        assertThat(path("c", "a", "icmp")).isEqualTo("c-a");
    }
}
