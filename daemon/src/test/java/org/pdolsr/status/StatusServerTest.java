package org.pdolsr.status;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pdolsr.core.Router;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.fib.FibStatus;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;
import org.pdolsr.sim.Capture;
import org.pdolsr.sim.Configs;

/** The server on real sockets, for a router that has heard the recording of olsrd, beside olsrd's own replies. */
class StatusServerTest {
    private static final EventLoopGroup LOOP = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private static final Access ANYONE = new Access(null, List.of("roof.example"), true);
    private static StatusServer server;

    @BeforeAll
    static void replay() throws IOException {
        Router router = new Router(Configs.router(), new Random(1), event -> {}, 0);
        LocalInterface local = new LocalInterface("mesh0", Address.parse("10.77.0.1"), 1500, false);
        router.interfaceUp(local, 0);
        List<Capture.Frame> frames = Capture.read("etx_ff").frames();
        long nowMs = 0;
        for (Capture.Frame frame : frames) {
            nowMs = frame.atMs() - frames.get(0).atMs();
            router.receive("mesh0", frame.source(), frame.payload(), nowMs);
            router.poll(nowMs);
        }
        router.poll(nowMs + 1000);
        Host.Use use = new Host.Use(2, local, Address.parse("255.255.0.0"), Address.parse("10.77.255.255"), false);
        List<Host.Port> ports = List.of(new Host.Port("mesh0", use), new Host.Port("wlan1", null));
        NodeStatus status = new NodeStatus(
                List.of(router),
                Optional.empty(),
                new Host("pdolsr 1.2", 7, 0, ports, FibStatus.UNKNOWN, Map.of()),
                nowMs + 1000);
        server = new StatusServer(
                new ServerBootstrap().group(LOOP).channel(NioServerSocketChannel.class),
                query -> CompletableFuture.completedFuture(query.apply(status)));
    }

    @AfterAll
    static void stop() {
        LOOP.shutdownGracefully(0, 0, TimeUnit.SECONDS);
    }

