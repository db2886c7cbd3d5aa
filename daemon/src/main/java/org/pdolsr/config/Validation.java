package org.pdolsr.config;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.pdolsr.config.internal.keys.InterfaceKeys;
import org.pdolsr.config.internal.keys.NameKeys;
import org.pdolsr.config.internal.keys.NodeKeys;
import org.pdolsr.config.internal.keys.TimerKeys;
import org.pdolsr.config.internal.values.NamePattern;
import org.pdolsr.core.internal.names.OwnNames;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.internal.NameMessage;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.HostAddress;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelRoute;
import org.pdolsr.kernel.RadioMode;

/** The checks that look beyond one value's form. */
record Validation(Settings settings) {
    private static final int DEFAULT_TABLE = 253;
    private static final int LOCAL_TABLE = 255;
    private static final int LAST_CCK_MHZ = 2484;
    private static final Set<Double> CCK_MBPS = Set.of(1.0, 2.0, 5.5, 11.0);

    void run() throws ConfigException {
        addresses();
        onDemand();
        names();
        for (TimerKeys timer : TimerKeys.values()) {
            validity(timer);
        }
        dialect();
        tables();
        for (String name : settings.interfacesWithSettings()) {
            if (NamePattern.hasWildcard(name) && !settings.names(name)) {
                // Other sections may supply what this one lacks.
                eachValue(new InterfaceKeys(name));
            } else {
                ofInterface(name);
            }
        }
    }

    void ofInterface(String name) throws ConfigException {
        InterfaceKeys keys = new InterfaceKeys(name);
        for (TimerKeys timer : TimerKeys.values()) {
            validity(timer, name);
        }
        radio(keys);
        eachValue(keys);
    }

    private void eachValue(InterfaceKeys keys) throws ConfigException {
        links(keys);
        addressChoice(keys);
    }

    private void radio(InterfaceKeys keys) throws ConfigException {
        Optional<RadioMode> join = settings.get(keys.join());
        if (join.isPresent() && settings.get(keys.network()).isEmpty()) {
            throw settings.error(
                    keys.join(),
                    "needs the name of the network in " + keys.network().key());
        }
        String needsJoin = "has no effect unless " + keys.join().key() + " is ibss";
        require(keys.bssid(), bssid -> bssid.isEmpty() || join.equals(Optional.of(RadioMode.IBSS)), needsJoin);
        require(keys.network(), network -> network.isEmpty() || join.isPresent(), needsJoin + " or 802.11s");
        if (join.isEmpty()) {
            require(keys.basicRatesMbps(), List::isEmpty, needsJoin + " or 802.11s");
            require(keys.multicastMbps(), Optional::isEmpty, needsJoin + " or 802.11s");
            require(keys.supplicant(), supplicant -> !supplicant, needsJoin + " or 802.11s");
        }
        if (settings.get(keys.supplicant())) {
            require(
                    keys.basicRatesMbps(),
                    List::isEmpty,
                    "has no effect where wpa_supplicant joins; set them in its file");
        }
        if (settings.get(keys.frequencyMhz()) > LAST_CCK_MHZ) {
            String cck = "802.11b's rates exist only on 2.4 GHz; the lowest here is 6";
            require(keys.basicRatesMbps(), rates -> rates.stream().noneMatch(CCK_MBPS::contains), cck);
            require(
                    keys.multicastMbps(),
                    rate -> rate.filter(CCK_MBPS::contains).isEmpty(),
                    cck);
        }
    }

    private void names() throws ConfigException {
        OwnNames own = NameKeys.ownNames(settings);
        for (Address address :
                own.hosts().stream().flatMap(host -> host.address().stream()).toList()) {
            routable(NameKeys.OTHER_HOSTS, Prefix.host(address));
        }
        for (Address address : own.nameServers().stream()
                .flatMap(server -> server.address().stream())
                .toList()) {
            routable(NameKeys.NAME_SERVERS, Prefix.host(address));
        }
        if (own.sizeBytes() > NameMessage.MAX_BYTES) {
            throw settings.error(
                    own.services().isEmpty() ? NameKeys.OTHER_HOSTS : NameKeys.SERVICES,
                    "all that is announced under 'names' takes %d bytes, and a message holds %d"
                            .formatted(own.sizeBytes(), NameMessage.MAX_BYTES));
        }
        require(NameKeys.VALIDITY, ms -> ms > own.intervalMs(), "must be longer than " + NameKeys.INTERVAL.key());
        Set<Path> files = new HashSet<>();
        for (Setting<Optional<Path>> key : NameKeys.FILES) {
            require(key, file -> file.isEmpty() || files.add(file.get()), "must differ from the other files");
        }
    }

    private void onDemand() throws ConfigException {
        Optional<Prefix> prefix = settings.get(NodeKeys.ON_DEMAND_PREFIX);
        if (prefix.isPresent()) {
            routable(NodeKeys.ON_DEMAND_PREFIX, prefix.get());
            require(
                    NodeKeys.ON_DEMAND_PREFIX,
                    any -> prefix.get().length() > 0,
                    "must be the mesh's own addresses, not all");
        }
        require(NodeKeys.ON_DEMAND_PORT, port -> port != Packet.UDP_PORT, "is OLSR's");
    }

