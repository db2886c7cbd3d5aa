package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Layout;

/** Patterns in place of interface names. */
@Tag("system")
class InterfacePatternsTest extends LabTestBase {
    private static final String SETTINGS = """
            interfaces = [%s]
            txtinfo.listen = "127.0.0.1:2006"
            olsr.hello-interval = 0.25
            [interface."wg*"]
            cost = 3
            broadcast = "255.255.255.255"
            [interface.wg1]
            cost = 2
            """;

    private String page(String path) throws Exception {
        return output("a", "exec 3<>/dev/tcp/127.0.0.1/2006; echo " + path + " >&3; cat <&3");
    }

    private void awaitInterfaces(String... names) throws Exception {
        eventually(() -> assertThat(page("/interfaces").lines().skip(2).filter(row -> !row.isBlank()))
                .map(row -> row.split("\t")[0])
                .containsExactly(names));
    }

    @Test
    void aPatternFollowsInterfacesAsTheyComeGoAndAreRenamed() throws Exception {
        build(new Layout().add("a").add("b"));
        Path file = Files.writeString(lab.node("a").log().resolveSibling("a.toml"), SETTINGS.formatted("'wg*'"));
        Process daemon = lab.start(lab.node("a"), lab.pdolsr(List.of("run", "--config", file.toString())));
        lab.start(
                lab.node("b"),
                lab.pdolsr(List.of("run", "--config", "/dev/null", "--set", "olsr.hello-interval=0.25", "[vw]g[0-9]")));
        awaitLog("a", "no interface matches wg*");

        cable("a", "b", "wg0", "10.1.0");
        cable("a", "b", "wg1", "10.1.1");
        awaitInterfaces("wg0", "wg1");
        awaitLog("a", "using wg1: address 10.1.1.1, sending to 255.255.255.255");
        eventually(() -> assertThat(page("/links"))
                .containsPattern("10.1.0.1\t10.1.0.2\t.*\t3.000")
                .containsPattern("10.1.1.1\t10.1.1.2\t.*\t2.0"));
        assertThat(log("a")).containsOnlyOnce("no interface matches");

        output("a", "ip link set wg1 down; ip link set wg1 name wg7 up");
        awaitInterfaces("wg0", "wg7");
        eventually(() -> assertThat(page("/links")).containsPattern("10.1.1.1\t10.1.1.2\t.*\t3.000"));
        ip("a", "link delete wg0");
        awaitInterfaces("wg7");
        eventually(() -> assertThat(ip("a", "route show proto 169")).contains("dev wg7"));
        assertThat(log("a")).doesNotContain("warning: interface");

        output("a", "ip link add br0 type bridge; ip link set mesh0 master br0");
        Files.writeString(file, SETTINGS.formatted("'wg7', '*'"));
        signal("HUP", daemon.pid());
        awaitInterfaces("wg7", "br0");
        ip("a", "link set mesh0 nomaster");
        awaitInterfaces("wg7", "br0", "mesh0");
        ip("a", "link set mesh0 master br0");
        awaitLog("a", "mesh0 is a port of the bridge br0 now, and is left to it");
    }

    @Test
    void aPatternPassesOverTheDaemonsOwnTunnel() throws Exception {
        build(new Layout().add("a"));
        daemon("a", "interfaces=*", "on-demand.prefix=10.77.0.0/16", "txtinfo.listen=127.0.0.1:2006");
        eventually(() -> assertThat(ip("a", "-brief address show type tun")).contains("10.77.0.1/32"));

        awaitInterfaces("mesh0");
    }
}
