package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.StatusReply;

/** One daemon for both families stands in for two olsrd, which LuCI asks on 127.0.0.1 and on ::1. */
class StatusFamiliesTest extends LabTestBase {
    private String networks(String address, int port) throws IOException {
        return lab.node("a")
                .namespace()
                .call(() -> StatusReply.ask(new Socket(address, port), "/hna\n"))
                .body();
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.1, [::1]", "0.0.0.0, [::]"})
    void eachLoopbackAddressAnswersForItsOwnFamily(String ipv4, String ipv6) throws Exception {
        build(Shapes.grid(2, 1));
        ip("a", "address add fd77::1/64 dev mesh0 nodad");
        daemon(
                "a",
                "family=both",
                "announce=192.168.1.0/24,fd66::/48",
                "jsoninfo.listen=" + ipv4 + ":9090",
                "jsoninfo.accept=127.0.0.1",
                "txtinfo.listen=" + ipv6 + ":2006",
                "txtinfo.accept=::1");

        for (int port : new int[] {9090, 2006}) {
            eventually(() -> assertThat(networks("127.0.0.1", port)).contains("192.168.1.0"));
            eventually(() -> assertThat(networks("::1", port)).contains("fd66::"));
            assertThat(networks("127.0.0.1", port)).doesNotContain("fd66::");
            assertThat(networks("::1", port)).doesNotContain("192.168.1.0");
            assertThat(sh("a", "exec 3<>/dev/tcp/fd77::1/%d; echo /hna >&3; cat <&3".formatted(port))
                            .output())
                    .as("an address that is not accepted")
                    .doesNotContain("fd66::");
        }
        assertThat(networks("127.0.0.1", 6980)).contains("192.168.1.0", "fd66::");
    }
}
