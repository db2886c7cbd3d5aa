package org.pdolsr.config;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pdolsr.auth.Authenticator;
import org.pdolsr.auth.KeyRing;
import org.pdolsr.config.internal.keys.InterfaceKeys;
import org.pdolsr.config.internal.keys.NodeKeys;
import org.pdolsr.config.internal.keys.Spelling;
import org.pdolsr.config.internal.keys.TimerKeys;
import org.pdolsr.config.internal.values.InterfaceName;
import org.pdolsr.config.internal.values.NamePattern;
import org.pdolsr.config.internal.values.ValueType;
import org.pdolsr.core.model.FilterRule;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.Policy;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.model.internal.LinkCosts;
import org.pdolsr.core.ondemand.OnDemandConfig;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.fib.TableLayout;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.HostAddress;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.internal.JoinRates;

/** A complete, checked set of settings. */
public final class Settings {
    /** Only what the user gave. */
    private final Map<String, Object> values = new HashMap<>();

    private final Map<String, String> origins = new HashMap<>();

    /**
     * The {@code interface.PATTERN} sections, narrowest first. The first that matches and has a key supplies its value.
     */
    private final Set<NamePattern> patternSections = new TreeSet<>(NamePattern.NARROWEST_FIRST);

    /** The entries of {@code interfaces} as the user gave them, which {@link #withInterfaces} leaves alone. */
    private List<String> listed = List.of();

    private Settings() {}

    /** Later assignments override earlier ones. */
    public static Settings of(List<Assignment> assignments) throws ConfigException {
        Settings settings = new Settings();
        for (Assignment assignment : assignments) {
            settings.assign(assignment);
        }
        Assignment interfaces = Assignment.namingInterfaces(assignments).orElse(null);
        if (interfaces != null) {
            settings.assignLabels(interfaces);
        }
        settings.listed = settings.get(NodeKeys.INTERFACES);
        new Validation(settings).run();
        return settings;
    }

    /** A copy in which {@code interfaces} has these names, such as those that its patterns matched on the host. */
    public Settings withInterfaces(List<String> names) {
        Settings copy = new Settings();
        copy.values.putAll(values);
        copy.origins.putAll(origins);
        copy.patternSections.addAll(patternSections);
        copy.listed = listed;
        copy.values.put(NodeKeys.INTERFACES.key(), List.copyOf(names));
        return copy;
    }

    /**
     * Whether {@code interfaces} lists this name literally, and not through a pattern. The user then expects the
     * interface to exist.
     */
    public boolean names(String interfaceName) {
        return listed.contains(interfaceName);
    }

    /**
     * Checks the settings that one interface gets from all the sections that match it. {@link #of} cannot do that for
     * every name, since the names that a pattern will match are not known yet.
     */
    public void checkInterface(String interfaceName) throws ConfigException {
        new Validation(this).ofInterface(interfaceName);
    }

    /**
     * Sets the {@code label} of each device that {@code interfaces} names by an alias. This runs after all other
     * assignments, because a file saved from {@code check-config} sets every label, even an empty one.
     */
    private void assignLabels(Assignment interfaces) throws ConfigException {
        for (InterfaceName name : InterfaceName.listAt(interfaces.origin(), interfaces.value())) {
            if (name.isAlias()) {
                String key = new InterfaceKeys(name.device()).label().key();
                assign(new Assignment(interfaces.origin(), key, name.text()));
            }
        }
    }

    private void assign(Assignment assignment) throws ConfigException {
        String key = assignment.key();
        Optional<String> interfaceName = NodeKeys.interfaceOf(key);
        Map<String, Setting<?>> known = new LinkedHashMap<>();
        NodeKeys.all(interfaceName.stream().toList()).forEach(setting -> known.put(setting.key(), setting));
        Setting<?> setting = known.get(key);
        if (setting == null) {
            throw new ConfigException("%s: unknown setting '%s'; did you mean '%s'?"
                    .formatted(assignment.origin(), key, Spelling.nearest(key, known.keySet())));
        }
        origins.put(key, assignment.origin());
        if (assignment.value().contains("\uFFFD")) {
            throw error(setting, "the value is not in UTF-8; save the file as UTF-8, or use a UTF-8 locale");
        }
        try {
            interfaceName.ifPresent(InterfaceName::requireDevice);
            values.put(key, setting.parse(assignment.value()));
        } catch (IllegalArgumentException e) {
            throw error(setting, String.valueOf(e.getMessage()));
        }
        interfaceName.filter(NamePattern::hasWildcard).map(NamePattern::new).ifPresent(patternSections::add);
    }

