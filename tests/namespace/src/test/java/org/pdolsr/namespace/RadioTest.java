package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.pdolsr.status.Reports;

/**
 * Real daemons on real mac80211 interfaces. a, b, c and d are a diamond of daemons. x and y run none, so nobody can
 * know of their traffic except through a radio.
 */
@Execution(ExecutionMode.SAME_THREAD)
class RadioTest extends Patient {
    private static final List<String> DAEMONS = List.of("a", "b", "c", "d");
    private static final String[] IN_RANGE = {"ab", "ac", "bd", "cd", "xb", "xy", "xc"};

    private final Map<String, String> processIds = new HashMap<>();
    private Guest guest;

    @Test
    @Tag("soak")
    void aMeshInIbss() throws Exception {
        aMeshOnRadios("ibss");
    }

    @Test
    @Tag("soak")
    void aMeshIn80211s() throws Exception {
        aMeshOnRadios("802.11s");
    }

    private void aMeshOnRadios(String mode) throws Exception {
        try (Guest booted = new Guest("a", "b", "c", "d", "x", "y")) {
            guest = booted;
            try {
                guest.connect(IN_RANGE);
                if (mode.equals("ibss")) {
                    doctorFindsARadioThatIsNotSetUp();
                }
                daemonsJoinByThemselves(mode);
                pingTcpAndUdpCrossTheMesh();
                if (mode.equals("ibss")) {
                    loadFromTheRadioMovesTheUdpRoute();
                }
                aMonitorCountsOverheardSessions();
                theRadioReportsOnEachLink();
                doctorFindsNothingWrong(mode);
                aDaemonMendsItsRadio(mode);
                theMonitorGoesWithItsDaemon();
            } catch (AssertionError e) {
                System.out.println(guest.sh("tail -n 30 /tmp/?.log").output());
                throw e;
            }
        }
    }

    @Test
    @Tag("system")
    void aPatternJoinsARadioThatComesLaterAndPassesOverItsMonitor() throws Exception {
        try (Guest booted = new Guest("a", "b")) {
            guest = booted;
            guest.connect("ab");
            for (String node : List.of("a", "b")) {
                guest.output("""
                        cat >/tmp/%s.toml <<END
                        interfaces = ["usb*", "pd*"]
                        [interface."usb*"]
                        join = "ibss"
                        network = "test mesh"
                        address = "%s/16"
                        monitor = true
                        END""".formatted(node, address(node)));
                guest.startDaemon(node, "--config /tmp/" + node + ".toml");
                eventually(() -> guest.output("grep 'no interface matches usb' /tmp/" + node + ".log"));
                guest.on(node, "ip link set wlan0 name usb7");
            }

            eventually(() -> assertThat(guest.output("cat /tmp/a.log"))
                    .contains("usb7 joined the ibss", "link to 10.77.0.2 on usb7 is up", "is a monitor interface"));
        }
    }

    private static String address(String node) {
        return "10.77.0." + (node.charAt(0) - 'a' + 1);
    }

    private LabTestBase.Result doctor(String node, String arguments) throws IOException {
        return guest.sh("ip netns exec " + node + " " + LabTestBase.LAUNCHER + " doctor " + arguments);
    }

    private void doctorFindsARadioThatIsNotSetUp() throws Exception {
        guest.on("y", "iw dev wlan0 set power_save on");
        guest.output("ip netns exec y sh -c 'echo 1 | tee /sys/class/net/wlan0/phy80211/rfkill*/soft'");
        LabTestBase.Result result = doctor("y", "--config /dev/null");

        assertThat(result.status()).isOne();
        assertThat(result.output())
                .contains(
                        "mac80211_hwsim",
                        "rfkill unblock wlan",
                        "iw dev wlan0 set type ibss",
                        "iw dev wlan0 set power_save off",
                        "ip address add");
        guest.on("y", "rfkill unblock wlan");
    }

