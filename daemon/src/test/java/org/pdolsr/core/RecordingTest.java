package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.Hna;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mid;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.sim.Capture;
import org.pdolsr.sim.Configs;

class RecordingTest {
    @ParameterizedTest
    @CsvSource({"etx_ff, ETX", "etx_ffeth, ETX_ETH", "rfc, HOPS", "ipv6, ETX"})
    void decodesAndEncodesByteForByte(String name, Dialect dialect) throws Exception {
        Capture capture = Capture.read(name);
        BodyCodec codec = new BodyCodec(capture.family(), dialect);
        Set<Class<?>> kinds = new HashSet<>();
        for (Capture.Frame frame : capture.frames()) {
            Packet packet = Packet.decode(capture.family(), frame.payload());
            List<Message> rebuilt = new ArrayList<>();
            for (Message m : packet.messages()) {
                Body body = codec.decode(m);
                kinds.add(body.getClass());
                BodyCodec.Encoded encoded = codec.encode(body);
                rebuilt.add(new Message(
                        encoded.type(),
                        WireTime.atLeast(m.vtime().durationMs()),
                        m.originator(),
                        m.ttl(),
                        m.hopCount(),
                        m.sequence(),
                        encoded.bytes()));
            }
            assertThat(new Packet(packet.sequence(), rebuilt).encode()).isEqualTo(frame.payload());
        }
        assertThat(kinds).containsExactlyInAnyOrder(Hello.class, Tc.class, Mid.class, Hna.class);
    }

    @ParameterizedTest
    @CsvSource({"etx_ff, etx", "etx_ffeth, etx-eth", "rfc, hops", "ipv6, etx"})
    void replaysToTheRecordedRoutes(String name, String metric) throws IOException {
        Capture capture = Capture.read(name);
        Map<Prefix, Address> gateways = new HashMap<>();
        replay(capture, metric)
                .routes
                .forEach((prefix, nextHops) ->
                        gateways.put(prefix, nextHops.plain().remote()));
        assertThat(gateways)
                .hasSize(capture.routes().size())
                .hasSizeGreaterThan(7)
                .isEqualTo(capture.routes());
    }

    @Test
    void costsEqualThoseThatOlsrdReported() throws IOException {
        RoutingTable table = replay(Capture.read("etx_ff"), "etx").router.table();
        assertThat(table.towards(Address.parse("10.77.0.5")).get(0).cost() / 1024.0)
                .isCloseTo(3.176, within(0.001));
        assertThat(table.towards(Address.parse("10.88.0.6")).get(0).cost()).isEqualTo(4 * 1024);
    }

    @ParameterizedTest
    @CsvSource({"etx_ff, hops, ETX", "etx_ff, etx-eth, ETX", "etx_ffeth, etx, ETX_ETH", "rfc, etx, HOPS"})
    void anotherDialectGivesNoRouteAndIsNamed(String name, String metric, Dialect theirs) throws IOException {
        Bench bench = replay(Capture.read(name), metric);
        assertThat(bench.routes).isEmpty();
        assertThat(bench.events)
                .filteredOn(Event.ForeignDialect.class::isInstance)
                .extracting(event -> ((Event.ForeignDialect) event).theirs())
                .containsOnly(theirs);
    }

    private static Bench replay(Capture capture, String metric) {

        RouterConfig config = Configs.router("metric=" + metric, "family=" + capture.family());
        Bench bench = new Bench(config, capture.family() == Family.IPV4 ? "10.77.0.1" : "fd77::1");
        for (Capture.Frame frame : capture.frames()) {
            bench.run(frame.atMs() - capture.frames().get(0).atMs() - bench.nowMs);
            bench.router.receive(Bench.INTERFACE, frame.source(), frame.payload(), bench.nowMs);
        }
        bench.run(500);
        return bench;
    }
}
