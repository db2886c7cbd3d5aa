package org.pdolsr.config.internal.olsrd;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Endpoint;
import org.pdolsr.config.Plugin;
import org.pdolsr.config.internal.keys.NodeKeys;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;

/** Reads the {@code LoadPlugin} blocks of olsrd.conf. */
record OlsrdPlugins(OlsrdImport out, Family family) {
    void load(OlsrdStatement load) throws ConfigException {
        if (load.values().size() != 1) {
            throw load.error("takes the name of one file, in quotes");
        }
        String name = load.values()
                .get(0)
                .text()
                .replaceAll("^.*/|\\.(so|dll).*$", "")
                .replaceFirst("^olsrd_", "");
        List<OlsrdStatement> parameters = new ArrayList<>();
        for (OlsrdStatement statement : load.block()) {
            if (statement.name().equals("plparam")) {
                parameters.add(statement);
            } else {
                out.unsupported(statement);
            }
        }
        switch (name) {
            case "jsoninfo", "txtinfo", "netjson" ->
                status(load, Plugin.valueOf(name.toUpperCase(Locale.ROOT)), parameters);
            case "dyn_gw", "dyn_gw_plain" -> gateway(load, parameters);
            case "nameservice" -> new OlsrdNames(out, family).load(load, parameters);
            case "arprefresh" -> out.ignore(load, "mobility.probes does the same");
            case "watchdog" -> out.ignore(load, "the systemd service has a watchdog of its own");
            case "httpinfo", "dot_draw", "pgraph" ->
                out.ignore(load, "see the map on http.listen, and 'pdolsr show topology --dot'");
            case "filtergw" -> out.ignore(load, "every gateway is accepted; filter.import takes its place");
            case "secure" ->
                out.ignore(
                        load, "packets are not signed as it signs them, so nodes that load it will not hear this one");
            default -> out.ignore(load, "pdolsr has no such plugin, though it relays the messages of other nodes'");
        }
    }

    static String keyOf(OlsrdStatement parameter) throws ConfigException {
        return parameter.values(2).get(0).toLowerCase(Locale.ROOT);
    }

    /** Drops repeated parameters. olsrd's status plugins keep only the first value of each, even of {@code accept}. */
    private Collection<OlsrdStatement> firstOfEach(List<OlsrdStatement> parameters) throws ConfigException {
        Map<String, OlsrdStatement> firsts = new LinkedHashMap<>();
        for (OlsrdStatement parameter : parameters) {
            OlsrdStatement first = firsts.putIfAbsent(keyOf(parameter), parameter);
            if (first != null) {
                out.ignore(parameter, "olsrd goes by the one at " + first.origin());
            }
        }
        return firsts.values();
    }

    private static int defaultPort(Plugin plugin) {
        return switch (plugin) {
            case JSONINFO -> 9090;
            case TXTINFO -> 2006;
            case NETJSON -> 2005;
        };
    }

    private void status(OlsrdStatement load, Plugin plugin, List<OlsrdStatement> parameters) throws ConfigException {
        Address loopback = Address.parse(family == Family.IPV4 ? "127.0.0.1" : "::1");
        List<Prefix> accepted = new ArrayList<>();
        boolean localhost = false;
        Address listen = null;
        int port = defaultPort(plugin);
        for (OlsrdStatement parameter : firstOfEach(parameters)) {
            String value = parameter.values(2).get(1);
            switch (keyOf(parameter)) {
                case "port" -> port = (int) parameter.number(value);
                case "listen" -> listen = parameter.address(value);
                case "accept" -> {
                    Address client = parameter.address(value);
                    boolean anyone = client.equals(Address.any(client.family()));
                    accepted.add(anyone ? new Prefix(client, 0) : Prefix.host(client));
                }
                case "allowlocalhost" -> localhost = parameter.isYes(value);
                case "httpheaders" -> out.set(parameter, plugin.httpHeaders(), parameter.isYes(value));
                default -> out.ignore(parameter, "pdolsr's " + plugin + " has no such parameter");
            }
        }
        if (localhost || accepted.isEmpty()) {
            accepted.add(Prefix.host(loopback));
        }
        if (listen == null) {
            listen = accepted.stream().allMatch(Prefix.host(loopback)::equals) ? loopback : Address.any(family);
        }
        out.set(load, plugin.listen(), port == 0 ? "" : new Endpoint(listen, port));
        out.set(load, plugin.accept(), accepted);
    }

    private void gateway(OlsrdStatement load, List<OlsrdStatement> parameters) throws ConfigException {
        List<Prefix> routes = new ArrayList<>();
        List<Address> probes = new ArrayList<>();
        for (OlsrdStatement parameter : parameters) {
            String[] words = parameter.values(2).get(1).split("[\\s/]+", 2);
            switch (keyOf(parameter)) {
                case "hna" -> routes.add(OlsrdConf.prefix(parameter, words[0], words.length > 1 ? words[1] : ""));
                case "ping" -> probes.add(parameter.address(words[0]));
                default -> out.ignore(parameter, "routes are followed at once, and the uplink is probed every 2 s");
            }
        }
        if (!probes.isEmpty() && routes.stream().anyMatch(route -> route.length() > 0)) {
            out.warn(load, "has its pings govern only the default route; other networks follow the kernel's routes");
        }
        out.set(load, NodeKeys.ANNOUNCE_ROUTES, routes.isEmpty() ? List.of(Prefix.everything(family)) : routes);
        out.set(load, NodeKeys.GATEWAY_PROBES, probes);
    }
}
