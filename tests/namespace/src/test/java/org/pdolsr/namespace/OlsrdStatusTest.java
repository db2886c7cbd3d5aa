package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.config.Plugin;
import org.pdolsr.ip.Family;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.StatusReply;

/**
 * The status ports beside the real olsrd's. There are two equal lines of three nodes. All run one olsrd for each
 * family, but for the head of the second line, where one pdolsr reads the same olsrd.conf and routes both.
 */
class OlsrdStatusTest extends LabTestBase {
    private static final String THEIRS = "a";
    private static final String OURS = "d";

    @Test
    void everyRequestGetsTheSameFramingAndFields() throws Exception {
        startLines(true);
        compare(OlsrdRequests::all);
    }

    @Test
    void httpheadersGovernsTheSameRequests() throws Exception {
        startLines(false);
        compare(OlsrdRequests::odd);
    }

    @Test
    void olsrdRunsOnOurOlsrdConfAndReportsTheSameSettings() throws Exception {
        Olsrd.assumePresent();
        build(new Layout().add(THEIRS).add(OURS));
        for (LabNode node : lab.nodes()) {
            node.ip("address add fd77::1/64 dev mesh0 nodad");
        }
        // olsrd's /config looks FIBMetricDefault up in a list of three words, and prints stray memory for 6980.
        daemon(OURS, """
                family=both announce=0.0.0.0/0,::/0 metric=etx-eth olsr.willingness=6 olsr.mpr-coverage=3
                kernel.table=111 kernel.rule-priority=2000 kernel.default-table=112 kernel.default-priority=40000
                interface.mesh0.hello-interval=0.5 interface.mesh0.hna-validity=90 interface.mesh0.mode=ether
                interface.mesh0.cost=2 kernel.metric=2
                jsoninfo.listen=127.0.0.1:9090 txtinfo.listen=127.0.0.1:2006""".split("\\s"));

        for (Family family : Family.values()) {
            runOlsrdOnOurConf(family);

            eventually(() -> assertThat(settings(THEIRS, family)).isEqualTo(settings(OURS, family)));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            IPV4 | interfaces=mesh0:1                          | 10.66.0.1 | ipv4Source
            IPV4 | interface.mesh0.source=10.66.0.0/16         | 10.66.0.1 | ipv4Source
            IPV6 | interface.mesh0.source=fd09::/16,fd77::/16  | fd77::1   | ipv6Source ipv6SourcePrefixLength
            """)
    void olsrdSpeaksFromTheSameAddressOnOurOlsrdConf(Family family, String choice, String address, String fields)
            throws Exception {
        Olsrd.assumePresent();
        build(new Layout().add(THEIRS).add(OURS));
        for (LabNode node : lab.nodes()) {
            node.ip("address add 10.66.0.1/24 broadcast + dev mesh0 label mesh0:1");
            for (String each : List.of("fd76::1", "fd77::1", "fd78::1")) {
                node.ip("address add " + each + "/64 dev mesh0 nodad");
            }
        }
        daemon(OURS, "family=both", choice, "jsoninfo.listen=127.0.0.1:9090", "txtinfo.listen=127.0.0.1:2006");
        runOlsrdOnOurConf(family);

        eventually(() -> assertThat(addressChoice(THEIRS, family, fields))
                .contains(new JsonPrimitive(address))
                .isEqualTo(addressChoice(OURS, family, fields)));
    }

    private List<JsonElement> addressChoice(String node, Family family, String fields) throws IOException {
        JsonObject port = ask(node, family, Plugin.JSONINFO, "/interfaces\n")
                .json()
                .getAsJsonArray("interfaces")
                .get(0)
                .getAsJsonObject();
        String row = ask(node, family, Plugin.TXTINFO, "/int\n").body().split("\n", -1)[2];
        return Stream.of(
                        values(port, "name"),
                        values(port.get("olsrInterface"), "name ipAddress"),
                        values(port.get("InterfaceConfiguration"), fields),
                        List.<JsonElement>of(new JsonPrimitive(row.split("\t", 2)[0])))
                .flatMap(List::stream)
                .toList();
    }

    private void runOlsrdOnOurConf(Family family) throws Exception {
        eventually(() ->
                assertThat(ask(OURS, family, Plugin.TXTINFO, "/int\n").body()).contains("UP"));
        Path file = lab.node(THEIRS).log().resolveSibling(family + ".conf");
        String text = ask(OURS, family, Plugin.TXTINFO, "/con\n").body()
                + "LockFile \"%s.lock\"\n".formatted(file)
                + loadPlugin(Plugin.JSONINFO, family, true)
                + loadPlugin(Plugin.TXTINFO, family, true);
        lab.start(lab.node(THEIRS), Olsrd.command(Files.writeString(file, text)));
    }

    private List<JsonElement> settings(String node, Family family) throws IOException {
        JsonObject all =
                ask(node, family, Plugin.JSONINFO, "/config/interfaces\n").json();
        JsonObject config = all.getAsJsonObject("config");
        JsonObject port = all.getAsJsonArray("interfaces").get(0).getAsJsonObject();
        return Stream.of(
                        values(config, "mainIp ipVersion debugLevel rtProto tosValue mprCoverage tcRedundancy hna"),
                        values(config.get("rtTable"), "main default priority defaultPriority"),
                        values(config.get("linkQuality"), "level algorithm fishEye"),
                        values(config.get("willingness"), "willingness auto"),
                        values(config.get("hysteresis"), "enabled scaling thresholdLow thresholdHigh"),
                        values(port.get("InterfaceConfiguration"), "mode hello tc mid hna linkQualityMultipliersCount"))
                .flatMap(List::stream)
                .toList();
    }

    private static List<JsonElement> values(JsonElement object, String names) {
        return Stream.of(names.split(" ")).map(object.getAsJsonObject()::get).toList();
    }

    private void startLines(boolean httpHeaders) throws Exception {
        Olsrd.assumePresent();
        build(new Layout().chain(THEIRS, "b", "c").chain(OURS, "e", "f"));
        for (LabNode node : lab.nodes()) {
            int number = lab.nodes().indexOf(node) + 1;
            node.ip("address add fd77::" + number + "/64 dev mesh0 nodad");
            node.ip("address add fe80::" + number + "/64 dev mesh0 nodad");
            if (node.name().equals(OURS)) {
                Path file = configure(node, Family.IPV4, httpHeaders);
                String command = "run --config %s --set family=both --set announce=192.168.%d.0/24,fd66:%2$d::/48"
                        + " --set main-address-ipv6=fd88::%2$d";
                lab.start(
                        node, lab.pdolsr(List.of(command.formatted(file, number).split(" "))));
            } else {
                for (Family family : Family.values()) {
                    lab.start(node, Olsrd.command(configure(node, family, httpHeaders)));
                }
            }
        }
        for (Family family : Family.values()) {
            eventually(() -> assertSettled(THEIRS, family));
            eventually(() -> assertSettled(OURS, family));
        }
    }

    /** The main address is not the interface's, so that there are MIDs. The second interface stays down. */
    private Path configure(LabNode node, Family family, boolean httpHeaders) throws IOException {
        Path file = node.log().resolveSibling(node.name() + "-" + family + ".conf");
        String addresses = family == Family.IPV4
                ? "IpVersion 4\nMainIp 10.88.0.%d\nHna4 { 192.168.%1$d.0 255.255.255.0 }\n"
                : "IpVersion 6\nMainIp fd88::%d\nHna6 { fd66:%1$d:: 48 }\n";
        StringBuilder text = new StringBuilder(addresses.formatted(lab.nodes().indexOf(node) + 1));
        text.append("DebugLevel 0\nPollrate 0.01\nLockFile \"%s.lock\"\n".formatted(file));
        for (Plugin plugin : Plugin.values()) {
            text.append(loadPlugin(plugin, family, httpHeaders));
        }
        return Files.writeString(file, text + "Interface \"mesh0\" {}\nInterface \"absent0\" {}\n");
    }

    private static String loadPlugin(Plugin plugin, Family family, boolean httpHeaders) throws IOException {
        return """
                LoadPlugin "%s" {
                    PlParam "port" "%d"
                    PlParam "listen" "%s"
                    PlParam "accept" "%3$s"
                    PlParam "httpheaders" "%4$b"
                    %5$s
                    PlParam "cachetimeout" "0"
                }
                """.formatted(
                        Olsrd.library(plugin),
                        Olsrd.PORTS.get(plugin),
                        Olsrd.loopback(family),
                        httpHeaders,
                        Olsrd.WAIT_FOR_REQUEST);
    }

    private StatusReply ask(String node, Family family, Plugin plugin, String request) throws IOException {
        return Olsrd.ask(lab.node(node), family, plugin, request);
    }

    /** The counts are those of one family alone. */
    private void assertSettled(String node, Family family) throws IOException {
        JsonObject all =
                ask(node, family, Plugin.JSONINFO, "GET /all HTTP/1.0\r\n\r\n").json();
        assertThat(Stream.of("links", "neighbors", "routes", "hna", "mid", "topology", "interfaces")
                        .map(table -> all.getAsJsonArray(table).size()))
                .as("%s on %s: %s", family, node, all)
                .containsExactly(1, 1, 6, 3, 2, 4, 2);
        JsonObject neighbor = all.getAsJsonArray("2hop").get(0).getAsJsonObject();
        assertThat(neighbor.getAsJsonArray("twoHopNeighbors")).isNotEmpty();
        assertThat(neighbor.get("ipAddress").getAsString()).startsWith(family == Family.IPV4 ? "10.88." : "fd88:");
    }

    private void compare(Function<Plugin, List<String>> table) throws IOException {
        SoftAssertions softly = new SoftAssertions();
        int compared = 0;
        for (Family family : Family.values()) {
            for (Plugin plugin : Plugin.values()) {
                for (String request : table.apply(plugin)) {
                    List<String> theirs = outline(ask(THEIRS, family, plugin, request));
                    List<String> ours = outline(ask(OURS, family, plugin, request));
                    softly.assertThat(ours)
                            .as(
                                    "%s %s '%s'",
                                    family, plugin, request.replace("\r", "\\r").replace("\n", "\\n"))
                            .isEqualTo(theirs);
                    compared++;
                }
            }
        }
        System.out.println("compared " + compared + " requests");
        softly.assertAll();
    }

    /** All that must be the same in two replies. */
    private static List<String> outline(StatusReply reply) {
        List<String> outline = new ArrayList<>(List.of(reply.statusLine()));
        int bodyBytes = reply.body().getBytes(StandardCharsets.UTF_8).length;
        reply.headers()
                .forEach((name, value) -> outline.add(
                        switch (name) {
                            case "Date", "Server" -> name;
                            case "Content-Length" -> name + " is off by " + (Integer.parseInt(value) - bodyBytes);
                            default -> name + ": " + value;
                        }));
        if (reply.body().startsWith("{")) {
            outline.addAll(reply.json().keySet());
            Set<String> fields = reply.fields();
            // LuCI reads it, and olsrd does not have it.
            fields.remove("config.olsrdVersion text");
            // We have no such parameters.
            fields.removeIf(field -> field.matches("plugins..\\.parameters\\.(cache|request)timeout text"));
            outline.addAll(fields);
            if (reply.json().has("error")) {
                outline.add(reply.json().get("error").getAsString());
            }
        } else if (reply.body().startsWith("#")) {
            // olsrd leaves out what has its default value, so only these are in both.
            Set<String> lines = new TreeSet<>();
            reply.body()
                    .lines()
                    .filter(line -> line.matches("(MainIp|Interface) .*"))
                    .forEach(line -> lines.add(withoutValues(line)));
            outline.addAll(lines);
        } else {
            Stream.of(reply.body().split("\n", -1))
                    .map(OlsrdStatusTest::withoutValues)
                    .forEach(outline::add);
            sortInterfaces(outline);
        }
        return outline;
    }

    /** olsrd lists its interfaces last first. */
    private static void sortInterfaces(List<String> lines) {
        int first = lines.indexOf("Table: Interfaces") + 2;
        if (first > 1) {
            lines.subList(first, first + 2).sort(null);
        }
    }

    /** Keeps a text's headings, tabs and errors, and puts the kind of each value in its place. */
    private static String withoutValues(String line) {
        return line.startsWith("error")
                ? line
                : line.replaceAll("\\d+(\\.\\d+){3}|f[df]\\w\\w:[\\w:]*", "ADDRESS")
                        .replaceAll("\\d+\\.\\d{3}\\b|INFINITE", "REAL")
                        .replaceAll("\\b\\d+\\b(?!-hop)", "INTEGER")
                        .replaceAll("\\b(YES|NO)\\b", "FLAG")
                        .replaceAll("^Version: .+", "Version");
    }
}
