package org.pdolsr.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.config.Assignment;
import org.pdolsr.config.FirstSettings;
import org.pdolsr.config.Settings;
import org.pdolsr.kernel.MacAddress;

class CommandLineTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int pdolsr(String... arguments) {
        return Commands.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(arguments);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            frobnicate | 'frobnicate'
            run --config /dev/null | no interface given
            run --config /no/such.toml wlan0 | /no/such.toml: no such file
            run --config /dev/null --set metrc=hops wlan0 | did you mean 'metric'?
            check-config | Missing required parameter: 'FILE'
            check-config / | /: Is a directory
            show neighbours | expected one of [NEIGHBORS
            show | Missing required parameter: 'TABLE'
            explain somewhere | 'somewhere' is not an IP address
            setup --network m --channel 15 --address 10.0.0.1 | 15 is not a channel
            setup --network m --address 10.0.0.300        | --address: interface.wlan0.address
            setup --network m --address 10.0.0.1 --mode ap | 'ap' is not one of ibss, 802.11s
            setup --network m --address 10.0.0.1 --name a+b | --name: names.host: 'a+b' is not a host name
            setup --network m --address 10.0.0.1 --ask-passphrase | needs a terminal
            setup --network m --passphrase secret         | Unknown option
            show counters hill                            | only for a table of nodes
            setup --network m no-such-radio               | or give --address
            lab pyramid | neither a file nor one of diamond
            lab lattice:20 | a lattice has 7, 19, 37
            lab line --loss 101 | from 0 to 100 percent
            lab line --one-way a,z | no node 'z'; there are a b c d e
            lab --set metric=fast | 'fast' is not one of
            """)
    void aMistakeGetsOneLineAndStatusTwo(String arguments, String message) {
        assertThat(pdolsr(arguments.split(" "))).isEqualTo(2);
        assertThat(err.toString()).startsWith("pdolsr: ").contains(message).hasLineCount(1);
    }

    @Test
    void noCommandPrintsTheUsage() {
        assertThat(pdolsr()).isEqualTo(2);
        assertThat(err.toString()).contains("run", "lab", "show", "explain", "check-config");
    }

    @Test
    void theSampleSettingsAreValid() {
        assertThat(pdolsr(
                        "check-config",
                        System.getProperty("pdolsr.root") + "/packaging/pdolsr.toml",
                        "--set",
                        "metric=hops"))
                .isZero();
        assertThat(out.toString()).contains("metric = \"hops\"\n", "[http]\nlisten = \"127.0.0.1:6980\"\n");
    }

    @Test
    void showSaysWhenNoDaemonAnswers() throws IOException {
        int freePort;
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            freePort = socket.getLocalPort();
        }
        assertThat(pdolsr("show", "routes", "--address", "127.0.0.1:" + freePort))
                .isOne();
        assertThat(err.toString())
                .contains("no daemon answers at 127.0.0.1:" + freePort)
                .hasLineCount(1);
    }

    @Test
    void setupWritesSettingsAndKeepsEachEarlierFile(@TempDir Path directory) throws Exception {
        Path file = Files.writeString(directory.resolve("pdolsr.toml"), "# mine");
        for (String channel : List.of("6", "36", "36")) {
            assertThat(pdolsr(
                            "setup",
                            "--config",
                            file.toString(),
                            "--network",
                            "Tal \"Süd\"",
                            "--channel",
                            channel,
                            "--address",
                            "10.1.2.3",
                            "--gateway",
                            "wlan1.5"))
                    .isZero();
        }
        Settings settings = Settings.of(Assignment.ofFile(file));
        assertThat(settings.radioNetwork("wlan1.5").orElseThrow())
                .hasToString("ibss network 'Tal \"Süd\"' on 5180 MHz");
        assertThat(settings.toToml()).contains("address = \"10.1.2.3/32\"", "announce-routes = [\"0.0.0.0/0\"]");
        assertThat(directory.toFile().list())
                .containsExactlyInAnyOrder("pdolsr.toml", "pdolsr.toml.old", "pdolsr.toml.old2");
        assertThat(directory.resolve("pdolsr.toml.old")).hasContent("# mine");
    }

    @Test
    void theDefaultAddressEndsAsTheMacAddressDoes() {
        assertThat(FirstSettings.addressFrom(MacAddress.parse("b8:27:eb:ff:00:1a")))
                .isEqualTo("10.255.0.26/32");
    }
}
