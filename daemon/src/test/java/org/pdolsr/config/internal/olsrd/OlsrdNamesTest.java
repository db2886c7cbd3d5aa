package org.pdolsr.config.internal.olsrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.Settings;
import org.pdolsr.config.internal.keys.NameKeys;
import org.pdolsr.sim.Configs;

/** The parameters of olsrd's nameservice plugin, and the settings that they become. */
class OlsrdNamesTest extends OlsrdFileTestBase {
    private Settings plugin(String... parameters) throws Exception {
        return read(Stream.of(parameters)
                .map(each -> "PlParam \"" + each.replaceFirst(" ", "\" \"") + "\"")
                .collect(Collectors.joining("~", "LoadPlugin \"olsrd_nameservice.so.0.4\" {", "}")));
    }

    @Test
    void allThatThePluginAnnouncesIsTakenOverAndCanBeSaved() throws Exception {
        Settings settings = plugin(
                "name roof",
                "Name www",
                "192.168.6.2 cam",
                "suffix .Mesh",
                "dns-server ",
                "dns-server 10.0.0.53",
                "service http://roof.mesh:80/|tcp|Cam, north",
                "service ftp://roof.mesh:21|tcp|Files",
                "lat 52.5",
                "lon -13.4",
                "hosts-file /etc/hosts",
                "interval 30",
                "timeout 300");

        assertWarning(null);
        assertThat(settings.toToml()).isEqualTo(saved(settings).toToml()).contains("""
                [names]
                host = "roof"
                other-hosts = ["www", "cam=192.168.6.2"]
                name-servers = ["self", "10.0.0.53"]
                services = ["http://roof.mesh:80/|tcp|Cam, north", "ftp://roof.mesh:21|tcp|Files"]
                position = "52.500000,-13.400000"
                suffix = "mesh"
                hosts-file = "/etc/hosts"
                resolv-file = "/var/run/resolvconf_olsr"
                services-file = "/var/run/services_olsr"
                interval = 30
                validity = 300
                """);
    }

    /** Release 0.1.0 ran on each of these files. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "name a b",
                "service nonsense",
                "dns-server ::1",
                "suffix ",
                "suffix -x",
                "sighup-pid-file /run/x.pid",
                "latlon-file /x",
                "interval 0",
                "timeout 5",
                "lat 100",
                "hosts-file /var/run/services_olsr"
            })
    void whatCannotBeTakenOverIsAWarningAndNoError(String parameter) throws Exception {
        plugin(parameter, "lon 1");

        assertThat(warnings).singleElement().asString().contains(" is ignored: ");
    }

    @Test
    void servicesBeyondOneMessageAreAWarning() throws Exception {
        Settings settings = plugin(IntStream.range(0, 30)
                .mapToObj(i -> "service http://a.olsr:" + i + "|tcp|Page")
                .toArray(String[]::new));

        assertThat(settings.get(NameKeys.SERVICES))
                .hasSize(30 - warnings.size())
                .hasSizeBetween(15, 25);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            names.host=two words        ; is not a host name
            names.other-hosts=a=::1     ; is not of the family
            names.name-servers=127.0.0.1; cannot be routed
            names.suffix=               ; any node could announce any name
            names.position=91,0         ; from -90 to 90
            names.services=http://a     ; is not of the form
            names.validity=100          ; must be longer than names.interval
            """)
    void aMistakeInOurOwnSettingsIsAnError(String setting, String cause) {
        assertThatThrownBy(() -> Configs.settings(setting)).hasMessageContaining(cause);
    }
}
