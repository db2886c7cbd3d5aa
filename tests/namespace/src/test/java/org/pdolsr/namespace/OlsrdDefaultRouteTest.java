package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.ip.Address;
import org.pdolsr.lab.Layout;

class OlsrdDefaultRouteTest extends LabTestBase {
    @ParameterizedTest
    @CsvSource({"RtTable 111 RtTablePriority 1000, 254", "SmartGateway yes, 223"})
    void itGoesInTheTableThatOlsrdImpliesAndIsUsed(String lines, int table) throws Exception {
        build(new Layout().chain("a", "b"));
        daemon("b", "announce=0.0.0.0/0");
        Path file = Olsrd.configure(lab.node("a"), lines);
        lab.start(lab.node("a"), lab.pdolsr(List.of("run", "--config", file.toString())));

        eventually(() -> assertThat(ip("a", "route show table " + table)).contains("default via 10.77.0.2"));
        for (String protocol : List.of("icmp", "tcp", "udp")) {
            eventually(() -> assertThat(lab.node("a").gatewayTo(Address.parse("192.0.2.1"), protocol))
                    .contains(lab.node("b").address()));
        }
    }
}