    private static String ask(Site site, Access access, String request) throws IOException {
        InetSocketAddress address =
                server.listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), site, () -> access);
        try (Socket socket = new Socket(address.getAddress(), address.getPort())) {
            socket.setSoTimeout(60_000);
            socket.getOutputStream().write(request.getBytes(StandardCharsets.ISO_8859_1));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        } catch (SocketException e) {
            return "";
        }
    }

    private static JsonObject json(Site site, String path) throws IOException {
        return JsonParser.parseString(ask(site, ANYONE, "/plain" + path + "\n")).getAsJsonObject();
    }

    private static String recorded(String name) throws IOException {
        return new String(Capture.resource("etx_ff." + name), StandardCharsets.UTF_8);
    }

    /** Every field's path and type. */
    private static Set<String> shape(String path, JsonElement value) {
        Set<String> shape = new TreeSet<>();
        if (value.isJsonObject()) {
            value.getAsJsonObject().asMap().forEach((name, field) -> shape.addAll(shape(path + "." + name, field)));
        } else if (value.isJsonArray()) {
            value.getAsJsonArray().forEach(item -> shape.addAll(shape(path + "[]", item)));
        } else {
            JsonPrimitive primitive = value.getAsJsonPrimitive();
            shape.add(path + (primitive.isString() ? " text" : primitive.isBoolean() ? " flag" : " number"));
        }
        return shape;
    }

    private static List<String> column(JsonObject document, String table, String... fields) {
        return document.getAsJsonArray(table).asList().stream()
                .map(row -> Stream.of(fields)
                        .map(row.getAsJsonObject()::get)
                        .toList()
                        .toString())
                .sorted()
                .toList();
    }

    @ParameterizedTest
    @EnumSource(names = {"OWN", "JSONINFO"})
    void jsoninfoHasOlsrdsFieldsAndRows(Site site) throws IOException {
        JsonObject theirs = JsonParser.parseString(recorded("jsoninfo.json")).getAsJsonObject();
        JsonObject ours = json(site, "/links/neighbors/routes/hna/mid/topology");

        assertThat(shape("", ours)).isEqualTo(shape("", theirs));
        for (String table : List.of(
                "routes destination genmask gateway metric networkInterface",
                "links localIP remoteIP ifName vtime currentLinkStatus lossHelloInterval lossMultiplier",
                "neighbors ipAddress symmetric willingness isMultiPointRelay linkcount twoHopNeighborCount",
                "hna gateway destination genmask",
                "topology lastHopIP destinationIP hops")) {
            String[] words = table.split(" ");
            String[] fields = Arrays.copyOfRange(words, 1, words.length);
            assertThat(column(ours, words[0], fields)).isEqualTo(column(theirs, words[0], fields));
        }
        assertThat(ours.getAsJsonArray("hna")
                        .get(0)
                        .getAsJsonObject()
                        .get("validityTime")
                        .getAsLong())
                .isBetween(250_000L, 288_000L);
        assertThat(json(site, "/all").keySet()).contains("2hop", "interfaces", "version", "links");
    }

    @Test
    void txtinfoIsOlsrdsTabForTab() throws IOException {
        // The lossy link's figures move from one TC to the next.
        UnaryOperator<String> steady =
                text -> text.replaceAll("\\d\\.(?!000)\\d{3}\\b", "lossy").strip();

        assertThat(steady.apply(ask(Site.TXTINFO, ANYONE, "/plain/nei/links/rou/hna/mid/top\r\n"))
                        .lines())
                .containsExactlyInAnyOrderElementsOf(
                        steady.apply(recorded("txtinfo.txt")).lines().toList());
        assertThat(ask(Site.TXTINFO, ANYONE, "/http/int"))
                .startsWith("HTTP/1.1 200 OK\r\n")
                .endsWith("mesh0\tUP\t1472\tNo\t10.77.0.1\t255.255.0.0\t10.77.255.255\nwlan1\tDOWN\n\n");
        assertThat(ask(Site.TXTINFO, new Access(null, List.of(), false), "\n"))
                .startsWith("Table: Neighbors")
                .endsWith("Version: pdolsr 1.2\n\n");
    }

    @Test
    void netjsonHasOlsrdsFieldsAndLinks() throws IOException {
        JsonObject theirs = JsonParser.parseString(recorded("netjson.json")).getAsJsonObject();
        JsonObject ours = json(Site.NETJSON, "/NetworkGraph");

        assertThat(shape("", ours)).isEqualTo(shape("", theirs));
        assertThat(column(ours, "links", "source", "target"))
                .hasSameElementsAs(column(theirs, "links", "source", "target"));
        assertThat(column(ours, "nodes", "id", "local_addresses")).contains("[\"10.88.0.6\", [\"10.77.0.6\"]]");
        assertThat(column(json(Site.OWN, "/NetworkRoutes"), "routes", "destination", "next", "device", "cost_text"))
                .contains("[\"0.0.0.0/0\", \"10.77.0.2\", \"mesh0\", \"3.000\"]");
        assertThat(column(json(Site.NETJSON, "/NetworkCollection"), "collection", "type"))
                .hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET / HTTP/1.1~Host: 127.0.0.1:6980           | 200
            GET /d3.js HTTP/1.1~Host: [fd77::1]:6980      | 200
            GET /metrics HTTP/1.1~Host: LOCALHOST         | 200
            GET /links?x=1 HTTP/1.1~Host: roof.example.   | 200
            GET /v1/routes HTTP/1.0                       | 200
            GET /v1/routes HTTP/1.1~Host: other.example   | 403
            GET /links HTTP/1.1~Host: 127.0.0.1.example   | 403
            POST /links HTTP/1.1                          | 405
            GET /../map/index.html HTTP/1.1               | 404
            GET /v1/explain?destination=%zz HTTP/1.1      | 400
            nonsense                                      | 400
            """)
    void requestsAreAnsweredOrRefused(String request, int status) throws IOException {
        assertThat(ask(Site.OWN, ANYONE, request.replace("~", "\r\n") + "\r\n\r\n"))
                .startsWith("HTTP/1.1 " + status);
    }

    @Test
    void longRequestsAndUnlistedClientsGetNothing() throws IOException {
        String padding = "x".repeat(20_000);
        assertThat(ask(Site.OWN, ANYONE, "GET /links HTTP/1.1\r\nX: " + padding + "\r\n\r\n"))
                .doesNotContain("200 OK");
        assertThat(ask(Site.JSONINFO, ANYONE, "/links/" + padding)).isEmpty();
        assertThat(ask(Site.JSONINFO, new Access(List.of(Prefix.parse("10.0.0.0/8")), List.of(), true), "/links\n"))
                .isEmpty();
    }
}
