package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.Assignment;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Keys;
import org.pdolsr.config.Plugin;
import org.pdolsr.config.Settings;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.Layout;

/**
 * Runs olsrd on a file, and compares what it reports with the settings that we read from the same file. Each field
 * agrees, or a warning names the line that sets it, or no line does and the manual lists the departure.
 */
class OlsrdConfigTest extends LabTestBase {
    private static final Path ROOT = LAUNCHER.getParent();

    /** In no file, so it has the file's InterfaceDefaults. */
    private static final String SPARE = "spare0";

    private static final Pattern NAMES = Pattern.compile("\\bInterface((?:\\s*\"[^\"]*\")+)");

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path directory;

    @BeforeEach
    void needsOlsrd() {
        Olsrd.assumePresent();
    }

    private static List<Path> find(Path top, String name) throws IOException {
        if (!Files.isDirectory(top)) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(top)) {
            return files.filter(file -> file.getFileName().toString().matches(name))
                    .sorted()
                    .toList();
        }
    }

    /** olsrd.conf.5 is the man page. */
    @TestFactory
    Stream<DynamicTest> theFilesInOlsrdsSource() throws IOException {
        return compareAll(Olsrd.sourceTree(), "olsrd\\.conf(?!\\.5).*");
    }

    @TestFactory
    Stream<DynamicTest> theFilesThatWereMisread() throws IOException {
        return compareAll(ROOT.resolve("../shared/failing").normalize(), ".*\\.conf");
    }

    private Stream<DynamicTest> compareAll(Path top, String name) throws IOException {
        List<Path> files = find(top, name);
        assumeFalse(files.isEmpty(), "there is no olsrd.conf in " + top);
        return files.stream()
                .map(file -> dynamicTest(top.relativize(file).toString(), () -> {
                    // Dynamic tests share one clean-up, so each closes its own lab.
                    try (Lab own = new Lab(new Layout().add("a"), LAUNCHER)) {
                        lab = own;
                        compare(file);
                    } finally {
                        lab = null;
                    }
                }));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SmartGateway yes RtTable 111 RtTablePriority 1000",
                "SmartGateway yes RtTableDefault 0 RtTableDefaultOlsrPriority none RtTableTunnelPriority 33000",
                "SmartGateway yes RtTableDefault 99 RtTableDefaultOlsrPriority 100",
                "RtTable 111 RtTable auto RtTablePriority 0 RtTableDefault 0x70 RtTableDefaultPriority 0100",
                "RtTable 206 RtTableDefault 206 RtTableDefaultPriority 500 RtProto 42 FIBMetricDefault 1",
                "RtTableDefault 300 OlsrPort 699 NatThreshold 0.5 SrcIpRoutes yes DebugLevel 2",
                "LinkQualityLevel 0 UseHysteresis yes HystScaling 0.4 Willingness: 6 MprCoverage 2",
                "InterfaceDefaults { HelloInterval 4.0 Mode \"ether\" } InterfaceDefaults { TcInterval 9.0 }",
                "InterfaceDefaults { LinkQualityMult default 0.5 LinkQualityMult 10.0.0.2 0.25 Weight 3 }",
                """
                Interface "a" "b" { Mode "silent" HelloValidityTime 8.0 Ip4Broadcast 0.0.0.0 }
                Interface "c" { Mode "Ether" HnaInterval 1.0 IPv4Src 10.9.3.1 }
                Interface "a" { TcInterval 1.5 }
                InterfaceDefaults { Mode "ether" MidValidityTime 70.0 Ip4Broadcast 255.255.255.255 }""",
                """
                IpVersion 6 MainIp fd00::7
                Hna6 { fd66:: 48 fd67::1/48 }
                Interface "a" { IPv6Src fd09::/16 HelloInterval 0.05 }"""
            })
    void cornersOfTheFormat(String text) throws Exception {
        build(new Layout().add("a"));

        compare(Files.writeString(directory.resolve("corner.conf"), text + "\n"));
    }

    /** /interfaces shows the multipliers of InterfaceDefaults for every interface, so only links tell the truth. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            default 0.5; default 0.25; 10.77.0.2 0.8; 10.77.0.2 0.4 | 10.77.0.9 0.1
            default 0.1; 10.77.0.2 0.1 | default 0.5; default 0.25; 10.77.0.2 0.8; 10.77.0.2 0.4
            default 0.5; 10.77.0.2 0.4 | default 0.0
            """)
    void linksHaveTheSameMultipliers(String defaults, String own) throws Exception {
        build(new Layout().chain("b", "a", "c"));
        String text = "InterfaceDefaults { LinkQualityMult %s }\nInterface \"mesh0\" { LinkQualityMult %s }\n"
                .formatted(defaults, own)
                .replace(";", " LinkQualityMult")
                .replace("10.77.0.2", lab.node("b").address().toString());
        Settings ours = read(Files.writeString(directory.resolve("links.conf"), text), List.of());
        startOlsrd(text, List.of());
        for (String node : List.of("b", "c")) {
            lab.start(lab.node(node), Olsrd.command(Olsrd.configure(lab.node(node), "")));
        }

        eventually(() -> assertThat(ask("/links").getAsJsonArray("links")).hasSize(2));
        for (JsonElement link : ask("/links").getAsJsonArray("links")) {
            Address neighbor =
                    Address.parse(link.getAsJsonObject().get("remoteIP").getAsString());
            assertThat(1 / ours.router().policy().costFactor(new LinkId("mesh0", neighbor), neighbor))
                    .as("the multiplier for " + neighbor)
                    .isCloseTo(link.getAsJsonObject().get("lossMultiplier").getAsDouble() / 65536, within(0.001));
        }
    }

    private void compare(Path file) throws Exception {
        String text = Files.readString(file, StandardCharsets.ISO_8859_1).replaceAll("#.*", "");
        List<String> inFile = NAMES.matcher(text)
                .results()
                .flatMap(names -> Stream.of(names.group(1).strip().split("[\"\\s]+")))
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
        List<String> onCommandLine = inFile.isEmpty() ? List.of("wlan0") : List.of();
        List<String> names = inFile.isEmpty() ? onCommandLine : inFile;
        addInterfaces(names);
        Process olsrd = startOlsrd(text, onCommandLine);
        eventually(() ->
                assertThat(!olsrd.isAlive() || ask("/config").has("config")).isTrue());
        assertThat(olsrd.isAlive()).as("olsrd runs on %s: %s", file, log("a")).isTrue();

        Settings withSpare = read(file, List.of(SPARE));
        Settings settings = read(file, onCommandLine);
        Address first = firstAddress(settings, names);
        OlsrdFields defaults = new OlsrdFields(withSpare, first);
        defaults.addInterface("interfaceDefaults.", SPARE);
        OlsrdFields ours = new OlsrdFields(settings, first);
        Map<String, String> theirs = OlsrdFields.flatten("", ask("/config").getAsJsonObject("config"));
        List<String> devices = new ArrayList<>();
        for (JsonElement each : ask("/interfaces").getAsJsonArray("interfaces")) {
            String device = each.getAsJsonObject().get("name").getAsString().replaceFirst(":.*", "");
            JsonObject configuration = each.getAsJsonObject().getAsJsonObject("InterfaceConfiguration");
            configuration.keySet().removeIf(key -> key.startsWith("linkQualityMultipliers"));
            theirs.putAll(OlsrdFields.flatten(device + ".", configuration));
            ours.addInterface(device + ".", device);
            devices.add(device);
        }
        assertThat(settings.get(Keys.INTERFACES)).isEqualTo(devices);

        String departures = departures();
        List<String> unaccounted = new ArrayList<>();
        theirs.forEach((path, value) -> {
            OlsrdFields.Field field = (path.startsWith("interfaceDefaults.") ? defaults : ours).get(path);
            if (field == null
                    ? !departures.contains("`" + path + "`")
                    : !value.equals(field.value()) && !isExplained(field.keyword(), text, departures)) {
                unaccounted.add(path + " is " + value + " in olsrd, and here " + field);
            }
        });
        assertThat(unaccounted).as("%s, with the warnings %s", file, warnings).isEmpty();
    }

    /** The manual excuses only what a file leaves unsaid. What it says needs a warning with its line. */
    private boolean isExplained(String keyword, String text, String departures) {
        Pattern stated = Pattern.compile("\\b(" + keyword + ")\\b(?!\\s+(auto|0)(?!\\S))");
        List<String> lines = text.lines().toList();
        if (!stated.matcher(text).find()) {
            return Pattern.compile("(?m)^\\|[^|]*`(" + keyword + ")`")
                    .matcher(departures)
                    .find();
        }
        return IntStream.range(0, lines.size())
                .filter(at -> stated.matcher(lines.get(at)).find())
                .anyMatch(at -> warnings.stream().anyMatch(each -> each.matches((at + 1) + ": (" + keyword + ") .*")));
    }

    private static String departures() throws IOException {
        return Stream.of(Files.readString(ROOT.resolve("docs/from-olsrd.md")).split("\n## "))
                .filter(section -> section.startsWith("Defaults that differ"))
                .findFirst()
                .orElse("");
    }

    private Settings read(Path file, List<String> interfaces) throws ConfigException {
        warnings.clear();
        List<Assignment> overrides = interfaces.isEmpty()
                ? List.of()
                : List.of(Assignment.ofOption("interfaces=" + String.join(",", interfaces)));
        return Settings.of(
                Assignment.ofFile(file, overrides, warning -> warnings.add(warning.replace(file + ":", ""))));
    }

    /** The nth has 10.9.n.1 and fd09:n::1. An alias has 10.8.n.1. All lead nowhere. */
    private void addInterfaces(List<String> names) throws Exception {
        for (String name : names) {
            int n = names.indexOf(name) + 1;
            String device = name.replaceFirst(":.*", "");
            addDevice(device, "end" + n);
            ip("a", "address add 10.9.%d.1/24 broadcast + dev %s".formatted(n, device));
            ip("a", "address add fd09:%d::1/64 dev %s nodad".formatted(n, device));
            if (!device.equals(name)) {
                ip("a", "address add 10.8.%d.1/24 broadcast + dev %s label %s".formatted(n, device, name));
            }
        }
        // With SmartGateway, olsrd wants a device of this name, which a kernel without IP in IP lacks.
        if (!ip("a", "link").contains("tunl0")) {
            addDevice("tunl0", "end0");
        }
    }

    private void addDevice(String name, String farEnd) throws Exception {
        ip("a", "link add name " + name + " up type veth peer name " + farEnd);
        ip("a", "link set dev " + farEnd + " up");
        eventually(() -> assertThat(ip("a", "link show dev " + name)).contains("state UP"));
    }

    /** Of those that {@link #addInterfaces} gave out, the one that our settings ask for. */
    private static Address firstAddress(Settings settings, List<String> names) {
        String device = settings.get(Keys.INTERFACES).get(0);
        String label = settings.addressLabel(device).orElse("");
        int n = names.stream()
                        .map(name -> name.replaceFirst(":.*", ""))
                        .toList()
                        .indexOf(device)
                + 1;
        String form = label.contains(":") ? "10.8.%d.1" : "10.9.%d.1";
        return Address.parse((settings.families().contains(Family.IPV4) ? form : "fd09:%d::1").formatted(n));
    }

    /** On a copy that loads jsoninfo alone and has a lock of its own, since other plugins write to the host. */
    private Process startOlsrd(String text, List<String> interfaces) throws IOException {
        Path copy = directory.resolve("copy.conf");
        Files.writeString(
                copy,
                text.replaceAll("LoadPlugin\\s*\"[^\"]*\"\\s*\\{[^}]*}", "")
                        + "\nLockFile \"%s.lock\"\nLoadPlugin \"%s\" { %s }\n"
                                .formatted(copy, Olsrd.library(Plugin.JSONINFO), Olsrd.WAIT_FOR_REQUEST));
        List<String> command = new ArrayList<>(Olsrd.command(copy));
        interfaces.forEach(name -> command.addAll(List.of("-i", name)));
        return lab.start(lab.node("a"), command);
    }

    private JsonObject ask(String path) throws Exception {
        boolean ipv6 = Files.readString(directory.resolve("copy.conf")).matches("(?s).*IpVersion\\s+6.*");
        return Olsrd.ask(lab.node("a"), ipv6 ? Family.IPV6 : Family.IPV4, Plugin.JSONINFO, path + "\n")
                .json();
    }
}
