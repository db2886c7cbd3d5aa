package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.lab.Layout;

/** Which of its addresses a node speaks from, and to which broadcast address. */
@Tag("system")
class AddressChoiceTest extends LabTestBase {
    private static final String ALIAS = "address add 10.77.0.1/16 broadcast + dev mesh0 label mesh0:1";

    /** Node a has an address outside the mesh's subnet, and b runs as usual. */
    private void buildWithStranger(String... settingsOfB) throws IOException {
        build(new Layout().chain("a", "b"));
        ip("a", "address flush dev mesh0");
        ip("a", "address add 10.78.0.1/24 broadcast + dev mesh0");
        daemon("b", settingsOfB);
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(lab.node("a").log().resolveSibling(name), text);
    }

    private void runA(Path file, String... interfaces) {
        List<String> arguments = new ArrayList<>(List.of("run", "--config", file.toString()));
        arguments.addAll(List.of(interfaces));
        lab.start(lab.node("a"), lab.pdolsr(arguments));
    }

    private void assertSpeaks(String from, String to) throws Exception {
        awaitLog("a", "using mesh0");
        assertThat(log("a")).contains("using mesh0: address " + from + ", sending to " + to + ",");
        eventually(() -> assertThat(ip("b", (from.contains(":") ? "-6 " : "") + "route show proto 169"))
                .startsWith(from + " via " + from)
                .hasLineCount(1));
        assertPings("b", from);
    }

    @ParameterizedTest
    @ValueSource(strings = {"olsrd.conf", "saved as TOML", "command line"})
    void anAliasIsSpokenFrom(String way) throws Exception {
        buildWithStranger();
        ip("a", ALIAS);
        Path conf = file("olsrd.conf", "Interface \"mesh0:1\" { }");
        switch (way) {
            case "olsrd.conf" -> runA(conf);
            case "saved as TOML" -> runA(file("saved.toml", output("a", "$PDOLSR check-config " + conf)));
            default -> runA(Path.of("/dev/null"), "mesh0:1");
        }

        assertSpeaks("10.77.0.1", "10.77.255.255");
        assertThat(log("a")).doesNotContain("warning");
    }

    @Test
    void anAddressThatAnEarlierRunAddedGoesAndTheHostsOwnStays() throws Exception {
        build(new Layout().add("a"));
        for (String address : List.of("10.9.0.1", "10.9.0.2")) {
            Process daemon = daemon(
                    "a",
                    "interface.mesh0.join=ibss",
                    "interface.mesh0.network=m",
                    "interface.mesh0.address=" + address + "/24");
            awaitLog("a", "using mesh0: address " + address);
            stop(daemon);
        }

        assertThat(ip("a", "address show dev mesh0"))
                .contains("10.9.0.2/24", "10.77.0.1/")
                .doesNotContain("10.9.0.1/");
    }

    @Test
    void anAliasIsWaitedFor() throws Exception {
        buildWithStranger();
        daemon("a", "interfaces=mesh0:1");
        awaitLog("a", "interface mesh0 has no IPv4 address with the label mesh0:1; waiting for it");

        ip("a", ALIAS);
        assertSpeaks("10.77.0.1", "10.77.255.255");
    }

