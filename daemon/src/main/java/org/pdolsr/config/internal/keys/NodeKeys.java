package org.pdolsr.config.internal.keys;

import static org.pdolsr.config.internal.values.ValueType.BOOLEAN;
import static org.pdolsr.config.internal.values.ValueType.choice;
import static org.pdolsr.config.internal.values.ValueType.decimal;
import static org.pdolsr.config.internal.values.ValueType.integer;
import static org.pdolsr.config.internal.values.ValueType.seconds;
import static org.pdolsr.config.internal.values.ValueType.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pdolsr.config.Endpoint;
import org.pdolsr.config.Plugin;
import org.pdolsr.config.Setting;
import org.pdolsr.config.internal.values.InterfaceName;
import org.pdolsr.config.internal.values.ValueType;
import org.pdolsr.core.model.FilterRule;
import org.pdolsr.core.model.LoadRule;
import org.pdolsr.core.ondemand.OnDemandConfig;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;
import org.pdolsr.ip.PrefixPattern;

/** The node-wide settings, in the order in which {@code check-config} prints them. docs/settings.md explains each. */
public final class NodeKeys {
    public static final Endpoint DEFAULT_STATUS_ENDPOINT = Endpoint.parse("127.0.0.1:6980");

    private static final List<Setting<?>> GLOBAL = new ArrayList<>();
    private static final Pattern PER_INTERFACE = Pattern.compile("interface\\.(.+)\\.[^.]+");
    private static final long MAX_VALIDITY_MS = WireTime.LONGEST.durationMs();
    public static final double MIN_INTERVAL_S = 0.1;
    public static final double MAX_INTERVAL_S = 1200;
    public static final double MIN_VALIDITY_S = 0.2;
    public static final double MAX_VALIDITY_S = MAX_VALIDITY_MS / 1000.0;
    static final ValueType<Long> INTERVAL = seconds(MIN_INTERVAL_S, MAX_INTERVAL_S);
    static final ValueType<Long> VALIDITY = seconds(MIN_VALIDITY_S, MAX_VALIDITY_S);
    static final ValueType<Double> BITRATE = decimal(0.1, 1_000_000);
    private static final ValueType<Integer> TABLE = integer(1, Integer.MAX_VALUE);
    private static final ValueType<Integer> PRIORITY = integer(0, Integer.MAX_VALUE);
    public static final int LAST_PRIORITY_BEFORE_MAIN = 32765;

    /**
     * Device names, and patterns for them. An alias such as {@code eth0:1} is listed as its device, and sets that
     * device's {@code label}.
     */
    public static final Setting<List<String>> INTERFACES = define(
            "interfaces",
            new ValueType<>(
                    names -> InterfaceName.parseList(names).stream()
                            .map(InterfaceName::device)
                            .toList(),
                    text(InterfaceName::requireDevice).list().toToml()),
            List.of());

    public static final Setting<Dialect> METRIC = define("metric", choice(List.of(Dialect.values())), Dialect.ETX);
    public static final Setting<String> FAMILY = define("family", choice(List.of("ipv4", "ipv6", "both")), "ipv4");
    public static final Setting<Optional<Address>> MAIN_ADDRESS =
            define("main-address", text(Address::parse).optional(), Optional.empty());
    public static final Setting<Optional<Address>> MAIN_ADDRESS_IPV6 =
            define("main-address-ipv6", text(Address::parse).optional(), Optional.empty());
    public static final Setting<List<Prefix>> ANNOUNCE =
            define("announce", text(Prefix::parse).list(), List.of());

    public static final Setting<List<PrefixPattern>> ANNOUNCE_ROUTES =
            define("announce-routes", text(PrefixPattern::parse).list(), List.of());

    public static final Setting<List<Address>> GATEWAY_PROBES =
            define("gateway.probes", text(Address::parse).list(), List.of());
    public static final Setting<Double> GATEWAY_MARGIN = define("gateway.margin", decimal(0, 100), 1.0);
    public static final Setting<List<FilterRule>> IMPORT =
            define("filter.import", text(FilterRule::parse).list(), List.of());
    public static final Setting<List<FilterRule>> EXPORT =
            define("filter.export", text(FilterRule::parse).list(), List.of());

    public static final Setting<TopologyMode> TOPOLOGY_MODE =
            define("topology.mode", choice(List.of(TopologyMode.values())), TopologyMode.FLOOD);
    public static final Setting<Integer> TOPOLOGY_RANGE = define("topology.range", integer(1, 255), 3);