    /** The key that gives a setting its value: its own, or failing that the one in the narrowest pattern's section. */
    private String keyInForce(Setting<?> setting) {
        String key = setting.key();
        if (patternSections.isEmpty() || origins.containsKey(key)) {
            return key;
        }
        String last = key.substring(key.lastIndexOf('.') + 1);
        return NodeKeys.interfaceOf(key).stream()
                .flatMap(name -> patternSections.stream().filter(pattern -> pattern.matches(name)))
                .map(pattern -> "interface." + pattern + "." + last)
                .filter(origins::containsKey)
                .findFirst()
                .orElse(key);
    }

    /** An error that names the setting and, if the user gave it, where. */
    ConfigException error(Setting<?> setting, String problem) {
        String key = keyInForce(setting);
        String origin = origins.get(key);
        return new ConfigException((origin == null ? "" : origin + ": ") + key + ": " + problem);
    }

    @SuppressWarnings("unchecked") // Each value was made by the parser of the setting with its key.
    public <T> T get(Setting<T> setting) {
        Object value = values.get(keyInForce(setting));
        return value != null ? (T) value : setting.byDefault(this);
    }

    public boolean isEthernet(String interfaceName) {
        return get(new InterfaceKeys(interfaceName).mode()).equals("ether");
    }

    public double bitrateMbps(String interfaceName) {
        return get(new InterfaceKeys(interfaceName).bitrateMbps());
    }

    public boolean wantsMonitor(String interfaceName) {
        return get(new InterfaceKeys(interfaceName).monitor());
    }

    /** Whether any section has the daemon set a radio up. */
    public boolean joinsRadios() {
        return interfaceSections().stream()
                .anyMatch(name -> get(new InterfaceKeys(name).join()).isPresent());
    }

    /** Empty if the daemon is to leave the interface as it finds it. */
    public Optional<RadioNetwork> radioNetwork(String interfaceName) {
        InterfaceKeys keys = new InterfaceKeys(interfaceName);
        return get(keys.join())
                .flatMap(mode -> get(keys.network())
                        .map(name -> new RadioNetwork(
                                mode,
                                name,
                                get(keys.frequencyMhz()),
                                get(keys.ht()),
                                get(keys.bssid()).orElse(RadioNetwork.bssidOf(name)),
                                get(keys.address()),
                                new JoinRates(get(keys.basicRatesMbps()), get(keys.multicastMbps())),
                                get(keys.bssid()).isPresent(),
                                get(keys.supplicant()))));
    }

    /** The interfaces and patterns that have a section of settings. */
    Set<String> interfaceSections() {
        Set<String> names = new TreeSet<>();
        values.keySet().forEach(key -> NodeKeys.interfaceOf(key).ifPresent(names::add));
        return names;
    }

    /** The narrowest first. */
    public List<NamePattern> patternSections() {
        return List.copyOf(patternSections);
    }

    /**
     * The interfaces and patterns that have a section, and the entries of {@code interfaces} that a pattern's section
     * applies to.
     */
    Set<String> interfacesWithSettings() {
        Set<String> names = interfaceSections();
        get(NodeKeys.INTERFACES).stream()
                .filter(name -> patternSections.stream().anyMatch(pattern -> pattern.matches(name)))
                .forEach(names::add);
        return names;
    }

    /**
     * {@link #interfacesWithSettings} without the sections' patterns, since the router knows interfaces only by name.
     */
    private Set<String> configuredInterfaces() {
        Set<String> names = interfacesWithSettings();
        names.removeIf(name ->
                NamePattern.hasWildcard(name) && !get(NodeKeys.INTERFACES).contains(name));
        return names;
    }

    /** The interfaces that have a section of settings but are not in use, which is often a typing mistake. */
    public Set<String> unusedInterfaceSections() {
        Set<String> names = interfaceSections();
        names.removeIf(NamePattern::hasWildcard);
        get(NodeKeys.INTERFACES).forEach(entry -> names.removeIf(new NamePattern(entry)::matches));
        return names;
    }

    /** The label that the interface's IPv4 source address must have. Empty if any label will do. */
    public Optional<String> addressLabel(String interfaceName) {
        return get(new InterfaceKeys(interfaceName).label()).map(label -> label.on(interfaceName));
    }

    /**
     * The prefixes that the interface's source address must lie in, in order of preference. Empty if any address will
     * do.
     */
    public List<Prefix> sources(String interfaceName, Family family) {
        return get(new InterfaceKeys(interfaceName).source()).stream()
                .filter(prefix -> prefix.network().family() == family)
                .toList();
    }

    /** The address that an interface is to have, if it is of this family. */
    public Optional<HostAddress> address(String interfaceName, Family family) {
        return get(new InterfaceKeys(interfaceName).address())
                .filter(host -> host.address().family() == family);
    }