    @Test
    void olsrdsPlainNamePassesOverAnAliasThatCameFirst() throws Exception {
        build(new Layout().chain("a", "b"));
        ip("a", "address flush dev mesh0");
        ip("a", "address add 10.78.0.1/24 broadcast + dev mesh0 label mesh0:lan");
        ip("a", "address add 10.77.0.1/16 broadcast + dev mesh0");
        daemon("b");
        runA(file("olsrd.conf", "Interface \"mesh0\" { }"));

        assertSpeaks("10.77.0.1", "10.77.255.255");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mesh0", "lo"})
    void aStatedSourceIsSpokenFromWhereverTheHostHasIt(String holder) throws Exception {
        // With a /32, a cannot hear the subnet's broadcast.
        buildWithStranger("interface.mesh0.broadcast=255.255.255.255");
        ip("a", "address add 10.77.0.1/32 dev " + holder);
        runA(file("olsrd.conf", "Interface \"mesh0\" { IPv4Src 10.77.0.1 }"));

        assertSpeaks("10.77.0.1", "255.255.255.255");
    }

    @Test
    void anIpv6SourceIsChosenByItsPrefix() throws Exception {
        buildWithStranger("family=ipv6");
        ip("b", "address add fd77::2/64 dev mesh0 nodad");
        for (String address : List.of("fd76::1", "fd77::1", "fd78::1")) {
            ip("a", "address add " + address + "/64 dev mesh0 nodad");
        }
        runA(file("olsrd.conf", "IpVersion 6 Interface \"mesh0\" { IPv6Src fd77::/16 }"));

        assertSpeaks("fd77::1", "ff02::6d");
    }

    @Test
    void olsrdsDefaultsReachAnInterfaceOnTheCommandLine() throws Exception {
        buildWithStranger("interface.mesh0.broadcast=255.255.255.255");
        runA(file("olsrd.conf", "InterfaceDefaults { Ip4Broadcast 255.255.255.255 }"), "mesh0");

        assertSpeaks("10.78.0.1", "255.255.255.255");
        assertThat(log("a")).doesNotContain("warning");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mesh0:1                                         | IPv4 address with the label mesh0:1 | 10.77.0.1
            --set interface.mesh0.source=10.77.0.0/16 mesh0 | IPv4 address in 10.77.0.0/16        | 10.77.0.1
            --set interface.mesh0.source=10.77.0.7 mesh0    | IPv4 address in 10.77.0.7/32        | 10.77.0.7
            """)
    void doctorMissesTheAddressThatTheDaemonWouldWaitFor(String arguments, String wanted, String address)
            throws Exception {
        build(new Layout().add("a"));
        ip("a", "address flush dev mesh0");
        ip("a", "address add 10.78.0.1/24 broadcast + dev mesh0");
        String doctor = "$PDOLSR doctor --config /dev/null --set load.enabled=false " + arguments;

        Result before = sh("a", doctor);
        assertThat(before.status()).as(before.output()).isOne();
        assertThat(before.output()).contains("it has no " + wanted + ", only 10.78.0.1");

        String cure = before.output().replaceFirst("(?s).*\\$ (ip address add [^\n]*).*", "$1");
        output("a", cure.replace("ADDRESS", "10.77.0.1").replace("LENGTH", "16"));
        assertThat(output("a", doctor)).containsPattern("ok +address +" + address + "\n");
    }

    @Test
    void doctorAcceptsASourceThatAnotherInterfaceHolds() throws Exception {
        build(new Layout().add("a"));
        ip("a", "address flush dev mesh0");
        ip("a", "address add 10.77.0.1/32 dev lo");

        assertThat(output("a", "$PDOLSR doctor --config /dev/null --set interface.mesh0.source=10.77.0.1 mesh0"))
                .containsPattern("ok +address +10.77.0.1\n");
    }

    @ParameterizedTest
    @CsvSource({"10.77.0.0/16, the daemon will add 10.77.0.1/16", "10.9.0.0/16, it has no IPv4 address in 10.9.0.0/16"})
    void doctorHoldsAnAddressThatIsYetToBeAddedToTheSource(String source, String finding) throws Exception {
        build(new Layout().add("a"));
        ip("a", "address flush dev mesh0");
        String options = Stream.of("join=ibss", "network=test", "address=10.77.0.1/16", "source=" + source)
                .map(setting -> " --set interface.mesh0." + setting)
                .collect(Collectors.joining());

        assertThat(sh("a", "$PDOLSR doctor --config /dev/null mesh0" + options).output())
                .contains(finding);
    }
}
