package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.RouteMonitor;
import org.pdolsr.kernel.RouteNetlink;
import org.pdolsr.kernel.internal.Notice;
import org.pdolsr.lab.Layout;

/** Netlink notices from the real kernel, to a reader that falls behind. */
class RouteMonitorTest extends LabTestBase {
    @Test
    void afterAGapNoOlderNoticeComesAndNoNewerOneIsLost() throws Exception {
        build(new Layout().add("a"));
        try (RouteNetlink netlink = lab.node("a").namespace().call(RouteNetlink::new);
                RouteMonitor monitor =
                        lab.node("a").namespace().call(() -> netlink.monitorOthers(List.of(Family.IPV4)))) {
            output("a", "printf 'route add blackhole %s\\n' 20.0.{0..99}.{0..255} | ip -batch -");
            assertThat(monitor.awaitNotices()).containsExactly(new Notice.Gap());

            ip("a", "route add blackhole 192.0.2.0/24");

            assertThat(monitor.awaitNotices())
                    .singleElement()
                    .isInstanceOfSatisfying(
                            Notice.Route.class,
                            notice -> assertThat(notice.any().destination()).isEqualTo(Prefix.parse("192.0.2.0/24")));
        }
    }
}
