package org.pdolsr.config.internal.keys;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.pdolsr.config.Setting;
import org.pdolsr.config.Settings;
import org.pdolsr.config.internal.values.InterfaceName;
import org.pdolsr.config.internal.values.NeighborCost;
import org.pdolsr.config.internal.values.NeighborRate;
import org.pdolsr.config.internal.values.ValueType;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.HostAddress;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.RadioMode;

/** The settings under {@code interface.NAME}. */
public record InterfaceKeys(String name) {
    private static final int MAX_SSID_BYTES = 32;

    /** The rates of 802.11a, b and g. */
    private static final List<String> LEGACY_MBPS =
            List.of("1", "2", "5.5", "6", "9", "11", "12", "18", "24", "36", "48", "54");

    private static final ValueType<Double> LEGACY_RATE = new ValueType<>(
            text -> Double.valueOf(ValueType.choice(LEGACY_MBPS).parser().apply(text.replaceFirst("\\.0$", ""))),
            ValueType::plain);

    public static final List<String> MODES = List.of("mesh", "ether", "silent");

    public List<Setting<?>> all() {
        List<Setting<?>> all = new ArrayList<>(List.of(
                mode(),
                cost(),
                neighborCosts(),
                rateMbps(),
                neighborRates(),
                label(),
                source(),
                broadcast(),
                bitrateMbps(),
                monitor(),
                join(),
                network(),
                frequencyMhz(),
                ht(),
                bssid(),
                basicRatesMbps(),
                multicastMbps(),
                supplicant(),
                address()));
        for (TimerKeys timer : TimerKeys.values()) {
            all.addAll(List.of(timer.interval(name), timer.validity(name)));
        }
        return all;
    }

    <T> Setting<T> define(String key, ValueType<T> type, Function<Settings, T> byDefault) {
        return new Setting<>("interface." + name + "." + key, type, byDefault);
    }

    public Setting<String> mode() {
        return define("mode", ValueType.choice(MODES), any -> "mesh");
    }

    public Setting<Double> cost() {
        return define("cost", NeighborCost.FACTOR, any -> 1.0);
    }

    public Setting<List<NeighborCost>> neighborCosts() {
        return define("neighbor-costs", ValueType.text(NeighborCost::parse).list(), any -> List.of());
    }

    public Setting<Optional<Double>> rateMbps() {
        return define("rate-mbps", NeighborRate.MBPS.optional(), any -> Optional.empty());
    }

    public Setting<List<NeighborRate>> neighborRates() {
        return define("neighbor-rates-mbps", ValueType.text(NeighborRate::parse).list(), any -> List.of());
    }

    public Setting<Optional<InterfaceName>> label() {
        return define("label", ValueType.text(InterfaceName::new).optional(), any -> Optional.empty());
    }

    public Setting<List<Prefix>> source() {
        return define("source", ValueType.text(Prefix::parse).list(), any -> List.of());
    }

    public Setting<Optional<Address>> broadcast() {
        return define("broadcast", ValueType.text(Address::parse).optional(), any -> Optional.empty());
    }

    public Setting<Double> bitrateMbps() {
        return define(
                "bitrate-mbps",
                NodeKeys.BITRATE,
                settings -> settings.isEthernet(name) ? 1000.0 : settings.get(NodeKeys.BITRATE_MBPS));
    }

    public Setting<Boolean> monitor() {
        return define("monitor", ValueType.BOOLEAN, any -> false);
    }

    public Setting<Optional<RadioMode>> join() {
        return define(
                "join",
                ValueType.choice(List.of(RadioMode.IBSS, RadioMode.MESH)).optional(),
                any -> Optional.empty());
    }

    public Setting<Optional<String>> network() {
        return define("network", ValueType.text(InterfaceKeys::networkName).optional(), any -> Optional.empty());
    }

    public Setting<Integer> frequencyMhz() {
        return define("frequency-mhz", ValueType.integer(2412, 7115), any -> 2412);
    }

    /**
     * Whether to use 802.11n (HT). It is off by default, because with HT mac80211 drops the unicasts of a station that
     * has rejoined the network.
     */
    public Setting<Boolean> ht() {
        return define("ht", ValueType.BOOLEAN, any -> false);
    }

    public Setting<Optional<MacAddress>> bssid() {
        return define("bssid", ValueType.text(InterfaceKeys::bssid).optional(), any -> Optional.empty());
    }

    public Setting<List<Double>> basicRatesMbps() {
        return define("basic-rates-mbps", LEGACY_RATE.list(), any -> List.of());
    }

    public Setting<Optional<Double>> multicastMbps() {
        return define("multicast-mbps", LEGACY_RATE.optional(), any -> Optional.empty());
    }

    public Setting<Boolean> supplicant() {
        return define("supplicant", ValueType.BOOLEAN, any -> false);
    }

    public Setting<Optional<HostAddress>> address() {
        return define("address", ValueType.text(HostAddress::parse).optional(), any -> Optional.empty());
    }

    private static String networkName(String text) {
        if (text.getBytes(StandardCharsets.UTF_8).length > MAX_SSID_BYTES
                || text.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException("a network's name has at most 32 bytes, and no control characters");
        }
        return text;
    }

    private static MacAddress bssid(String text) {
        MacAddress address = MacAddress.parse(text);
        if (address.isGroup() || address.bits() == 0) {
            throw new IllegalArgumentException("'" + text + "' is zero or a group address; start it with 02");
        }
        return address;
    }
}