    private void daemonsJoinByThemselves(String mode) throws Exception {
        guest.on("a", "iw dev wlan0 set power_save on");
        for (String node : DAEMONS) {
            guest.output("""
                    cat >/tmp/%s.toml <<END
                    interfaces = ["wlan0"]
                    [interface.wlan0]
                    join = "%s"
                    network = "test mesh"
                    frequency-mhz = 2437
                    address = "%s/16"
                    monitor = %b
                    END""".formatted(node, mode, address(node), node.equals("b")));
            // This node's address is then a /32, among /16s.
            if (node.equals("a")) {
                guest.on(
                        node,
                        LabTestBase.LAUNCHER + " setup --config /tmp/a.toml --network 'test mesh' --channel 6 --mode "
                                + mode + " --address " + address(node));
            }
            processIds.put(node, guest.startDaemon(node, "--config /tmp/" + node + ".toml"));
        }
        for (String node : DAEMONS) {
            eventually(Guest.START, () -> guest.output("grep 'is up' /tmp/" + node + ".log"));
        }
        eventually(Guest.START, () -> assertThat(guest.on("a", "ip route")).contains(address("d") + " via"));
        eventually(() -> assertThat(guest.on("d", "ip route")).contains(address("a") + " via"));
        assertThat(guest.on("a", "iw dev wlan0 info"))
                .contains(mode.equals("ibss") ? "type IBSS" : "type mesh point", "2437 MHz");
        assertThat(guest.on("a", "iw dev wlan0 get power_save")).contains("off");

        String bssid = guest.on("a", "iw dev wlan0 link").replaceAll("(?s).*IBSS (\\S+).*", "$1");
        for (String node : List.of("x", "y")) {
            guest.on(node, "iw dev wlan0 set type " + (mode.equals("ibss") ? "ibss" : "mp"));
            guest.on(node, "ip link set wlan0 up");
            guest.on(node, "ip address add " + address(node) + "/16 dev wlan0");
            guest.on(
                    node,
                    mode.equals("ibss")
                            ? "iw dev wlan0 ibss join 'test mesh' 2437 fixed-freq " + bssid
                            : "iw dev wlan0 mesh join 'test mesh' freq 2437 mesh_fwding=0");
        }
    }

    private void pingTcpAndUdpCrossTheMesh() throws Exception {
        eventually(() ->
                assertThat(guest.on("a", "ping -c 1 -W 2 " + address("d"))).contains("ttl=63"));
        for (String node : List.of("b", "c", "d", "y")) {
            guest.start(node, "iperf3 -s");
        }
        for (String options : List.of("-n 300K", "-u -b 200K -t 2")) {
            eventually(() -> assertThat(guest.on("a", "iperf3 -c " + address("d") + " " + options))
                    .containsPattern("[1-9]\\S* [KM]Bytes .*receiver"));
        }
    }

    private Reports.Loads load(String node) throws IOException {
        Reports.Loads loads = guest.status(node, "/v1/load", Reports.Loads.class);
        assertThat(loads.own()).isNotNull();
        return loads;
    }

    private String udpRoute() throws IOException {
        return guest.on("a", "ip route get " + address("d") + " ipproto 17");
    }

    private void loadFromTheRadioMovesTheUdpRoute() throws Exception {
        // The two paths are alike, so the measured costs of their links decide which is in use.
        String relay = udpRoute().contains("via " + address("b")) ? "b" : "c";
        String other = relay.equals("b") ? "c" : "b";
        eventually(() -> assertThat(load(relay).own().trafficPercent()).isLessThan(10));
        double quietPercent = load(relay).own().trafficPercent();
        eventually(() -> guest.on("x", "ping -c 1 -W 2 " + address(relay)));
        String sender = guest.start("x", "iperf3 -u -b 600K -l 100 -t 300 -c " + address(relay));

        eventually(() -> {
            Reports.MeasuredInterface wlan = load(relay).interfaces().get(0);
            assertThat(wlan.source()).startsWith("station statistics");
            assertThat(wlan.notes()).anyMatch(note -> note.startsWith("no survey"));
            assertThat(wlan.trafficPercent()).isGreaterThan(quietPercent + 3);
        });
        eventually(() -> assertThat(udpRoute()).contains("via " + address(other)));
        guest.output("kill " + sender);
    }

