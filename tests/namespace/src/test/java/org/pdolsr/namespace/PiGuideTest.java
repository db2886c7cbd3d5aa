package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Layout;

/**
 * The commands of docs/raspberry-pi.md, read from that page and run on three machines under systemd. The radios are
 * veths in a line, hill - dale - gate. Behind gate's eth0 is a host that is the uplink's router and name server.
 */
@Tag("system")
class PiGuideTest extends LabTestBase {
    private static final List<String> NODES = List.of("hill", "dale", "gate");

    /** What a container lacks of a Pi. The passphrase is typed at a terminal. */
    private static final String STAND_INS = """
            sudo() { "$@"; }
            raspi-config() { :; }
            reboot() { systemctl daemon-reload; systemctl start multi-user.target; }
            apt() { [ "$1" = update ] || command apt-get --yes "$@"; }
            pdolsr() {
              if [ "$1" = setup ]; then printf 'green meadow\\n%.0s' 1 2 | script -qec "pdolsr $*" /dev/null
              else command pdolsr "$@"; fi
            }
            cd /tmp
            """;

    private final Map<String, Machine> machines = new LinkedHashMap<>();

    private static String section(String number) throws IOException {
        String guide = Files.readString(Packages.ROOT.resolve("docs/raspberry-pi.md"));
        return guide.split("\n## " + number, 2)[1].split("\n## ", 2)[0];
    }

    private static List<String> commandsOf(String section) {
        return Pattern.compile("(?s)```sh\n(.*?)```")
                .matcher(section)
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    @Test
    void threeNodesReachEachOtherAndTheUplinkByName() throws Exception {
        Packages.deb("1");
        build(new Layout().chain("hill", "dale", "gate").add("x"));
        buildUplink();
        for (String node : NODES) {
            output(node, "ip address flush dev mesh0; ip link set mesh0 down; ip link set mesh0 name wlan0");
            Machine machine = new Machine(lab, node);
            machines.put(node, machine);
            // As the imager and DHCP leave a Pi.
            machine.must("hostname %s; echo '%s' >/etc/resolv.conf"
                    .formatted(node, node.equals("gate") ? "nameserver 192.168.1.1" : "# none"));
        }
        try {
            followTheGuide();
            namesResolve();
            theHostsOwnFilesAreKept();
        } catch (AssertionError e) {
            for (Machine machine : machines.values()) {
                System.out.println(machine.sh("journalctl -n 40; cat /etc/hosts /etc/resolv.conf")
                        .output());
            }
            throw e;
        }
    }

    private void buildUplink() throws Exception {
        ip("x", "link delete mesh0");
        cable("x", "gate", "eth0", "192.168.1");
        ip("x", "address add 203.0.113.80/32 dev lo");
        ip("gate", "route add default via 192.168.1.1");
        lab.start(
                lab.node("x"),
                List.of(
                        "chroot",
                        Machine.root(),
                        "dnsmasq",
                        "--no-daemon",
                        "--no-resolv",
                        "--no-hosts",
                        "--host-record=www.example.net,203.0.113.80"));
    }

    private void followTheGuide() throws Exception {
        String everyPi = String.join("", commandsOf(section("2")));
        String file = everyPi.replaceAll("(?s).*\\./(\\S+\\.deb).*", "$1");
        for (String node : NODES) {
            String script = node.equals("gate") ? everyPi.replace("pdolsr setup", "pdolsr setup --gateway") : everyPi;
            assertThat(machines.get(node).must(STAND_INS + "cp /shared/pdolsr_1_all.deb " + file + "\n" + script))
                    .contains("Its name is " + node + ".olsr", "traffic is not encrypted");
        }
        machines.get("gate").must(STAND_INS + String.join("", commandsOf(section("3"))));
    }

    private void namesResolve() throws Exception {
        Machine hill = machines.get("hill");
        eventually(() -> assertThat(
                        hill.must(STAND_INS + commandsOf(section("4")).get(0)))
                .contains("dale.olsr", "(gate)", "bytes from gate.olsr", "203.0.113.80"));
        assertThat(hill.must("ping -c 1 -W 5 www.example.net")).contains("ttl=62");
        assertThat(hill.must("journalctl -t pdolsr -p warning -o cat")).doesNotContain("keys", "cannot");
        assertThat(hill.must("stat -c '%a %U %G' /etc/pdolsr/pdolsr.key")).isEqualTo("640 root pdolsr-keys");
    }

    private void theHostsOwnFilesAreKept() throws Exception {
        Machine hill = machines.get("hill");
        hill.must("echo 'nameserver 192.0.2.1' >/etc/resolv.new; mv /etc/resolv.new /etc/resolv.conf");
        eventually(() -> assertThat(hill.must("grep ^nameserver /etc/resolv.conf"))
                .startsWith("nameserver 192.0.2.1\nnameserver 10."));

        hill.must("dpkg --purge pdolsr");
        assertThat(hill.must("cat /etc/resolv.conf")).isEqualTo("nameserver 192.0.2.1");
        assertThat(hill.must("cat /etc/hosts; find /etc -name '*pdolsr*'")).doesNotContain("olsr");
    }
}