    public static final Setting<Boolean> LOAD_ENABLED = define("load.enabled", BOOLEAN, true);
    public static final Setting<LoadRule> LOAD_RULE =
            define("load.rule", choice(List.of(LoadRule.values())), LoadRule.DAMPED);
    public static final Setting<Double> COST_MARGIN = define("load.cost-margin", decimal(0, 100), 0.5);
    public static final Setting<Double> TRAFFIC_MARGIN = define("load.traffic-margin-percent", decimal(0.1, 100), 2.0);
    public static final Setting<Boolean> DETOURS = define("load.detours", BOOLEAN, true);
    public static final Setting<Boolean> MULTIPATH = define("load.multipath", BOOLEAN, true);
    public static final Setting<Double> BITRATE_MBPS = define("load.bitrate-mbps", BITRATE, 24.0);

    public static final Setting<String> LINK_COST = define("link.cost", choice(List.of("airtime", "etx")), "airtime");
    public static final Setting<Double> REFERENCE_MBPS = define("link.reference-mbps", BITRATE, 54.0);
    public static final Setting<Boolean> MEASURE_RATES = define("link.measure", BOOLEAN, true);

    public static final Setting<Boolean> MOBILITY_ENABLED = define("mobility.enabled", BOOLEAN, true);
    public static final Setting<Boolean> INJECTION = define("mobility.injection", BOOLEAN, true);
    public static final Setting<Boolean> BACK_OFF = define("mobility.back-off", BOOLEAN, true);
    public static final Setting<Boolean> PROBES = define("mobility.probes", BOOLEAN, true);
    public static final Setting<Boolean> ADAPTIVE_HOLD = define("mobility.adaptive-hold", BOOLEAN, true);
    public static final Setting<Optional<Prefix>> ON_DEMAND_PREFIX =
            define("on-demand.prefix", text(Prefix::parse).optional(), Optional.empty());
    public static final Setting<OnDemandConfig.Protocol> ON_DEMAND_PROTOCOL = define(
            "on-demand.protocol", choice(List.of(OnDemandConfig.Protocol.values())), OnDemandConfig.Protocol.MR_LBSR);
    public static final Setting<Boolean> RE_ENABLE = define("on-demand.re-enable", BOOLEAN, true);
    public static final Setting<Integer> ON_DEMAND_PORT = define("on-demand.port", integer(1, 0xFFFE), 6981);
    public static final Setting<Optional<Path>> AUTH_KEY_FILE =
            define("auth.key-file", ValueType.<Path>text(Path::of).optional(), Optional.empty());
    public static final Setting<Boolean> AUTH_REQUIRE = define("auth.require", BOOLEAN, true);
    public static final Setting<Optional<Endpoint>> HTTP_LISTEN =
            define("http.listen", text(Endpoint::parse).optional(), Optional.of(DEFAULT_STATUS_ENDPOINT));

    public static final Setting<List<String>> HTTP_HOSTS =
            define("http.hosts", text(NodeKeys::hostName).list(), List.of());

    public static final Setting<Long> HELLO_INTERVAL = define("olsr.hello-interval", INTERVAL, 2000L);
    public static final Setting<Long> HELLO_VALIDITY = validity("olsr.hello-validity", HELLO_INTERVAL, 10);
    public static final Setting<Long> TC_INTERVAL = define("olsr.tc-interval", INTERVAL, 5000L);
    public static final Setting<Long> TC_VALIDITY = validity("olsr.tc-validity", TC_INTERVAL, 60);
    public static final Setting<Long> MID_INTERVAL = intervalLikeTc("olsr.mid-interval");
    public static final Setting<Long> MID_VALIDITY = validityLikeTc("olsr.mid-validity", MID_INTERVAL);
    public static final Setting<Long> HNA_INTERVAL = intervalLikeTc("olsr.hna-interval");
    public static final Setting<Long> HNA_VALIDITY = validityLikeTc("olsr.hna-validity", HNA_INTERVAL);
    public static final Setting<Boolean> FISHEYE = register(new Setting<>(
            "olsr.fisheye", BOOLEAN, settings -> settings.get(MOBILITY_ENABLED) && settings.get(INJECTION)));
    public static final Setting<Integer> WILLINGNESS =
            define("olsr.willingness", integer(Hello.WILL_NEVER, Hello.WILL_ALWAYS), Hello.WILL_DEFAULT);
    public static final Setting<Integer> MPR_COVERAGE = define("olsr.mpr-coverage", integer(1, 20), 1);
    public static final Setting<Integer> TC_REDUNDANCY = define("olsr.tc-redundancy", integer(0, 2), 2);
    public static final Setting<Boolean> HYSTERESIS = define("olsr.hysteresis", BOOLEAN, false);

