package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.Layout;
import org.pdolsr.status.Reports;

/** The life of the .deb under a real systemd, on node a. Node b runs a daemon of its own. */
@Tag("system")
class PackageTest extends LabTestBase {
    private static final String SETTINGS = "/etc/pdolsr/pdolsr.toml";

    private Machine machine;

    @Test
    void lintianFindsNoError() throws IOException {
        System.out.println(Commands.run(
                "lintian",
                "--allow-root",
                "--fail-on",
                "error",
                Packages.deb("1").toString()));
    }

    @Test
    void theTarballRunsWhereverItIsUnpacked(@TempDir Path directory) throws IOException {
        Packages.deb("1");
        assertThat(Commands.run("sh", "-ec", """
                mkdir "$1/a place" && cd "$1/a place" && tar xf "$2"/pdolsr-*.tar.gz && ln -s pdolsr-*/pdolsr link
                ./link check-config pdolsr-*/pdolsr.toml
                ./link --prepare
                mv "$1/a place" "$1/another" && ./link --version && ./link --prepare
                PDOLSR_JAVA_OPTIONS=-Xlog:class+load ./link --version | grep org.pdolsr.cli.Main
                """, "-", directory.toString(), Packages.DIRECTORY.toString()))
                .contains("metric = \"etx\"", "source: shared objects file");
    }

    @Test
    void underSystemd() throws Exception {
        Packages.deb("1");
        Packages.deb("2");
        build(new Layout().chain("a", "b"));
        daemon("b");
        machine = new Machine(lab, "a");
        String filesBefore = files();
        try {
            installsWithoutStarting();
            becomesReadyAndRoutes();
            runsUnprivileged();
            reloadsButRefusesAMistake();
            masqueradesForTheMesh();
            restartsGracefullyWithKeysAndATunDevice();
            isRestartedWhenTheProtocolThreadHangs();
            survivesANewJavaRuntime();
            upgradesAndKeepsItsSettings();
        } catch (AssertionError e) {
            System.out.println(machine.sh("journalctl -n 80").output());
            throw e;
        }
        must("dpkg --purge pdolsr");
        assertThat(files()).isEqualTo(filesBefore);
        assertThat(ip("a", "rule") + ip("a", "route show table all")).doesNotContain("proto 169");
        assertThat(must("nft list ruleset")).isEmpty();
    }

    @Test
    void theNatUnitTakesTheNameOfAnyInterface() throws Exception {
        Packages.deb("1");
        build(new Layout().chain("a", "b").add("x"));
        ip("x", "link delete mesh0");
        ip("b", "route add default via 10.77.0.1");
        machine = new Machine(lab, "a");
        must("dpkg -i /shared/pdolsr_1_all.deb");
        output("a", "echo 1 >/proc/sys/net/ipv4/ip_forward");

        String[][] namesAndInstances = {
            {"br-lan", "br-lan"}, {"br-lan", "br\\x2dlan"}, {"eth0.10", "eth0.10"}, {"wan+1", "wan\\x2b1"}
        };
        for (String[] each : namesAndInstances) {
            String unit = "'pdolsr-nat@" + each[1] + ".service'";
            cable("a", "x", each[0], "192.168.7");
            assertThat(sh("b", "ping -c 1 -W 1 192.168.7.2").status()).isNotZero();
            must("systemctl start " + unit);
            assertPings("b", "192.168.7.2");
            must("systemctl stop " + unit);
            assertThat(must("nft list ruleset")).isEmpty();
            ip("a", "link delete " + each[0]);
        }

        must("systemctl start pdolsr-nat@ppp0");
        eventually(() -> assertThat(must("journalctl -t pdolsr-nat -p warning -o cat"))
                .startsWith("interface ppp0 does not exist")
                .hasLineCount(1));
        cable("a", "x", "ppp0", "192.168.7");
        assertPings("b", "192.168.7.2");
    }

    private String must(String script) throws Exception {
        return machine.must(script);
    }

    private String property(String name) throws Exception {
        return must("systemctl show --value -p " + name + " pdolsr");
    }

