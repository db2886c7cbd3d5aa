package org.pdolsr.config.internal.keys;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.pdolsr.config.Setting;
import org.pdolsr.config.Settings;
import org.pdolsr.config.internal.values.ValueType;
import org.pdolsr.core.internal.names.OwnNames;
import org.pdolsr.core.wire.internal.NameEntry;
import org.pdolsr.ip.Address;

/** The settings under {@code names}. docs/names.md explains them. */
public final class NameKeys {
    private static final int MAX_SUFFIX_BYTES = 63;
    private static final ValueType<Optional<Path>> FILE =
            ValueType.<Path>text(Path::of).optional();

    public static final Setting<Optional<String>> HOST =
            define("host", ValueType.text(NameKeys::hostName).optional(), Optional.empty());
    public static final Setting<List<OwnNames.Host>> OTHER_HOSTS =
            define("other-hosts", ValueType.text(NameKeys::host).list(), List.of());
    public static final Setting<List<OwnNames.Server>> NAME_SERVERS =
            define("name-servers", ValueType.text(NameKeys::server).list(), List.of());

    /** A description may hold commas, so only one before a URL starts the next service. */
    public static final Setting<List<String>> SERVICES =
            define("services", ValueType.text(NameKeys::service).list(",(?=\\s*[\"']?\\w+://)"), List.of());

    public static final Setting<Optional<String>> POSITION =
            define("position", ValueType.text(NameKeys::position).optional(), Optional.empty());
    public static final Setting<String> SUFFIX = define("suffix", ValueType.text(NameKeys::suffix), "olsr");
    public static final Setting<Optional<Path>> HOSTS_FILE = define("hosts-file", FILE, Optional.empty());
    public static final Setting<Optional<Path>> RESOLV_FILE = define("resolv-file", FILE, Optional.empty());
    public static final Setting<Optional<Path>> SERVICES_FILE = define("services-file", FILE, Optional.empty());
    public static final Setting<Long> INTERVAL =
            define("interval", ValueType.seconds(1, NodeKeys.MAX_INTERVAL_S), 120_000L);
    public static final Setting<Long> VALIDITY = define("validity", NodeKeys.VALIDITY, 1_800_000L);

    public static final List<Setting<Optional<Path>>> FILES = List.of(HOSTS_FILE, RESOLV_FILE, SERVICES_FILE);

    private NameKeys() {}

    private static <T> Setting<T> define(String key, ValueType<T> type, T byDefault) {
        return new Setting<>("names." + key, type, settings -> byDefault);
    }

    static List<Setting<?>> all() {
        return List.of(
                HOST,
                OTHER_HOSTS,
                NAME_SERVERS,
                SERVICES,
                POSITION,
                SUFFIX,
                HOSTS_FILE,
                RESOLV_FILE,
                SERVICES_FILE,
                INTERVAL,
                VALIDITY);
    }

    public static OwnNames ownNames(Settings settings) {
        List<OwnNames.Host> hosts = new ArrayList<>();
        settings.get(HOST).ifPresent(name -> hosts.add(new OwnNames.Host(name, Optional.empty())));
        hosts.addAll(settings.get(OTHER_HOSTS));
        return new OwnNames(
                List.copyOf(hosts),
                settings.get(NAME_SERVERS),
                settings.get(SERVICES),
                settings.get(POSITION),
                settings.get(INTERVAL),
                settings.get(VALIDITY),
                !hosts.isEmpty()
                        || FILES.stream().anyMatch(file -> settings.get(file).isPresent()));
    }

    private static String hostName(String text) {
        if (!NameEntry.isHostName(text)) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a host name; use up to " + NameEntry.MAX_TEXT_BYTES
                            + " ASCII letters, digits, hyphens, underscores and dots, with at most 63 between dots");
        }
        return text;
    }

    private static OwnNames.Host host(String text) {
        String[] parts = text.split("\\s*=\\s*", 2);
        return new OwnNames.Host(
                hostName(parts[0]), parts.length == 1 ? Optional.empty() : Optional.of(Address.parse(parts[1])));
    }

    private static OwnNames.Server server(String text) {
        return new OwnNames.Server(text.equals("self") ? Optional.empty() : Optional.of(Address.parse(text)));
    }

    private static String service(String text) {
        if (!NameEntry.isService(text)) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not of the form http://hill.olsr:80/|tcp|Camera, in up to "
                            + NameEntry.MAX_TEXT_BYTES + " ASCII characters without apostrophe or backslash");
        }
        return text;
    }

    /** Gives the plugin's six decimals, which are good to a tenth of a metre. */
    private static String position(String text) {
        String[] parts = text.replaceAll("^\\[|]$", "").split(",", -1);
        if (parts.length != 2) {
            throw new IllegalArgumentException("'" + text + "' is not a latitude and a longitude, such as 52.5,13.4");
        }
        return String.format(
                Locale.ROOT,
                "%f,%f",
                ValueType.decimal(-90, 90).parser().apply(parts[0].strip()),
                ValueType.decimal(-180, 180).parser().apply(parts[1].strip()));
    }

    private static String suffix(String text) {
        String bare = text.replaceFirst("^\\.", "");
        if (bare.length() > MAX_SUFFIX_BYTES || !NameEntry.isHostName(bare)) {
            throw new IllegalArgumentException("'" + text + "' is not a domain of up to " + MAX_SUFFIX_BYTES
                    + " characters, such as olsr; without one, any node could announce any name");
        }
        return bare.toLowerCase(Locale.ROOT);
    }
}
