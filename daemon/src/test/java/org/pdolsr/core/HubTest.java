package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.ip.Address;

/** A node with many interfaces. */
class HubTest {
    private static Bench hub(int interfaces, String... settings) {
        Bench bench = new Bench(settings);
        for (int i = 1; i < interfaces; i++) {
            bench.router.interfaceUp(new LocalInterface("eth" + i, Address.parse("10.1." + i + ".1"), 1500, true), 0);
        }
        bench.run(10_000);
        return bench;
    }

    @ParameterizedTest
    @CsvSource({"8, 240, 330", "9, 30, 44"})
    void onlyANodeWithFewInterfacesHurriesItsHellosWhenAlone(int interfaces, long least, long most) {
        Bench bench = hub(interfaces);
        bench.sent.clear();
        bench.run(60_000);

        assertThat(bench.sent.stream()
                        .filter(sent -> sent.body() instanceof Hello
                                && sent.interfaceName().equals("eth1"))
                        .count())
                .isBetween(least, most);
    }

    @Test
    void hellosLeaveInGroupsAndKeepTheirInterval() {
        Bench bench = hub(60, "mobility.enabled=false");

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
                        assertThat(bench.nowMs - earlierMs).isBetween(1250L, 2000L);
                    }
                }
            }
            groups += hellos > before ? 1 : 0;
        }
        assertThat(lastMs).hasSize(60);
        assertThat(hellos).isGreaterThan(4 * groups);
    }
}
