package org.pdolsr.core.model;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.metric.LinkMetric;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.ip.Address;

/** This node's configuration, interfaces and addresses: what every part of the core needs to know about itself. */
public final class LocalNode {
    private final Map<String, LocalInterface> interfaces = new TreeMap<>();
    private RouterConfig config;
    private Set<String> movingInterfaces = Set.of();
    private double hopSlowness = 1;
    private Address mainAddress;
    private List<Address> aliases = List.of();
    private Set<Address> aliasSet = Set.of();
    private int leastPacketBytes = Integer.MAX_VALUE;

    /** The interface whose address became the main address. Null if that is configured or still unknown. */
    private @Nullable String mainInterface;

    public LocalNode(RouterConfig config) {
        this.config = config;
        mainAddress = Objects.requireNonNullElse(config.mainAddress(), Address.any(config.family()));
    }

    public RouterConfig config() {
        return config;
    }

    public void reconfigure(RouterConfig next) {
        config = next;
    }

    public Dialect dialect() {
        return config.dialect();
    }

    public LinkMetric metric() {
        return LinkMetric.of(config.dialect());
    }

    /**
     * A margin of the settings as a cost. Those count in perfect hops, which cost more than 1 where all links are slow.
     */
    public int inHops(int margin) {
        return (int) Math.round(margin * hopSlowness);
    }

    /** Notes how much slower than the reference rate this node's typical link is. */
    public void setHopSlowness(double slowness) {
        hopSlowness = slowness;
    }

    /** All zeros until an interface has come up. */
    public Address mainAddress() {
        return mainAddress;
    }

    public Collection<LocalInterface> interfaces() {
        return Collections.unmodifiableCollection(interfaces.values());
    }

    public @Nullable LocalInterface find(String interfaceName) {
        return interfaces.get(interfaceName);
    }

    public boolean isEthernet(String interfaceName) {
        LocalInterface local = interfaces.get(interfaceName);
        return local != null && local.ethernet();
    }

    /**
     * Adds or updates an interface. The main address names this node throughout the mesh, so it outlasts its
     * interface going down, and changes only when that interface is renumbered or no other is up.
     */
    public void put(LocalInterface local) {
        boolean alone = interfaces.isEmpty() && !local.address().equals(mainAddress);
        if (config.mainAddress() == null && (alone || local.name().equals(mainInterface))) {
            mainAddress = local.address();
            mainInterface = local.name();
        }
        interfaces.put(local.name(), local);
        sumUpInterfaces();
    }

    public void remove(String interfaceName) {
        interfaces.remove(interfaceName);
        sumUpInterfaces();
    }

    public boolean owns(Address address) {
        return address.equals(mainAddress) || aliasSet.contains(address);
    }

    /** Whether another node could have this address. */
    public boolean isPeerAddress(Address address) {
        return !owns(address) && address.isRoutable();
    }

    /** The addresses for our MID. */
    public List<Address> aliases() {
        return aliases;
    }

    /** The size of the longest packet that fits every interface. */
    public int leastPacketBytes() {
        return leastPacketBytes;
    }

    private void sumUpInterfaces() {
        leastPacketBytes = interfaces.values().stream()
                .mapToInt(LocalInterface::maxPacketBytes)
                .reduce(Integer.MAX_VALUE, Math::min);
        aliases = interfaces.values().stream()
                .map(LocalInterface::address)
                .filter(address -> !address.equals(mainAddress))
                .distinct()
                .toList();
        aliasSet = Set.copyOf(aliases);
    }

    /** Whether the neighbours on any interface are being replaced, as happens among moving nodes. */
    public boolean isMoving() {
        return !movingInterfaces.isEmpty();
    }

    public boolean isMoving(String interfaceName) {
        return movingInterfaces.contains(interfaceName);
    }

    public void setMoving(Set<String> interfaceNames) {
        movingInterfaces = interfaceNames;
    }
}
