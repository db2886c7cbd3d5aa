package org.pdolsr.config;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.fib.TableLayout;
import org.pdolsr.ip.Family;

/** A complete, checked set of settings. */
public final class Settings {
    /** Only what the user gave. */
    private final Map<String, Object> values = new HashMap<>();

    private final Map<String, String> origins = new HashMap<>();

    private Settings() {}

    /** Later assignments override earlier ones. */
    public static Settings of(List<Assignment> assignments) throws ConfigException {
        Settings settings = new Settings();
        for (Assignment assignment : assignments) {
            settings.assign(assignment);
        }
        new Validation(settings).run();
        return settings;
    }

    private void assign(Assignment assignment) throws ConfigException {
        String key = assignment.key();
        Optional<String> interfaceName = Keys.interfaceOf(key);
        Map<String, Setting<?>> known = new LinkedHashMap<>();
        Keys.all(interfaceName.stream().toList()).forEach(setting -> known.put(setting.key(), setting));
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
            interfaceName.ifPresent(Keys::interfaceName);
            values.put(key, setting.parse(assignment.value()));
        } catch (IllegalArgumentException e) {
            throw error(setting, String.valueOf(e.getMessage()));
        }
    }

    /** An error that names the setting and, if the user gave it, where. */
    ConfigException error(Setting<?> setting, String problem) {
        String origin = origins.get(setting.key());
        return new ConfigException((origin == null ? "" : origin + ": ") + setting.key() + ": " + problem);
    }

    @SuppressWarnings("unchecked") // Each value was made by the parser of the setting with its key.
    public <T> T get(Setting<T> setting) {
        Object value = values.get(setting.key());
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
                                get(keys.address()))));
    }

    /** The interfaces that have a section of settings. */
    Set<String> interfaceSections() {
        Set<String> names = new TreeSet<>();
        values.keySet().forEach(key -> Keys.interfaceOf(key).ifPresent(names::add));
        return names;
    }

    /** The interfaces that have a section of settings but are not in use, which is often a typing mistake. */
    public Set<String> unusedInterfaceSections() {
        Set<String> names = interfaceSections();
        get(Keys.INTERFACES).forEach(names::remove);
        return names;
    }

    public Family family() {
        return Family.IPV4;
    }

    public RouterConfig router() {
        return new RouterConfig(
                family(),
                get(Keys.METRIC),
                get(Keys.MAIN_ADDRESS).orElse(null),
                get(Keys.ANNOUNCE),
                new RouterConfig.Mode(get(Keys.TOPOLOGY_MODE), get(Keys.TOPOLOGY_RANGE)),
                new RouterConfig.Olsr(
                        get(Keys.HELLO_INTERVAL),
                        get(Keys.HELLO_VALIDITY),
                        get(Keys.TC_INTERVAL),
                        get(Keys.TC_VALIDITY),
                        get(Keys.WILLINGNESS),
                        get(Keys.MPR_COVERAGE),
                        get(Keys.TC_REDUNDANCY),
                        get(Keys.HYSTERESIS)),
                new RouterConfig.Mobility(
                        get(Keys.MOBILITY_ENABLED),
                        get(Keys.INJECTION),
                        get(Keys.BACK_OFF),
                        get(Keys.PROBES),
                        get(Keys.ADAPTIVE_HOLD)),
                new RouterConfig.Load(
                        get(Keys.LOAD_ENABLED),
                        get(Keys.LOAD_RULE),
                        (int) Math.round(get(Keys.COST_MARGIN) * Dialect.UNIT_COST),
                        (int) Math.round(get(Keys.TRAFFIC_MARGIN) * 10)),
                new RouterConfig.Limits(get(Keys.MAX_NODES), get(Keys.MAX_NEIGHBORS), get(Keys.MAX_PREFIXES)));
    }

    public TableLayout tables() {
        Map<TrafficClass, Integer> classTables = new EnumMap<>(TrafficClass.class);
        if (get(Keys.LOAD_ENABLED)) {
            classTables.put(TrafficClass.TCP, get(Keys.TCP_TABLE));
            classTables.put(TrafficClass.UDP, get(Keys.UDP_TABLE));
        }
        return new TableLayout(
                family(),
                get(Keys.MAIN_TABLE),
                classTables,
                get(Keys.RULE_PRIORITY),
                get(Keys.ROUTE_METRIC),
                get(Keys.PROTOCOL));
    }

    /** Refuses {@code next} as a reload of these settings if it changes one that needs a restart. */
    public void checkReloadable(Settings next) throws ConfigException {
        for (Setting<?> setting : Keys.FIXED_AT_START) {
            if (!get(setting).equals(next.get(setting))) {
                throw next.error(setting, "changing it needs a restart");
            }
        }
    }

    /** Every setting with its effective value. Reading the result gives the same settings. */
    public String toToml() {
        Set<String> interfaceNames = new LinkedHashSet<>(get(Keys.INTERFACES));
        interfaceNames.addAll(unusedInterfaceSections());
        StringBuilder toml = new StringBuilder();
        String section = "";
        for (Setting<?> setting : Keys.all(interfaceNames)) {
            String key = setting.key();
            int dot = key.lastIndexOf('.');
            String its = Keys.interfaceOf(key)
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