    private String files() throws Exception {
        return must("find /etc /usr /var -name '*pdolsr*' | sort");
    }

    private void installsWithoutStarting() throws Exception {
        assertThat(must("dpkg -i /shared/pdolsr_1_all.deb")).doesNotContain("pdolsr:");
        assertThat(property("UnitFileState") + " " + property("ActiveState")).isEqualTo("disabled inactive");
        assertThat(must("systemd-analyze cat-config systemd/networkd.conf"))
                .contains("\nManageForeignRoutingPolicyRules=no");
        assertThat(must("source /usr/share/bash-completion/completions/pdolsr; complete -p pdolsr"))
                .contains("-F");

        assertThat(machine.sh("systemctl start pdolsr").status()).isNotZero();
        assertThat(property("ActiveState") + " " + property("NRestarts")).isEqualTo("failed 0");
        eventually(() -> assertThat(must("journalctl -t pdolsr -p err")).contains("no interface given"));

        must("pdolsr setup --network valley mesh0");
        assertThat(must("cat /etc/NetworkManager/conf.d/90-pdolsr.conf")).contains("=interface-name:mesh0,");
    }

    private void becomesReadyAndRoutes() throws Exception {
        must("echo 'interfaces = [\"mesh0\", \"absent0\"]' >" + SETTINGS + "; systemctl enable --now pdolsr");
        assertThat(must("pdolsr show counters")).as("ready means ready").contains("packets");
        awaitAllRouted();
        eventually(() -> assertThat(property("StatusText")).isEqualTo("On mesh0; links: 1, routes: 1"));
        assertThat(must("journalctl -t pdolsr -p warning..warning -o cat"))
                .startsWith("interface absent0 does not exist")
                .hasLineCount(1);
        assertThat(must("journalctl -t pdolsr -p info..info -o cat")).contains("\nlink to 10.77.0.2 on mesh0 is up");
        assertThat(must("cat /proc/sys/net/ipv4/conf/mesh0/send_redirects")).isEqualTo("0");
        eventually(() -> assertThat(status("a", "/v1/load", Reports.Loads.class).interfaces())
                .singleElement()
                .matches(each -> each.notes().isEmpty()));
    }

    private void runsUnprivileged() throws Exception {
        assertThat(must("cat /proc/" + property("MainPID") + "/status"))
                .doesNotContain("Uid:\t0")
                .contains("CapEff:\t0000000000003400");
        System.out.println(must("systemd-analyze security --threshold=35 pdolsr | tail -n 1; exit $PIPESTATUS"));
    }

    private void reloadsButRefusesAMistake() throws Exception {
        String pid = property("MainPID");
        must("cp " + SETTINGS + " /tmp/good; echo 'metrik = 1' >>" + SETTINGS);
        assertThat(machine.sh("systemctl reload pdolsr").status()).isNotZero();
        must("(cat /tmp/good; echo 'announce = [\"192.168.7.0/24\"]') >" + SETTINGS + "; systemctl reload pdolsr");
        eventually(() -> assertThat(lab.node("b").routedDestinations()).contains("192.168.7.0/24"));
        eventually(() -> assertThat(property("ActiveState")).isEqualTo("active"));
        assertThat(property("MainPID")).isEqualTo(pid);
    }

    /** The host beyond the uplink has no route into the mesh. */
    private void masqueradesForTheMesh() throws Exception {
        try (Lab outside = new Lab(new Layout().add("x"), LAUNCHER)) {
            ip(
                    "a",
                    "link add up0 type veth peer name up0 netns "
                            + outside.node("x").namespace().name());
            ip("a", "address add 192.168.7.1/24 dev up0");
            ip("a", "link set up0 up");
            outside.node("x").ip("address add 192.168.7.2/24 dev up0");
            outside.node("x").ip("link set up0 up");
            assertThat(sh("b", "ping -c 1 -W 1 192.168.7.2").status()).isNotZero();
            must("systemctl enable --now pdolsr-nat@up0");
            assertPings("b", "192.168.7.2");
        }
    }