    private void addresses() throws ConfigException {
        for (Prefix prefix : settings.get(NodeKeys.ANNOUNCE)) {
            routable(NodeKeys.ANNOUNCE, prefix);
        }
        for (Setting<Optional<Address>> key : List.of(NodeKeys.MAIN_ADDRESS, NodeKeys.MAIN_ADDRESS_IPV6)) {
            Optional<Address> mainAddress = settings.get(key);
            if (mainAddress.isPresent()) {
                routable(key, Prefix.host(mainAddress.get()));
            }
        }
        require(
                NodeKeys.MAIN_ADDRESS_IPV6,
                address -> address.stream().allMatch(each -> each.family() == Family.IPV6),
                "must be an IPv6 address");
        for (Address target : settings.get(NodeKeys.GATEWAY_PROBES)) {
            routable(NodeKeys.GATEWAY_PROBES, Prefix.host(target));
        }
        require(
                NodeKeys.EXPORT,
                rules -> rules.stream().allMatch(rule -> rule.originators() == null),
                "'from' has no use here, since a node exports only its own routes");
    }

    private void links(InterfaceKeys keys) throws ConfigException {
        if (!settings.get(NodeKeys.METRIC).hasLinkQuality()) {
            require(keys.cost(), cost -> cost == 1, "has no effect where metric is hops");
            require(keys.neighborCosts(), List::isEmpty, "has no effect where metric is hops");
            require(keys.rateMbps(), Optional::isEmpty, "has no effect where metric is hops");
            require(keys.neighborRates(), List::isEmpty, "has no effect where metric is hops");
        }
        require(
                keys.broadcast(),
                address -> address.stream().allMatch(each -> each.family() == Family.IPV4),
                "must be an IPv4 address");
    }

    private void addressChoice(InterfaceKeys keys) throws ConfigException {
        require(
                keys.label(),
                label -> label.stream().allMatch(each -> new NamePattern(each.device()).matches(keys.name())),
                "must be " + keys.name() + ", or an alias of it such as " + keys.name() + ":1");
        for (Prefix source : settings.get(keys.source())) {
            routable(keys.source(), source);
        }
        Optional<HostAddress> address = settings.get(keys.address());
        if (address.isPresent()) {
            routable(keys.address(), Prefix.host(address.get().address()));
        }
    }

    private void routable(Setting<?> setting, Prefix prefix) throws ConfigException {
        if (!settings.families().contains(prefix.network().family())) {
            throw settings.error(setting, prefix + " is not of the family " + settings.get(NodeKeys.FAMILY));
        }
        if (!prefix.isRoutable()) {
            throw settings.error(setting, prefix + " is loopback, multicast or reserved, and cannot be routed");
        }
    }

    private void validity(TimerKeys timer) throws ConfigException {
        require(
                timer.validity(),
                ms -> ms > settings.get(timer.interval()),
                "must be longer than " + timer.interval().key());
    }

    private void validity(TimerKeys timer, String name) throws ConfigException {
        long intervalMs = timer.ofInterface(settings, name).intervalMs();
        Setting<?> interval = settings.get(timer.interval(name)).isPresent() ? timer.interval(name) : timer.interval();
        require(
                timer.validity(name),
                ms -> ms.isEmpty() || ms.get() > intervalMs,
                "must be longer than " + interval.key());
    }

    private void dialect() throws ConfigException {
        if (settings.get(NodeKeys.METRIC).hasLinkQuality()) {
            require(NodeKeys.TC_REDUNDANCY, value -> value == 2, "must be 2 unless metric is hops");
            require(NodeKeys.HYSTERESIS, value -> !value, "works only where metric is hops");
        }
    }

    private void tables() throws ConfigException {
        Set<Integer> taken = new HashSet<>(Set.of(DEFAULT_TABLE, LOCAL_TABLE));
        require(NodeKeys.MAIN_TABLE, taken::add, "253 and 255 are the kernel's own tables");
        require(NodeKeys.DEFAULT_TABLE, table -> table != LOCAL_TABLE, "255 is the kernel's own table");
        taken.add(KernelRoute.MAIN_TABLE);
        taken.add(settings.get(NodeKeys.DEFAULT_TABLE));
        for (Setting<Integer> table : List.of(NodeKeys.TCP_TABLE, NodeKeys.UDP_TABLE, NodeKeys.LINK_TABLE)) {
            require(table, taken::add, "must differ from the other tables, and from the kernel's 253 to 255");
        }
    }

    private <T> void require(Setting<T> setting, Predicate<T> acceptable, String problem) throws ConfigException {
        if (!acceptable.test(settings.get(setting))) {
            throw settings.error(setting, problem);
        }
    }
}
