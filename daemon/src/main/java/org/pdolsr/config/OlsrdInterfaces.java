package org.pdolsr.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** Reads the {@code Interface} and {@code InterfaceDefaults} blocks of olsrd.conf. */
final class OlsrdInterfaces {
    private final List<OlsrdStatement> defaults = new ArrayList<>();
    private final Map<String, List<OlsrdStatement>> blocks = new LinkedHashMap<>();
    private final OlsrdImport out;
    private final Family family;
    private final boolean hops;

    OlsrdInterfaces(OlsrdImport out, Family family, boolean hops) {
        this.out = out;
        this.family = family;
        this.hops = hops;
    }

    void add(OlsrdStatement statement) throws ConfigException {
        if (statement.name().equals("interfacedefaults")) {
            defaults.addAll(statement.block());
            return;
        }
        if (statement.values().isEmpty()) {
            throw statement.error("names no interface; put its name in quotes");
        }
        for (OlsrdStatement.Word word : statement.values()) {
            String name = word.text().replaceFirst(":.*", "");
            if (!name.equals(word.text())) {
                out.warn(statement, "is an alias, so " + name + " is used, with its first address");
            }
            try {
                blocks.computeIfAbsent(Keys.interfaceName(name), unused -> new ArrayList<>())
                        .addAll(statement.block());
            } catch (IllegalArgumentException e) {
                throw statement.error(String.valueOf(e.getMessage()));
            }
        }
        out.set(statement, Keys.INTERFACES, blocks.keySet());
    }

    void translate() throws ConfigException {
        Map<String, List<OlsrdStatement>> interfaces = new LinkedHashMap<>();
        blocks.forEach((name, own) -> interfaces.put(
                name, Stream.concat(defaults.stream(), own.stream()).toList()));
        for (Map.Entry<String, List<OlsrdStatement>> each : interfaces.entrySet()) {
            Map<Address, NeighborCost> costs = new TreeMap<>();
            for (OlsrdStatement statement : each.getValue()) {
                if (!OlsrdTimers.isOne(statement)) {
                    setting(statement, new InterfaceKeys(each.getKey()), costs);
                }
            }
        }
        if (interfaces.isEmpty()) {
            defaults.stream()
                    .filter(statement -> !OlsrdTimers.isOne(statement))
                    .forEach(statement -> out.ignore(statement, "the file names no interface"));
        }
        new OlsrdTimers(out).translate(interfaces, defaults, hops);
    }

    private void setting(OlsrdStatement statement, InterfaceKeys keys, Map<Address, NeighborCost> costs)
            throws ConfigException {
        switch (statement.name()) {
            case "mode" -> out.set(statement, keys.mode(), statement.value());
            case "ip4broadcast", "ipv4broadcast", "ipv4multicast" -> {
                Address address = statement.address(statement.value());
                if (family == Family.IPV6) {
                    out.ignore(statement, "it is not of this IpVersion");
                } else {
                    out.set(statement, keys.broadcast(), address.equals(Address.any(family)) ? "" : address);
                }
            }
            case "linkqualitymult" -> multiplier(statement, keys, costs);
            default -> out.unsupported(statement);
        }
    }

    private void multiplier(OlsrdStatement statement, InterfaceKeys keys, Map<Address, NeighborCost> costs)
            throws ConfigException {
        String whom = statement.values(2).get(0);
        double multiplier = statement.number(statement.values(2).get(1));
        if (hops || multiplier > 1) {
            out.ignore(statement, hops ? "LinkQualityLevel is 0" : "a link cannot be better than perfect");
            return;
        }
        double cost = Math.min(InterfaceKeys.HIGHEST_COST, Math.round(1000 / Math.max(1e-6, multiplier)) / 1000.0);
        if (whom.equalsIgnoreCase("default")) {
            out.set(statement, keys.cost(), cost);
        } else {
            Address neighbor = statement.address(whom);
            costs.put(neighbor, new NeighborCost(neighbor, cost));
            out.set(statement, keys.neighborCosts(), costs.values());
        }
    }
}