    private void restartsGracefullyWithKeysAndATunDevice() throws Exception {
        // The container has no udev, which on a real host opens the device to all.
        must("rm /dev/net/tun; mknod -m 666 /dev/net/tun c 10 200");
        must("""
        groupadd --system keys; pdolsr keygen | install -m 640 -g keys /dev/stdin /etc/mesh-keys
        mkdir /run/systemd/system/pdolsr.service.d; cd $_
        printf '[Service]\\nSupplementaryGroups=keys\\n' >keys.conf
        cp %s /tmp/plain
        printf 'on-demand.prefix = "10.77.0.0/16"\\n' >>%1$s
        printf '[auth]\\nkey-file = "/etc/mesh-keys"\\nrequire = false\\n' >>%1$s
        systemctl daemon-reload; systemctl restart pdolsr
        """.formatted(SETTINGS));
        eventually(() ->
                assertThat(must("journalctl -t pdolsr")).contains("stopping on SIGUSR1", "routes of the last run"));
        eventually(() -> assertThat(ip("a", "route")).contains("dev pdolsr0"));
        must("cp /tmp/plain " + SETTINGS + "; rm -r /run/systemd/system/pdolsr.service.d");
    }

    /** A debugger's hold stops that one thread, and leaves the others running. */
    private void isRestartedWhenTheProtocolThreadHangs() throws Exception {
        must("mkdir /run/systemd/system/pdolsr.service.d; cd $_; printf '[Service]\\nWatchdogSec=8\\n' >quick.conf");
        must("systemctl daemon-reload; systemctl restart pdolsr");
        String pid = property("MainPID");
        throughout(10, () -> assertThat(property("MainPID")).isEqualTo(pid));
        must("""
                thread=$(grep -l ^protocol /proc/%s/task/*/comm | cut -d / -f 5)
                perl -e '($ptrace, $seize, $interrupt, $all) = (101, 0x4206, 0x4207, 0x40000000);
                  syscall($ptrace, $_, $ARGV[0] + 0, 0, 0) == 0 or die $! for $seize, $interrupt;
                  waitpid($ARGV[0], $all) for "stopped", "ended"' $thread
                """.formatted(pid));
        eventually(() -> assertThat(property("NRestarts") + " " + property("ActiveState"))
                .isEqualTo("1 active"));
        assertThat(must("journalctl -u pdolsr")).contains("Watchdog timeout");
        awaitAllRouted();
        must("rm -r /run/systemd/system/pdolsr.service.d; systemctl daemon-reload");
    }

    private void survivesANewJavaRuntime() throws Exception {
        String archived = "PDOLSR_JAVA_OPTIONS=-Xlog:class+load pdolsr --version | grep ' org.pdolsr.cli.Main '";
        assertThat(must(archived)).contains("shared objects file");
        must("touch $(readlink -f /usr/bin/java)");
        assertThat(must(archived)).contains("pdolsr.jar");
        assertThat(must("pdolsr --version")).startsWith("pdolsr ").hasLineCount(1);

        // Any package that brings a file into /usr/lib/jvm stands for the runtime's.
        must("""
                mkdir -p /tmp/jre/{DEBIAN,usr/lib/jvm} && touch /tmp/jre/usr/lib/jvm/news
                printf 'Package: jre\\nVersion: 1\\nArchitecture: all\\n' >/tmp/jre/DEBIAN/control
                dpkg-deb --build /tmp/jre && dpkg -i /tmp/jre.deb
                """);
        assertThat(must(archived)).contains("shared objects file");
    }

    private void upgradesAndKeepsItsSettings() throws Exception {
        String pid = property("MainPID");
        String settings = must("cat " + SETTINGS);
        must("dpkg -i /shared/pdolsr_2_all.deb");
        assertThat(must("cat " + SETTINGS)).isEqualTo(settings);
        assertThat(property("MainPID")).isNotIn(pid, "0");
        awaitAllRouted();
    }
}
