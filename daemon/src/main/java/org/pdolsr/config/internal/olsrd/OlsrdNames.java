package org.pdolsr.config.internal.olsrd;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.Assignment;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Setting;
import org.pdolsr.config.Settings;
import org.pdolsr.config.internal.keys.NameKeys;
import org.pdolsr.config.internal.keys.NodeKeys;
import org.pdolsr.ip.Family;

/**
 * Reads the parameters of olsrd's nameservice plugin. Each is tried together with those before it, and one that would
 * make the settings invalid is only a warning: the plugin passes over bad entries too, and names must not keep a node
 * from routing.
 */
final class OlsrdNames {
    private final Map<Setting<?>, String> accepted = new LinkedHashMap<>();
    private final OlsrdImport out;
    private final Family family;

    OlsrdNames(OlsrdImport out, Family family) {
        this.out = out;
        this.family = family;
        accepted.put(NameKeys.HOSTS_FILE, "/var/run/hosts_olsr");
        accepted.put(NameKeys.SERVICES_FILE, "/var/run/services_olsr");
        accepted.put(NameKeys.RESOLV_FILE, "/var/run/resolvconf_olsr");
    }

    void load(OlsrdStatement load, List<OlsrdStatement> parameters) throws ConfigException {
        Map<String, OlsrdStatement> related = new HashMap<>();
        for (OlsrdStatement parameter : parameters) {
            String key = OlsrdPlugins.keyOf(parameter);
            String value = valueOf(parameter);
            switch (key) {
                case "name" -> {
                    if (accepted.containsKey(NameKeys.HOST)) {
                        append(parameter, NameKeys.OTHER_HOSTS, value);
                    } else {
                        set(parameter, NameKeys.HOST, value);
                    }
                }
                case "service" -> append(parameter, NameKeys.SERVICES, value);
                case "dns-server" -> append(parameter, NameKeys.NAME_SERVERS, value.isEmpty() ? "self" : value);
                case "suffix" -> set(parameter, NameKeys.SUFFIX, value);
                case "hosts-file" -> set(parameter, NameKeys.HOSTS_FILE, value);
                case "services-file" -> set(parameter, NameKeys.SERVICES_FILE, value);
                case "resolv-file" -> set(parameter, NameKeys.RESOLV_FILE, value);
                case "lat", "lon", "interval", "timeout" -> related.put(key, parameter);
                case "add-hosts" -> out.ignore(parameter, "lines of the hosts file outside pdolsr's block are kept");
                case "sighup-pid-file", "name-change-script", "services-change-script" ->
                    out.ignore(parameter, "pdolsr runs no programs; have a systemd path unit watch the file");
                default -> {
                    if (key.matches("[\\d.]+|.*:.*")) {
                        append(parameter, NameKeys.OTHER_HOSTS, value + "=" + key);
                    } else {
                        out.ignore(parameter, "pdolsr's name service has no such parameter");
                    }
                }
            }
        }
        timers(related.get("interval"), related.get("timeout"));
        position(related.get("lat"), related.get("lon"));
        accepted.forEach((setting, value) -> out.set(load, setting, value));
    }

    private static String valueOf(OlsrdStatement parameter) throws ConfigException {
        return parameter.values(2).get(1).strip();
    }

    /** The interval goes first, since the validity must exceed it. */
    private void timers(@Nullable OlsrdStatement interval, @Nullable OlsrdStatement timeout) throws ConfigException {
        if (interval != null) {
            set(interval, NameKeys.INTERVAL, valueOf(interval));
        }
        if (timeout != null) {
            set(timeout, NameKeys.VALIDITY, valueOf(timeout));
        }
    }

    /** To the plugin, a coordinate that is empty or zero is one that is not set. */
    private void position(@Nullable OlsrdStatement latitude, @Nullable OlsrdStatement longitude)
            throws ConfigException {
        if (latitude != null
                && longitude != null
                && !valueOf(latitude).matches("[0.]*")
                && !valueOf(longitude).matches("[0.]*")) {
            set(latitude, NameKeys.POSITION, valueOf(latitude) + "," + valueOf(longitude));
        }
    }

    private void append(OlsrdStatement parameter, Setting<?> setting, String item) {
        set(parameter, setting, accepted.containsKey(setting) ? accepted.get(setting) + "," + item : item);
    }

    private void set(OlsrdStatement parameter, Setting<?> setting, String value) {
        List<Assignment> trial = new ArrayList<>();
        trial.add(new Assignment("", NodeKeys.FAMILY.key(), family == Family.IPV4 ? "ipv4" : "ipv6"));
        accepted.forEach((each, text) -> trial.add(new Assignment("", each.key(), text)));
        trial.add(new Assignment("", setting.key(), value));
        try {
            Settings.of(trial);
            accepted.put(setting, value);
        } catch (ConfigException e) {
            out.ignore(parameter, String.valueOf(e.getMessage()).replaceFirst("^: ", ""));
        }
    }
}