    private void aMonitorCountsOverheardSessions() throws Exception {
        eventually(() -> assertThat(load("b").own().sessions()).isZero());
        eventually(() -> guest.on("x", "ping -c 1 -W 2 " + address("y")));
        String sender = guest.start("x", "iperf3 -P 3 -b 20K -l 500 -t 300 -c " + address("y"));

        // iperf3's control connection counts too, until it has been silent for some seconds.
        eventually(() -> assertThat(load("b").own().sessions()).isEqualTo(3));
        assertThat(load("b").interfaces().get(0).source()).endsWith("with a monitor interface");
        assertThat(load("c").own().sessions())
                .as("in range too, but without a monitor")
                .isZero();

        // A session of its own shows on both of b's interfaces.
        String own = guest.start("b", "iperf3 -b 20K -l 500 -t 300 -c " + address("d"));
        eventually(() -> assertThat(load("d").own().sessions()).isOne());
        eventually(() -> assertThat(load("b").own().sessions()).isEqualTo(4));
        guest.output("kill " + sender + " " + own);
    }

    private Reports.RadioLink linkFromATo(String node) throws IOException {
        Reports.RadioLink radio = guest.status("a", "/v1/neighbors", Reports.Neighbors.class).neighbors().stream()
                .filter(neighbor -> neighbor.address().equals(address(node)))
                .findFirst()
                .orElseThrow(AssertionError::new)
                .radio();
        assertThat(radio).isNotNull();
        return radio;
    }

    private void theRadioReportsOnEachLink() throws Exception {
        eventually(() -> guest.on("a", "ping -c 1 -W 2 " + address("c")));
        eventually(() -> {
            assertThat(linkFromATo("c").signalDbm()).isBetween(-90, -10);
            assertThat(linkFromATo("c").bitrateMbps()).isPositive();
            assertThat(guest.on("a", LabTestBase.LAUNCHER + " show neighbors"))
                    .containsPattern("present +-\\d+ dBm .* Mbit/s");
        });

        String mac = guest.on("c", "cat /sys/class/net/wlan0/address").strip();
        // 802.11s can lose its path before a frame has failed. Nothing more is then sent, so the link is cut again.
        eventually(() -> {
            guest.connect(IN_RANGE);
            eventually(() ->
                    assertThat(guest.on("a", "ping -c 1 -W 2 " + address("c"))).contains("ttl=64"));
            long failures = linkFromATo("c").transmitFailures();
            String pings = guest.start("a", "ping -q -w 60 -i 0.1 " + address("c"));
            guest.connect("ab", "bd", "cd");
            guest.sh("sleep 3; kill " + pings);
            assertThat(linkFromATo("c").transmitFailures()).isGreaterThan(failures);
        });

        // IBSS has no command to remove a station, but leaving the cell removes them all.
        guest.on("a", "iw dev wlan0 station del " + mac + " || ip netns exec a iw dev wlan0 ibss leave");
        eventually(() -> assertThat(guest.status("a", "/v1/neighbors", Reports.Neighbors.class)
                        .neighbors())
                .noneMatch(neighbor -> neighbor.address().equals(address("c"))
                        && neighbor.radio().stationPresent()));
        guest.connect(IN_RANGE);
    }

    private void doctorFindsNothingWrong(String mode) throws Exception {
        LabTestBase.Result result = doctor("d", "--config /tmp/d.toml");
        System.out.println(result.output());

        assertThat(result.output())
                .doesNotContain("warning", "problem")
                .contains(
                        "held by the running pdolsr",
                        "2437 MHz",
                        mode.equals("ibss") ? "BSSID           02:00:" : "mesh_fwding     0")
                .containsPattern("load source +station statistics");
        assertThat(result.status()).isZero();
    }

    private void aDaemonMendsItsRadio(String mode) throws Exception {
        if (mode.equals("ibss")) {
            guest.on("d", "iw dev wlan0 ibss leave");
            eventually(() -> assertThat(guest.output("grep -c 'wlan0 joined' /tmp/d.log"))
                    .startsWith("2"));
        } else {
            assertThat(guest.on("d", "iw dev wlan0 get mesh_param mesh_nolearn"))
                    .startsWith("1");
            guest.on("d", "iw dev wlan0 set mesh_param mesh_fwding=1");
            eventually(() -> assertThat(guest.on("d", "iw dev wlan0 get mesh_param mesh_fwding"))
                    .startsWith("0"));
        }
        eventually(() -> guest.on("a", "ping -c 1 -W 2 " + address("d")));
    }

    private void theMonitorGoesWithItsDaemon() throws Exception {
        assertThat(guest.on("b", "iw dev")).contains("type monitor");
        guest.output("kill -KILL " + processIds.get("b"));
        eventually(() -> assertThat(guest.on("b", "iw dev")).doesNotContain("type monitor"));
    }
}
