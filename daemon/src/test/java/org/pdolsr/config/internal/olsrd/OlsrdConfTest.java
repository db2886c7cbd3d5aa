package org.pdolsr.config.internal.olsrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Keys;
import org.pdolsr.config.Settings;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.fib.TableLayout;
import org.pdolsr.ip.Family;
import org.pdolsr.sim.Configs;

class OlsrdConfTest extends OlsrdFileTestBase {
    private static String sample() throws IOException {
        try (InputStream in = OlsrdConfTest.class.getResourceAsStream("/olsrd/roof.conf")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Test
    void aCommunityFileIsTakenOver() throws Exception {
        assertThat(read(sample()).toToml())
                .isEqualTo(Configs.settings(
                                "interfaces=wlan0,wlan1,eth0.10",
                                "metric=etx-eth",
                                "main-address=10.31.0.7",
                                "announce=10.31.8.0/27,10.31.9.0/24",
                                "announce-routes=0.0.0.0/0",
                                "gateway.probes=192.0.2.53,198.51.100.1",
                                "olsr.willingness=6",
                                "olsr.mpr-coverage=3",
                                "olsr.hello-interval=3",
                                "olsr.hello-validity=125",
                                "olsr.tc-interval=2",
                                "olsr.tc-validity=500",
                                "olsr.mid-interval=5",
                                "olsr.mid-validity=300",
                                "olsr.hna-interval=10",
                                "olsr.hna-validity=300",
                                "interface.eth0.10.hello-interval=5",
                                "interface.eth0.10.hello-validity=125",
                                "kernel.table=111",
                                "kernel.preferred-source=false",
                                "kernel.rule-priority=2000",
                                "kernel.default-table=112",
                                "kernel.default-priority=2030",
                                "jsoninfo.listen=0.0.0.0:56789",
                                "jsoninfo.accept=0.0.0.0/0",
                                "txtinfo.listen=127.0.0.1:2006",
                                "txtinfo.accept=127.0.0.1",
                                "txtinfo.http-headers=false",
                                "interface.wlan0.label=wlan0",
                                "interface.wlan1.label=wlan1",
                                "interface.eth0.10.label=eth0.10",
                                "interface.wlan0.cost=1.25",
                                "interface.wlan1.cost=1.25",
                                "interface.wlan0.neighbor-costs=10.31.0.9=2",
                                "interface.wlan1.neighbor-costs=10.31.0.9=2",
                                "interface.wlan0.broadcast=255.255.255.255",
                                "interface.wlan1.broadcast=255.255.255.255",
                                "interface.eth0.10.broadcast=255.255.255.255",
                                "interface.eth0.10.mode=ether",
                                "names.hosts-file=/var/run/hosts_olsr",
                                "names.services-file=/var/run/services_olsr",
                                "names.resolv-file=/var/run/resolvconf_olsr")
                        .toToml());
        assertThat(warnings)
                .map(warning -> warning.substring(0, warning.indexOf(" is ignored: ")))
                .containsExactly(
                        "5: ClearScreen yes",
                        "17: SmartGateway yes",
                        "18: SmartGatewaySpeed 2000 16000",
                        "25: Hna6 fd31:8::",
                        "27: IpcConnect",
                        "36: PlParam \"UUIDFile\"",
                        "41: PlParam \"name\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "ISO-8859-1"})
    void howItWasSavedDoesNotMatter(String charset) throws Exception {
        String clean = read(sample()).toToml() + warnings;
        String saved =
                (charset.startsWith("UTF") ? "\uFEFF" : "") + sample().strip().replace("\n", "\r\n");

        assertThat(read(saved, Charset.forName(charset)).toToml() + warnings).isEqualTo(clean);
    }

    @Test
    void aTableWithNoPriorityGetsNoRule() throws Exception {
        TableLayout layout = read("RtTable 111\nRtTablePriority none").tables(Family.IPV4);

        assertThat(layout.plain()).isEqualTo(new TableLayout.Table(111, 0));
        assertThat(layout.classes()).isEmpty();
        assertThat(warnings).singleElement().asString().startsWith("1: RtTable 111 has no RtTablePriority");
    }

    @Test
    void ipv6AndTheRfcDialect() throws Exception {
        Settings settings = read("IpVersion 6 Hna6 { fd66:: 48 ::/0 }\nUseHysteresis yes LinkQualityLevel 0");

        assertThat(settings.router())
                .isEqualTo(Configs.router(
                        "family=ipv6",
                        "metric=hops",
                        "olsr.hysteresis=true",
                        "olsr.hello-validity=20",
                        "olsr.tc-validity=300",
                        "announce=fd66::/48,::/0"));
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Hna4 {~10.0.0.0 255.0.0.0~10.1.2.3 255.255.0.0 } | 4: Hna4: 10.1.2.3/16 has host bits set
            Hna4 { 10.0.0.0 255.0.255.0 }      | 2: Hna4: 255.0.255.0 is not a netmask
            Hna4 { 10.0.0.0 }                  | 2: Hna4: 10.0.0.0 has no mask
            Hna4 {~Willingness 3~}             | 3: Willingness: is not a network
            Interface "a" {~Mode "mesh"        | 2: this '{' is never closed
            Interface "a~{ }                   | 2: a string has no closing quote
            Interface wlan0 { }                | 2: Interface: names no interface
            ~}                                 | 3: this '}' closes nothing
            Willingness 9                      | 2: Willingness: olsr.willingness: '9' is not a whole number from 0 to 7
            Willingness~MprCoverage 2          | 2: Willingness: takes one value
            Interface "a" { TcInterval 2,5 }   | 2: TcInterval: takes one value
            RtTable 089                        | 2: RtTable: '089' starts with 0, but is no octal number
            RtTable 1.5                        | 2: RtTable: '1.5' is not a whole number
            IpVersion 5                        | 2: IpVersion: must be 4 or 6
            MainIp 10.0.0.256                  | 2: MainIp: '10.0.0.256' is not an IP address
            LinkQualityAlgorithm "etx"         | 2: LinkQualityAlgorithm: 'etx' is not one of
            """)
    void aMistakeNamesFileLineAndCause(String text, String message) {
        assertThatThrownBy(() -> read("DebugLevel 0\n" + text))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("olsrd.conf:" + message);
    }

    @Test
    void tomlIsStillTomlUnderThatName() throws Exception {
        assertThat(read("# Mine\n\n metric = 'hops'").get(Keys.METRIC)).isEqualTo(Dialect.HOPS);
    }

    @Test
    void damagedFilesAreReadOrRefusedInWords() throws Exception {
        Random random = new Random(1);
        List<String> words = List.of(sample().split("(?<=\\s)"));
        int refused = 0;
        for (int round = 0; round < 600; round++) {
            List<String> damaged = new ArrayList<>(words);
            damaged.set(random.nextInt(words.size()), words.get(random.nextInt(words.size())));
            damaged.remove(random.nextInt(words.size()));
            try {
                read(String.join("", damaged)).router();
            } catch (ConfigException e) {
                assertThat(e).hasMessageMatching("(?s).*olsrd\\.conf:\\d+: .*");
                refused++;
            }
        }
        assertThat(refused).isBetween(100, 590);
    }
}
