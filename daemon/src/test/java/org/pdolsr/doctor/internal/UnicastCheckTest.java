package org.pdolsr.doctor.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pdolsr.doctor.Finding;
import org.pdolsr.ip.Address;

class UnicastCheckTest {
    private static MeshView.Neighbor neighbor(String address, boolean broadcastOnly) {
        return new MeshView.Neighbor("mesh0", Address.parse(address), true, true, 1, broadcastOnly, false);
    }

    @Test
    void onlyTheNeighborThatAnswersNoUnicastIsNamed() {
        assertThat(UnicastCheck.of("mesh0", List.of(neighbor("10.77.0.2", false), neighbor("10.77.0.3", true))))
                .singleElement()
                .satisfies(finding -> {
                    assertThat(finding.grade()).isEqualTo(Finding.Grade.WARNING);
                    assertThat(finding.text()).contains("10.77.0.3", "no unicast on UDP port 698");
                    assertThat(finding.cure()).startsWith("tcpdump -ni mesh0 host 10.77.0.3 and udp port 698");
                });
    }
}