    public static final Setting<Integer> MAIN_TABLE = define("kernel.table", TABLE, 254);
    public static final Setting<Integer> TCP_TABLE = define("kernel.tcp-table", TABLE, 206);
    public static final Setting<Integer> UDP_TABLE = define("kernel.udp-table", TABLE, 217);
    public static final Setting<Integer> RULE_PRIORITY =
            define("kernel.rule-priority", integer(1, LAST_PRIORITY_BEFORE_MAIN), LAST_PRIORITY_BEFORE_MAIN);
    public static final Setting<Integer> TABLE_PRIORITY =
            register(new Setting<>("kernel.table-priority", PRIORITY, settings -> settings.get(RULE_PRIORITY)));
    public static final Setting<Integer> DEFAULT_TABLE =
            register(new Setting<>("kernel.default-table", TABLE, settings -> settings.get(MAIN_TABLE)));
    public static final Setting<Integer> DEFAULT_PRIORITY = define("kernel.default-priority", PRIORITY, 0);
    public static final Setting<Integer> LINK_TABLE = define("kernel.link-table", TABLE, 698);
    public static final Setting<Integer> ROUTE_METRIC = define("kernel.metric", integer(0, Integer.MAX_VALUE), 6980);
    public static final Setting<Boolean> PREFERRED_SOURCE = define("kernel.preferred-source", BOOLEAN, true);
    public static final Setting<Integer> PROTOCOL = define("kernel.protocol", integer(5, 255), 169);

    public static final Setting<Long> GRACE_TIME = define("restart.grace-time", seconds(1, 60), 15_000L);

    public static final Setting<Integer> MAX_NODES = define("limits.nodes", integer(1, 1_000_000), 10_000);
    public static final Setting<Integer> MAX_NEIGHBORS = define("limits.neighbors", integer(1, 100_000), 1000);
    public static final Setting<Integer> MAX_PREFIXES = define("limits.prefixes", integer(0, 10_000_000), 50_000);

    public static final Setting<String> LOG_LEVEL =
            define("log.level", choice(List.of("warning", "info", "debug")), "info");

    /** What a reload cannot change. */
    public static final List<Setting<?>> FIXED_AT_START = Stream.<Setting<?>>concat(
                    Stream.of(
                            METRIC,
                            FAMILY,
                            MAIN_ADDRESS,
                            MAIN_ADDRESS_IPV6,
                            TOPOLOGY_MODE,
                            ON_DEMAND_PREFIX,
                            ON_DEMAND_PORT,
                            HTTP_LISTEN,
                            PROTOCOL,
                            MAX_NODES,
                            MAX_NEIGHBORS,
                            MAX_PREFIXES),
                    Stream.of(Plugin.values()).map(Plugin::listen))
            .toList();

    private NodeKeys() {}

    private static <T> Setting<T> define(String key, ValueType<T> type, T byDefault) {
        return register(new Setting<>(key, type, settings -> byDefault));
    }

    /**
     * Defines a validity time whose default is a multiple of the interval. With the hop metric that is three, as in RFC
     * 3626. With link quality it is olsrd's larger {@code olsrdIntervals}, since the rising cost of a failing link
     * moves the routes before anything expires.
     */
    private static Setting<Long> validity(String key, Setting<Long> interval, int olsrdIntervals) {
        return register(new Setting<>(key, VALIDITY, settings -> {
            int intervals = settings.get(METRIC).hasLinkQuality() ? olsrdIntervals : 3;
            return Math.min(MAX_VALIDITY_MS, intervals * settings.get(interval));
        }));
    }

    private static Setting<Long> intervalLikeTc(String key) {
        return register(new Setting<>(key, INTERVAL, settings -> settings.get(TC_INTERVAL)));
    }

    private static Setting<Long> validityLikeTc(String key, Setting<Long> interval) {
        return register(
                new Setting<>(key, VALIDITY, settings -> TimerKeys.TC.validityMs(settings, settings.get(interval))));
    }

    private static <T> Setting<T> register(Setting<T> setting) {
        GLOBAL.add(setting);
        return setting;
    }

    /** The global settings, and then those of these interfaces. */
    public static List<Setting<?>> all(Collection<String> interfaceNames) {
        List<Setting<?>> all = new ArrayList<>(GLOBAL);
        all.addAll(NameKeys.all());
        for (Plugin plugin : Plugin.values()) {
            all.addAll(List.of(plugin.listen(), plugin.accept(), plugin.httpHeaders(), plugin.allowOrigin()));
        }
        interfaceNames.forEach(name -> all.addAll(new InterfaceKeys(name).all()));
        return all;
    }

    /** The interface that a key belongs to. Its name may hold dots, as a VLAN's does. */
    public static Optional<String> interfaceOf(String key) {
        Matcher parts = PER_INTERFACE.matcher(key);
        return parts.matches() ? Optional.of(parts.group(1)) : Optional.empty();
    }

    private static String hostName(String text) {
        if (!text.matches("\\*|[\\w.-]{1,253}")) {
            throw new IllegalArgumentException("'" + text + "' is neither a host name nor *");
        }
        return text.toLowerCase(Locale.ROOT);
    }
}
