package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.pdolsr.auth.KeyRing;
import org.pdolsr.status.Reports;

/**
 * On-demand routing and keys on mac80211 interfaces, and under a wall clock that jumps. hwsim's radios always hear
 * each other both ways, so one direction is dropped just above the driver: ARP fails, though 802.11 still
 * acknowledges.
 */
@Tag("soak")
@Execution(ExecutionMode.SAME_THREAD)
class OneWayRadioTest extends Patient {
    @Test
    void aRingOfOneWayHopsCarriesTraffic() throws Exception {
        List<String> nodes = List.of("a", "b", "c");
        try (Guest guest = new Guest("a", "b", "c")) {
            guest.connect("abc");
            guest.output("date -s 1970-01-02; echo " + KeyRing.newKey() + " >/tmp/keys");
            for (int i = 0; i < 3; i++) {
                String unheard = guest.on(nodes.get((i + 1) % 3), "cat /sys/class/net/wlan0/address")
                        .strip();
                guest.on(
                        nodes.get(i),
                        "nft 'add table netdev t; add chain netdev t c { type filter hook ingress"
                                + " device wlan0 priority 0; }; add rule netdev t c ether saddr " + unheard + " drop'");
                guest.startDaemon(
                        nodes.get(i),
                        "--config /dev/null --set on-demand.prefix=10.77.0.0/16"
                                + " --set auth.key-file=/tmp/keys"
                                + " --set interface.wlan0.join=ibss --set interface.wlan0.network=ring"
                                + " --set interface.wlan0.address=10.77.0."
                                + (i + 1) + "/16 wlan0");
            }
            for (String node : nodes) {
                eventually(
                        Guest.START,
                        () -> assertThat(guest.status(node, "/v1/neighbors", Reports.Neighbors.class)
                                        .neighbors())
                                .singleElement()
                                .matches(neighbor -> neighbor.state().equals("asymmetric")));
            }

            for (String date : List.of("1970-01-02", "2031-01-01", "2030-01-01")) {
                guest.output("date -s " + date);
                eventually(() -> guest.on("a", "ping -c 3 -i 0.3 -s 1472 -w 10 10.77.0.3"));
            }
            guest.start("c", "iperf3 -s");
            eventually(() -> assertThat(guest.on("a", "iperf3 -n 200K -c 10.77.0.3"))
                    .containsPattern("[1-9]\\S* [KM]Bytes .*receiver"));
            assertThat(guest.output("cat /tmp/a.log"))
                    .contains("by the loop [10.77.0.1, 10.77.0.2, 10.77.0.3]")
                    .doesNotContain("is up");
        }
    }
}
