package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.pdolsr.lab.Commands;

/** One daemon, on a, among radios that are set up by other means. Its settings change by reloads: a start is slow. */
@Tag("soak")
@Execution(ExecutionMode.SAME_THREAD)
class JoiningTest extends Patient {
    private static final Path FILES = LabTestBase.LAUNCHER.resolveSibling("build/joining");
    private static final List<String> MODES = List.of("802.11s", "ibss");

    private Guest guest;
    private String daemon;

    @Test
    void cellsMergeRatesMatchAndOnlyTheRightPassphraseGetsALink() throws Exception {
        // Here and not in the guest, where the slow hash would take minutes.
        for (String mode : MODES) {
            setup(mode, "right", "green meadow");
            setup(mode, "wrong", "green meadow!");
        }
        try (Guest booted = new Guest("a", "b", "x")) {
            guest = booted;
            try {
                guest.connect();
                guest.on("b", "ip address add 10.77.0.2/16 dev wlan0");
                guest.on("x", "ip address add 10.77.0.9/16 dev wlan0");
                cellsThatStartApartEndAsOne();
                aRestartLosesNoPing("ibss");
                aMeshWithOtherBasicRatesIsPeeredWithOnceTheyAreSet();
                aRestartLosesNoPing("802.11s");
                for (String mode : MODES) {
                    onlyTheRightPassphraseGetsALink(mode);
                }
            } catch (AssertionError e) {
                System.out.println(guest.sh("tail -n 30 /tmp/?.log").output());
                throw e;
            }
        }
    }

    private static void setup(String mode, String name, String passphrase) throws IOException {
        Commands.feed(
                passphrase,
                LabTestBase.LAUNCHER.toString(),
                "setup",
                "--config",
                FILES.resolve(mode + name + ".toml").toString(),
                "--passphrase-file",
                "/dev/stdin",
                "--network",
                "valley",
                "--channel",
                "6",
                "--mode",
                mode,
                "--address",
                "10.77.0.1/16",
                "radio0");
    }

    private void configure(String lines) throws IOException {
        guest.output("""
                cat >/tmp/a.toml <<END
                interfaces = ["wlan0"]
                [interface.wlan0]
                network = "valley"
                frequency-mhz = 2437
                address = "10.77.0.1/16"
                %s
                END""".formatted(lines));
    }

    private void reload(String lines) throws IOException {
        configure(lines);
        guest.output("kill -HUP " + daemon);
    }

    private boolean pingsA(String node) throws IOException {
        return guest.sh("ip netns exec " + node + " ping -c 2 -i 0.5 -W 1 10.77.0.1")
                        .status()
                == 0;
    }

    /** b stands for a Pi's own radio, which has started a cell with a BSSID of its choice. */
    private void cellsThatStartApartEndAsOne() throws Exception {
        guest.on(
                "b",
                "sh -c 'iw wlan0 set type ibss; ip link set wlan0 up;"
                        + " iw wlan0 ibss join valley 2437 fixed-freq 5a:11:22:33:44:55'");
        configure("join = 'ibss'");
        daemon = guest.startDaemon("a", "--config /tmp/a.toml");
        eventually(() -> guest.output("grep 'wlan0 joined' /tmp/a.log"));
        assertThat(guest.on("a", "iw wlan0 link")).contains("IBSS 02:00:");

        guest.connect("ab", "ax");

        eventually(() -> assertThat(pingsA("b")).isTrue());
        assertThat(guest.on("a", "iw wlan0 link")).contains("IBSS 5a:11:22:33:44:55");
    }

    private void aRestartLosesNoPing(String mode) throws Exception {
        // The daemon has then seen the carrier, and so has noted its join.
        eventually(() -> assertThat(guest.on("a", "cat /sys/class/net/wlan0/ifalias"))
                .contains("carrier=" + carrierChanges() + " "));
        String changes = carrierChanges();
        String pings = guest.output("setsid ip netns exec b ping -n -w 300 -i 0.2 10.77.0.1 >/tmp/pings & echo $!");

        guest.output("kill -USR1 %s; while kill -0 %1$s 2>/dev/null; do sleep 0.2; done".formatted(daemon));
        daemon = guest.startDaemon("a", "--config /tmp/a.toml");
        eventually(() -> assertThat(guest.output("cat /tmp/a.log"))
                .containsSubsequence("wlan0 is in the " + mode, "using wlan0"));

        guest.output("sleep 1; kill -INT " + pings);
        assertThat(carrierChanges()).isEqualTo(changes);
        List<String> replies = guest.output("grep -oP 'bytes from .* icmp_seq=\\K\\d+' /tmp/pings | sort -nu")
                .lines()
                .toList();
        assertThat(replies).hasSizeGreaterThan(10).last().isEqualTo(String.valueOf(replies.size()));
    }

    private String carrierChanges() throws IOException {
        return guest.on("a", "cat /sys/class/net/wlan0/carrier_changes").strip();
    }

    private void aMeshWithOtherBasicRatesIsPeeredWithOnceTheyAreSet() throws Exception {
        guest.on(
                "b",
                "sh -c 'ip link set wlan0 down; iw wlan0 set type mp; ip link set wlan0 up;"
                        + " iw wlan0 mesh join valley freq 2437 basic-rates 6,12,24 mesh_fwding=0'");
        reload("join = '802.11s'");
        eventually(() -> guest.output("grep 'joined the 802.11s' /tmp/a.log"));
        throughout(4, () -> assertThat(pingsA("b")).isFalse());

        reload("join = '802.11s'\nbasic-rates-mbps = [6, 12, 24]\nmulticast-mbps = 12");

        eventually(() -> assertThat(pingsA("b")).isTrue());
    }

    private void onlyTheRightPassphraseGetsALink(String mode) throws Exception {
        long reloads = guest.output("cat /tmp/a.log")
                .lines()
                .filter(line -> line.contains("settings reloaded"))
                .count();
        reload("join = '" + mode + "'\nsupplicant = true\nmulticast-mbps = 6");
        eventually(() -> assertThat(guest.output("grep 'settings reloaded' /tmp/a.log")
                        .lines()
                        .count())
                .isGreaterThan(reloads));
        List<String> supplicants = new ArrayList<>();
        for (String node : List.of("a", "b", "x")) {
            guest.on(node, "sh -c 'ip link set wlan0 down; iw wlan0 set type managed'");
            Path file = FILES.resolve(mode + (node.equals("x") ? "wrong" : "right") + ".radio0.wpa");
            supplicants.add(guest.start(node, "wpa_supplicant -D nl80211 -i wlan0 -c " + file));
        }

        eventually(() -> assertThat(pingsA("b")).isTrue());
        eventually(() -> assertThat(guest.on("x", "iw wlan0 station dump")).containsPattern("authorized:\\s+no"));
        assertThat(pingsA("x")).isFalse();
        if (mode.equals("802.11s")) {
            eventually(() -> assertThat(guest.on("a", "iw wlan0 get mesh_param mesh_nolearn"))
                    .startsWith("1"));
        }
        // The station is gone for a moment whenever the handshake starts again.
        eventually(() -> assertThat(guest.sh("ip netns exec x " + LabTestBase.LAUNCHER
                                + " doctor --config /tmp/a.toml --set load.enabled=false")
                        .output())
                .containsPattern("problem +encryption +the handshake with .* passphrases probably differ"));
        guest.output(
                "kill %s; while kill -0 %1$s 2>/dev/null; do sleep 0.2; done".formatted(String.join(" ", supplicants)));
    }
}