    public Optional<Address> mainAddress(Family family) {
        return Stream.of(NodeKeys.MAIN_ADDRESS_IPV6, NodeKeys.MAIN_ADDRESS)
                .flatMap(key -> get(key).stream())
                .filter(address -> address.family() == family)
                .findFirst();
    }

    public Optional<Address> broadcast(String interfaceName) {
        return get(new InterfaceKeys(interfaceName).broadcast());
    }

    /** The address families in use, IPv4 first. */
    public List<Family> families() {
        return switch (get(NodeKeys.FAMILY)) {
            case "ipv4" -> List.of(Family.IPV4);
            case "ipv6" -> List.of(Family.IPV6);
            default -> List.of(Family.IPV4, Family.IPV6);
        };
    }

    public List<Address> gatewayProbes(Family family) {
        return get(NodeKeys.GATEWAY_PROBES).stream()
                .filter(target -> target.family() == family)
                .toList();
    }

    /** Whether this node may announce a prefix. */
    public boolean exports(Prefix prefix) {
        return FilterRule.passes(get(NodeKeys.EXPORT), prefix, prefix.network());
    }

    /** Empty unless {@code on-demand.prefix} is of this family. */
    public Optional<OnDemandConfig> onDemand(Family family) {
        return get(NodeKeys.ON_DEMAND_PREFIX)
                .filter(prefix -> prefix.network().family() == family)
                .map(prefix -> new OnDemandConfig(
                        prefix,
                        get(NodeKeys.ON_DEMAND_PROTOCOL),
                        get(NodeKeys.RE_ENABLE),
                        get(NodeKeys.ON_DEMAND_PORT)));
    }

    public boolean authenticates() {
        return get(NodeKeys.AUTH_KEY_FILE).isPresent();
    }

    /** Reads the key file, if there is one. The settings themselves never hold a key. */
    public Optional<Authenticator.Config> readKeys() throws ConfigException {
        Path file = get(NodeKeys.AUTH_KEY_FILE).orElse(null);
        if (file == null) {
            return Optional.empty();
        }
        try {
            KeyRing keys = KeyRing.parse(file.toString(), TextFiles.read(file));
            return Optional.of(new Authenticator.Config(
                    keys,
                    get(NodeKeys.AUTH_REQUIRE),
                    get(NodeKeys.ON_DEMAND_PREFIX).isPresent()));
        } catch (ConfigException | IllegalArgumentException e) {
            throw error(NodeKeys.AUTH_KEY_FILE, String.valueOf(e.getMessage()));
        }
    }

    /** The router's configuration for the first of the {@link #families}. */
    public RouterConfig router() {
        return router(families().get(0));
    }

    public RouterConfig router(Family family) {
        return new RouterConfig(
                family,
                get(NodeKeys.METRIC),
                mainAddress(family).orElse(null),
                get(NodeKeys.ANNOUNCE).stream()
                        .filter(prefix -> prefix.network().family() == family)
                        .toList(),
                new RouterConfig.Mode(get(NodeKeys.TOPOLOGY_MODE), get(NodeKeys.TOPOLOGY_RANGE)),
                new RouterConfig.Olsr(
                        get(NodeKeys.HELLO_INTERVAL),
                        get(NodeKeys.HELLO_VALIDITY),
                        get(NodeKeys.TC_INTERVAL),
                        get(NodeKeys.TC_VALIDITY),
                        get(NodeKeys.WILLINGNESS),
                        get(NodeKeys.MPR_COVERAGE),
                        get(NodeKeys.TC_REDUNDANCY),
                        get(NodeKeys.HYSTERESIS),
                        TimerKeys.MID.ofNode(this),
                        TimerKeys.HNA.ofNode(this),
                        configuredInterfaces().stream()
                                .collect(Collectors.toUnmodifiableMap(
                                        name -> name, name -> TimerKeys.allOf(this, name))),
                        get(NodeKeys.FISHEYE)),
                new RouterConfig.Mobility(
                        get(NodeKeys.MOBILITY_ENABLED),
                        get(NodeKeys.INJECTION),
                        get(NodeKeys.BACK_OFF),
                        get(NodeKeys.PROBES),
                        get(NodeKeys.ADAPTIVE_HOLD)),
                new RouterConfig.Load(
                        get(NodeKeys.LOAD_ENABLED),
                        get(NodeKeys.LOAD_RULE),
                        (int) Math.round(get(NodeKeys.COST_MARGIN) * Dialect.UNIT_COST),
                        (int) Math.round(get(NodeKeys.TRAFFIC_MARGIN) * 10),
                        get(NodeKeys.DETOURS),
                        get(NodeKeys.MULTIPATH)),
                policy(),
                new RouterConfig.Limits(
                        get(NodeKeys.MAX_NODES), get(NodeKeys.MAX_NEIGHBORS), get(NodeKeys.MAX_PREFIXES)),
                linkCosts());
    }

