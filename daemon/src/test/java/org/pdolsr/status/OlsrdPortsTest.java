package org.pdolsr.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.pdolsr.sim.StatusReply.THEN_CLOSE;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.charset.StandardCharsets;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.StatusReply;

/** How olsrd's ports frame their replies. In the tables, {@code ~} is CR LF and {@code ^} is LF alone. */
class OlsrdPortsTest {
    private static String unescaped(String request) {
        return request.replace("~", "\r\n").replace("^", "\n");
    }

    private static String statusOf(StatusReply reply) {
        return reply.statusLine().isEmpty() ? "none" : reply.statusLine().split(" ")[1];
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            JSONINFO | /links^                                    | none | \\{.*"links".*
            JSONINFO | /links                                     | none | \\{.*"links".*
            JSONINFO | //routes//links/~                          | none | \\{.*"links".*"routes".*
            JSONINFO | /http/links^                               | 200  | \\{.*"links".*
            JSONINFO | GET /links HTTP/1.1~                       | 200  | \\{.*"links".*
            JSONINFO | GET /links?x=1 HTTP/1.1~Host: localhost~~  | 200  | \\{.*"links".*
            JSONINFO | GET /PLAIN/links HTTP/1.1~~                | none | \\{.*"links".*
            JSONINFO | GET /links/nonsense HTTP/1.1~~             | 404  | ''
            JSONINFO | /nonsense^                                 | none | \\{.*"pid".*"error": "404 Not Found".*
            JSONINFO | POST /links HTTP/1.1~~                     | none | \\{.*"error": "404 Not Found".*
            JSONINFO | GET /links HTTP/2.0~~                      | none | \\{.*"error": "404 Not Found".*
            TXTINFO  | /lin^/rou^                                 | none | Table: Links\\n[^:]*
            TXTINFO  | /links^                                    | none | Table: Links.*
            TXTINFO  | GET /lin HTTP/1.0^                         | 200  | Table: Links.*
            TXTINFO  | get /lin http/1.1~no header~~              | 200  | Table: Links.*
            TXTINFO  | /^                                         | none | Table: Neighbors.*Version.*
            TXTINFO  | /linx^                                     | none | error: 404 Not Found\\n
            TXTINFO  | lin^                                       | none | error: 404 Not Found\\n
            TXTINFO  | GET /linx HTTP/1.1~~                       | 404  | ''
            NETJSON  | /NetworkGraph/^                            | none | \\{.*"nodes".*
            NETJSON  | /NetworkGraph/NetworkRoutes^               | none | \\{\\s*"error": "404 Not Found"\\s*}\\n
            NETJSON  | GET / HTTP/1.1~~                           | 204  | ''
            NETJSON  | /^                                         | none | \\{}\\n
            """)
    void theFirstLineDecidesWhateverTheSetting(Site site, String request, String status, String body) throws Exception {
        try (ServedNode node = new ServedNode()) {
            for (boolean httpHeaders : List.of(true, false)) {
                StatusReply reply = node.ask(site, httpHeaders, unescaped(request));

                assertThat(statusOf(reply)).isEqualTo(status);
                assertThat(reply.body()).matches("(?s)" + body);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", " \r\n", THEN_CLOSE})
    void theSettingGovernsEmptyRequests(String request) throws Exception {
        try (ServedNode node = new ServedNode()) {
            StatusReply with = node.ask(Site.TXTINFO, true, request);
            StatusReply without = node.ask(Site.TXTINFO, false, request);

            assertThat(statusOf(with)).isEqualTo("200");
            assertThat(statusOf(without)).isEqualTo("none");
            assertThat(without.body()).startsWith("Table: Neighbors").isEqualTo(with.body());
        }
    }

    /** A browser connects before it has a request, and would take any reply for the answer to that. */
    @Test
    void silenceGetsNoTables() throws Exception {
        try (ServedNode node = new ServedNode()) {
            assertThat(statusOf(node.ask(Site.JSONINFO, true, ""))).isEqualTo("408");
            assertThat(node.ask(Site.TXTINFO, false, "").body()).isEqualTo("error: 408 Request Timeout\n");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            JSONINFO | /links         | application/vnd.api+json
            JSONINFO | /nonsense      | application/vnd.api+json
            JSONINFO | /              | text/plain; charset=utf-8
            JSONINFO | /olsrd.conf    | text/plain; charset=utf-8
            TXTINFO  | /lin           | text/plain; charset=utf-8
            TXTINFO  | /nonsense      | text/plain; charset=utf-8
            NETJSON  | /NetworkRoutes | application/vnd.api+json
            """)
    void theHeadersAreOlsrds(Site site, String path, String contentType) throws Exception {
        try (ServedNode node = new ServedNode()) {
            StatusReply reply = node.ask(site, true, "GET " + path + " HTTP/1.1\r\n\r\n");

            assertThat(reply.headers())
                    .containsOnlyKeys(
                            "Date",
                            "Server",
                            "Connection",
                            "Content-Type",
                            "Content-Length",
                            "Cache-Control",
                            "Access-Control-Allow-Origin",
                            "Access-Control-Allow-Methods",
                            "Access-Control-Allow-Headers",
                            "Access-Control-Max-Age")
                    .containsEntry("Access-Control-Allow-Origin", "*")
                    .containsEntry("Content-Type", contentType)
                    .containsEntry(
                            "Content-Length", String.valueOf(reply.body().getBytes(StandardCharsets.UTF_8).length));
            assertThat(ZonedDateTime.parse(reply.headers().get("Date"), DateTimeFormatter.RFC_1123_DATE_TIME))
                    .isBeforeOrEqualTo(ZonedDateTime.now());
        }
    }

    @Test
    void eachPortCanKeepWebPagesOut() throws Exception {
        try (ServedNode node = new ServedNode("jsoninfo.allow-origin=", "txtinfo.allow-origin=http://Map.example:81")) {
            assertThat(node.ask(Site.JSONINFO, true, "/http/hna\n").headers().keySet())
                    .isNotEmpty()
                    .noneMatch(name -> name.startsWith("Access-Control"));
            assertThat(node.ask(Site.TXTINFO, true, "/http/hna\n").headers())
                    .containsEntry("Access-Control-Allow-Origin", "http://map.example:81");
        }
        for (String origin : List.of("map.example", "http://map.example/", "http://a\r\nX: y")) {
            assertThatThrownBy(() -> Configs.settings("netjson.allow-origin=" + origin))
                    .hasMessageContaining("neither * nor an origin");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"JSONINFO", "TXTINFO", "NETJSON"})
    void aForeignHostIsRefusedInAnyFraming(Site site) throws Exception {
        String path = site == Site.NETJSON ? "/NetworkGraph" : "/all";
        try (ServedNode node = new ServedNode()) {
            for (String request : List.of(
                    "GET %s HTTP/1.1~Host: other.example~~",
                    "GET %s HTTP/1.1~hOST:other.example",
                    "GET %s HTTP/1.0^Host: localhost^Host: other.example^^",
                    "GET /plain%s HTTP/1.1~Host: other.example~~")) {
                StatusReply reply = node.ask(site, true, unescaped(request.formatted(path)));

                assertThat(statusOf(reply)).isEqualTo(request.contains("plain") ? "none" : "403");
                assertThat(reply.body()).contains("http.hosts").doesNotContain("10.77.0.1");
            }
        }
    }

    @Test
    void withBothFamiliesEachAddressHasItsOwn() throws Exception {
        try (ServedNode node = new ServedNode("family=both", "announce=192.168.1.0/24,fd66::/48")) {
            assertThat(node.ask(Site.TXTINFO, true, "/hna/int\n").body())
                    .contains("192.168.1.0/24\t10.77.0.1", "mesh0\tUP")
                    .containsOnlyOnce("mesh0")
                    .containsOnlyOnce("wlan1")
                    .doesNotContain("::");
            assertThat(own(node, "/hna\n").body()).contains("192.168.1.0", "fd66::");

            assumeTrue(NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null, "lo has no ::1");
            assertThat(node.ask("::1", Site.TXTINFO, true, "/hna/int\n").body())
                    .contains("fd66::/48\tfd77::1", "mesh0\tUP")
                    .containsOnlyOnce("mesh0")
                    .containsOnlyOnce("wlan1")
                    .doesNotContain("10.77.");
            assertThat(node.ask("::1", Site.NETJSON, true, "/NetworkGraph\n").body())
                    .contains("\"router_id\": \"fd77::1\"")
                    .doesNotContain("10.77.");
        }
    }

    @Test
    void aSingleFamilyIsServedOnAnyAddress() throws Exception {
        try (ServedNode node = new ServedNode("family=ipv6", "announce=fd66::/48")) {
            assertThat(node.ask(Site.TXTINFO, true, "/hna/int\n").body()).contains("fd66::/48", "mesh0\tUP");
        }
    }

    @Test
    void ourOwnPortKeepsToHttp() throws Exception {
        try (ServedNode node = new ServedNode()) {
            assertThat(own(node, "/links/nonsense\n").headers())
                    .containsEntry("Content-Type", "application/json")
                    .doesNotContainKey("Access-Control-Allow-Origin");
            assertThat(statusOf(own(node, "/config\n"))).isEqualTo("404");
            assertThat(String.join(" ", own(node, "/all\n").json().keySet()))
                    .endsWith("Checksum neighbors links routes hna mid topology interfaces 2hop version");
        }
    }

    private static StatusReply own(ServedNode node, String request) throws IOException {
        return node.ask(Site.OWN, true, request);
    }
}
