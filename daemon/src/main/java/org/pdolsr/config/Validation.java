package org.pdolsr.config;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.HostAddress;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelRoute;
import org.pdolsr.kernel.RadioMode;

/** The checks that look beyond one value's form. */
record Validation(Settings settings) {
    private static final int DEFAULT_TABLE = 253;
    private static final int LOCAL_TABLE = 255;

    void run() throws ConfigException {
        unavailableFeatures();
        addresses();
        validity(Keys.HELLO_VALIDITY, Keys.HELLO_INTERVAL);
        validity(Keys.TC_VALIDITY, Keys.TC_INTERVAL);
        dialect();
        tables();
        for (String name : settings.interfaceSections()) {
            radio(new InterfaceKeys(name));
        }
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
        require(keys.address(), address -> address.isEmpty() || join.isPresent(), needsJoin + " or 802.11s");
        Optional<HostAddress> address = settings.get(keys.address());
        if (address.isPresent()) {
            routable(keys.address(), Prefix.host(address.get().address()));
        }
    }

    /**
     * These keys are reserved. Running without what they ask for, such as authentication, would be worse than not.
     */
    private void unavailableFeatures() throws ConfigException {
        require(Keys.FAMILY, "ipv4"::equals, "this version routes only ipv4");

        require(Keys.ON_DEMAND_PREFIX, Optional::isEmpty, "this version has no on-demand routing; leave it unset");
        require(Keys.AUTH_KEY_FILE, Optional::isEmpty, "this version has no authentication; leave it unset");
    }

    private void addresses() throws ConfigException {
        for (Prefix prefix : settings.get(Keys.ANNOUNCE)) {
            routable(Keys.ANNOUNCE, prefix);
        }
        Optional<Address> mainAddress = settings.get(Keys.MAIN_ADDRESS);
        if (mainAddress.isPresent()) {
            routable(Keys.MAIN_ADDRESS, Prefix.host(mainAddress.get()));
        }
    }

    private void routable(Setting<?> setting, Prefix prefix) throws ConfigException {
        if (prefix.network().family() != settings.family()) {
            throw settings.error(setting, prefix + " is not of the family " + settings.get(Keys.FAMILY));
        }
        if (!prefix.isRoutable()) {
            throw settings.error(setting, prefix + " is loopback, multicast or reserved, and cannot be routed");
        }
    }

    private void validity(Setting<Long> validity, Setting<Long> interval) throws ConfigException {
        require(validity, ms -> ms > settings.get(interval), "must be longer than " + interval.key());
    }

    private void dialect() throws ConfigException {
        if (settings.get(Keys.METRIC).hasLinkQuality()) {
            require(Keys.TC_REDUNDANCY, value -> value == 2, "must be 2 unless metric is hops");
            require(Keys.HYSTERESIS, value -> !value, "works only where metric is hops");
        }
    }

    private void tables() throws ConfigException {
        Set<Integer> taken = new HashSet<>(Set.of(DEFAULT_TABLE, LOCAL_TABLE));
        require(Keys.MAIN_TABLE, taken::add, "253 and 255 are the kernel's own tables");
        taken.add(KernelRoute.MAIN_TABLE);
        for (Setting<Integer> table : List.of(Keys.TCP_TABLE, Keys.UDP_TABLE)) {
            require(table, taken::add, "must differ from the other tables, and from the kernel's 253 to 255");
        }
    }

    private <T> void require(Setting<T> setting, Predicate<T> acceptable, String problem) throws ConfigException {
        if (!acceptable.test(settings.get(setting))) {
            throw settings.error(setting, problem);
        }
    }
}