    private LinkCosts linkCosts() {
        Map<String, Double> rates = new HashMap<>();
        Map<LinkId, Double> linkRates = new HashMap<>();
        for (String name : configuredInterfaces()) {
            InterfaceKeys keys = new InterfaceKeys(name);
            get(keys.rateMbps()).ifPresent(mbps -> rates.put(name, mbps));
            get(keys.neighborRates()).forEach(each -> linkRates.put(new LinkId(name, each.neighbor()), each.mbps()));
        }
        return new LinkCosts(
                get(NodeKeys.LINK_COST).equals("airtime"),
                get(NodeKeys.REFERENCE_MBPS),
                get(NodeKeys.MEASURE_RATES),
                rates,
                linkRates);
    }

    private Policy policy() {
        Map<String, Double> costs = new HashMap<>();
        Map<LinkId, Double> linkCosts = new HashMap<>();
        Set<String> silent = new HashSet<>();
        for (String name : configuredInterfaces()) {
            InterfaceKeys keys = new InterfaceKeys(name);
            costs.put(name, get(keys.cost()));
            get(keys.neighborCosts()).forEach(each -> linkCosts.put(new LinkId(name, each.neighbor()), each.factor()));
            if (get(keys.mode()).equals("silent")) {
                silent.add(name);
            }
        }
        return new Policy(
                get(NodeKeys.IMPORT),
                (int) Math.round(get(NodeKeys.GATEWAY_MARGIN) * Dialect.UNIT_COST),
                costs,
                linkCosts,
                silent);
    }

    public TableLayout tables(Family family) {
        Function<Setting<Integer>, TableLayout.Table> beforeMain =
                key -> new TableLayout.Table(get(key), get(NodeKeys.RULE_PRIORITY));
        Map<TrafficClass, TableLayout.Table> classes = new EnumMap<>(TrafficClass.class);
        if (get(NodeKeys.LOAD_ENABLED)) {
            classes.put(TrafficClass.TCP, beforeMain.apply(NodeKeys.TCP_TABLE));
            classes.put(TrafficClass.UDP, beforeMain.apply(NodeKeys.UDP_TABLE));
        }
        return new TableLayout(
                family,
                new TableLayout.Table(get(NodeKeys.MAIN_TABLE), get(NodeKeys.TABLE_PRIORITY)),
                new TableLayout.Table(get(NodeKeys.DEFAULT_TABLE), get(NodeKeys.DEFAULT_PRIORITY)),
                classes,
                beforeMain.apply(NodeKeys.LINK_TABLE),
                // The kernel would replace an IPv6 route's metric of 0 with its default.
                Math.max(family == Family.IPV6 ? 1 : 0, get(NodeKeys.ROUTE_METRIC)),
                get(NodeKeys.PROTOCOL));
    }

    /** Refuses {@code next} as a reload of these settings if it changes one that needs a restart. */
    public void checkReloadable(Settings next) throws ConfigException {
        for (Setting<?> setting : NodeKeys.FIXED_AT_START) {
            if (!get(setting).equals(next.get(setting))) {
                throw next.error(setting, "changing it needs a restart");
            }
        }
    }

    /** A hash of the values that the user gave. Different settings almost always have different ones. */
    public int checksum() {
        return new TreeMap<>(values).toString().hashCode();
    }

    /**
     * Every setting with its effective value. Reading the result gives the same settings. A pattern's section has only
     * what was given, since a default there would hide what a wider pattern says.
     */
    public String toToml() {
        Set<String> interfaceNames = new LinkedHashSet<>(get(NodeKeys.INTERFACES));
        interfaceNames.addAll(interfaceSections());
        StringBuilder toml = new StringBuilder();
        String section = "";
        for (Setting<?> setting : NodeKeys.all(interfaceNames)) {
            String key = setting.key();
            if (NodeKeys.interfaceOf(key).filter(NamePattern::hasWildcard).isPresent() && !values.containsKey(key)) {
                continue;
            }
            int dot = key.lastIndexOf('.');
            String its = NodeKeys.interfaceOf(key)
                    .map(name -> "interface." + (name.matches("[\\w-]+") ? name : ValueType.quoted(name)))
                    .orElse(key.substring(0, Math.max(0, dot)));
            if (!its.equals(section)) {
                section = its;
                toml.append("\n[").append(section).append("]\n");
            }
            toml.append(key.substring(dot + 1))
                    .append(" = ")
                    .append(setting.toToml(this))
                    .append('\n');
        }
        return toml.toString();
    }
}
