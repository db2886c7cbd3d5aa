package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.ip.Address;

/** A node with many interfaces. */
class HubTest {
    @Test
    void hellosLeaveInGroupsAndKeepTheirInterval() {
        Bench bench = new Bench("mobility.enabled=false");
        for (int i = 1; i < 60; i++) {
            bench.router.interfaceUp(new LocalInterface("eth" + i, Address.parse("10.1." + i + ".1"), 1500, true), 0);
        }
        bench.run(10_000);

        Map<String, Long> lastMs = new HashMap<>();
        int hellos = 0;
        int groups = 0;
        while (bench.nowMs < 70_000) {
            bench.sent.clear();
            bench.run(1);
            int before = hellos;
            for (Bench.Sent sent : bench.sent) {
                if (sent.body() instanceof Hello) {
                    hellos++;
                    Long earlierMs = lastMs.put(sent.interfaceName(), bench.nowMs);
                    if (earlierMs != null) {
                        assertThat(bench.nowMs - earlierMs).isBetween(1375L, 2000L);
                    }
                }
            }
            groups += hellos > before ? 1 : 0;
        }
        assertThat(lastMs).hasSize(60);
        assertThat(hellos).isGreaterThan(4 * groups);
    }
}
