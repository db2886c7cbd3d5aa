package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.fib.Reconciler;
import org.pdolsr.fib.Surroundings;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.kernel.RouteNetlink;
import org.pdolsr.kernel.TunDevice;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.ScriptedNeighbor;
import org.pdolsr.status.Reports;

/** Faults of the field that need a real kernel. */
class HardshipTest extends LabTestBase {
    @Test
    void aTunnelWithNoBroadcastCarriesTheMeshAndItsCostLetsRadioWin() throws Exception {
        build(Shapes.grid(2, 1));
        List<TunDevice> ends = new ArrayList<>();
        for (String node : List.of("a", "b")) {
            ends.add(lab.node(node).namespace().call(() -> new TunDevice("vpn0")));
            ip(node, "address add 10.99.0." + ends.size() + "/32 dev vpn0");
            ip(node, "link set vpn0 mtu 1420 up");
            daemon(node, "interfaces=vpn0,mesh0", "interface.vpn0.cost=2", "announce=172.16." + ends.size() + ".0/24");
        }
        for (int i = 0; i < 2; i++) {
            TunDevice from = ends.get(i);
            TunDevice to = ends.get(1 - i);
            Thread carrier = new Thread(() -> {
                try {
                    while (true) {
                        to.write(ByteBuffer.wrap(from.read()));
                    }
                } catch (IOException e) {
                    // The device has been removed.
                }
            });
            carrier.setDaemon(true);
            carrier.start();
        }
        awaitLog("a", "link to 10.99.0.2 on vpn0 is up");
        eventually(() -> assertThat(ip("a", "route get 172.16.2.1")).contains("dev mesh0"));

        lab.change(layout -> layout.link("a", "b", 0));
        eventually(() -> assertThat(ip("a", "route get 172.16.2.1")).contains("dev vpn0"));
        assertPings("a", "10.99.0.2");
        ip("a", "link delete vpn0");
        ip("b", "link delete vpn0");
    }

    @Test
    void aPrefixIsNeverWithoutARouteWhileItsNextHopChanges() throws Exception {
        build(new Layout().add("a"));
        Path notices = lab.node("a").log();
        lab.start(lab.node("a"), List.of("ip", "monitor", "route"));
        eventually(() -> {
            output("a", "ip route add blackhole 192.0.2.0/24; ip route delete blackhole 192.0.2.0/24");
            assertThat(Files.readString(notices)).contains("192.0.2.0");
        });
        try (RouteNetlink netlink = lab.node("a").namespace().call(RouteNetlink::new)) {
            Map<String, Integer> indexes =
                    netlink.links().stream().collect(Collectors.toMap(KernelLink::name, KernelLink::index));
            Reconciler reconciler = new Reconciler(netlink, Configs.settings().tables(Family.IPV4));
            for (int change = 0; change <= 100; change++) {
                LinkId link = new LinkId("mesh0", Address.parse("10.77.1." + (1 + change)));
                reconciler.reconcile(
                        Map.of(Prefix.parse("172.16.0.0/24"), new NextHops(link, link, link)),
                        new Surroundings(indexes, false, null));
            }
        }
        eventually(() -> assertThat(Files.readString(notices).lines().filter(line -> line.contains("172.16.0.0")))
                .hasSize(3 * 101)
                .noneMatch(line -> line.startsWith("Deleted")));
    }

    @Test
    void statusClientsThatNeverReadHoldUpNothing() throws Exception {
        build(Shapes.grid(2, 1).chain("a", "c"));
        daemon("a");
        daemon("c");
        List<Socket> clients = new ArrayList<>();
        try (ScriptedNeighbor mesh = new ScriptedNeighbor(lab.node("b"), lab.node("a"), Shapes.grid(50, 40))) {
            eventually(() -> assertThat(lab.node("a").routedDestinations()).hasSize(2001));
            for (int i = 0; i < 20; i++) {
                clients.add(lab.node("a").namespace().call(() -> new Socket("127.0.0.1", 6980)));
                clients.get(i)
                        .getOutputStream()
                        .write((i % 4 == 0 ? "GET /all" : "/all\n").getBytes(StandardCharsets.US_ASCII));
            }
            Address newcomer = mesh.join("new", "b");

            eventually(() -> assertThat(
                            status("a", "/v1/routes", Reports.Routes.class).routes())
                    .hasSize(2002)
                    .anyMatch(route -> route.node().equals(newcomer.toString())));
            assertThat(log("c")).contains("is up").doesNotContain("is down");
        } finally {
            for (Socket client : clients) {
                client.close();
            }
        }
    }
}
