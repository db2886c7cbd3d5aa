package org.pdolsr.config;

import java.util.List;
import org.pdolsr.config.internal.keys.InterfaceKeys;
import org.pdolsr.config.internal.keys.NodeKeys;
import org.pdolsr.config.internal.values.SetupChoices;
import org.pdolsr.config.internal.values.ValueType;
import org.pdolsr.kernel.MacAddress;

/**
 * The settings that {@code pdolsr setup} writes.
 *
 * @param gateway whether the node offers the mesh its way to the Internet
 * @deprecated Not API. It is public only for {@code pdolsr setup}.
 */
@Deprecated
public record FirstSettings(
        String interfaceName, String mode, String network, int channel, String address, boolean gateway) {
    /**
     * An address in 10/8 whose other three bytes are the last three of the MAC address. It is a /32, because a
     * connected subnet that held all such addresses would also hide the parts of 10/8 that lie behind a gateway.
     */
    public static String addressFrom(MacAddress mac) {
        return "10." + (mac.bits() >> 16 & 0xFF) + "." + (mac.bits() >> 8 & 0xFF) + "." + (mac.bits() & 0xFF) + "/32";
    }

    /** IEEE 802.11-2020 §15.4.4.3 and §17.3.8.4.2, for channels 20 MHz wide. */
    private int frequencyMhz() throws ConfigException {
        if (channel >= 1 && channel <= 13) {
            return 2407 + 5 * channel;
        }
        boolean lower = ((channel >= 36 && channel <= 64) || (channel >= 100 && channel <= 144)) && channel % 4 == 0;
        if (lower || (channel >= 149 && channel <= 177 && channel % 4 == 1)) {
            return 5000 + 5 * channel;
        }
        throw new ConfigException(
                "--channel: " + channel + " is not a channel; take 1 to 13, or on 5 GHz one such as 36");
    }

    /** The network to join. The values first pass the checks that a daemon would make. */
    public RadioNetwork radioNetwork() throws ConfigException {
        InterfaceKeys keys = new InterfaceKeys(interfaceName);
        Settings settings = Settings.of(List.of(
                new Assignment("IFACE", NodeKeys.INTERFACES.key(), interfaceName),
                new Assignment("--channel", keys.frequencyMhz().key(), String.valueOf(frequencyMhz())),
                new Assignment("--mode", keys.join().key(), mode),
                new Assignment("--network", keys.network().key(), network),
                new Assignment("--address", keys.address().key(), address)));
        return settings.radioNetwork(interfaceName).orElseThrow();
    }

    /** The text of a settings file without names or keys. */
    public String toToml() throws ConfigException {
        return toToml(SetupChoices.NONE);
    }

    public String toToml(SetupChoices choices) throws ConfigException {
        RadioNetwork radio = radioNetwork();
        return """
                # Written by "pdolsr setup". "man pdolsr.toml" lists all settings.
                interfaces = [%s]

                # The networks that this node is a gateway to, while it has a route to them.
                # "0.0.0.0/0" is the Internet.
                announce-routes = [%s]

                [interface.%1$s]
                # These three must be the same on every node.
                join = "%s"
                network = %s
                frequency-mhz = %s
                # This must differ.
                address = "%s"
                # At the default of 1 Mbit/s, broadcasts cross links that are too weak for traffic.
                multicast-mbps = 6
                """.formatted(
                                ValueType.quoted(interfaceName),
                                gateway ? "\"0.0.0.0/0\"" : "",
                                radio.mode(),
                                ValueType.quoted(network),
                                radio.frequencyMhz(),
                                address)
                + (choices.supplicant() ? "# It joins the network, and encrypts it.\nsupplicant = true\n" : "")
                + choices.keyFile()
                        .map(file -> "\n[auth]\n" + line("key-file", file))
                        .orElse("")
                + names(choices);
    }

    private String names(SetupChoices choices) {
        if (choices.equals(SetupChoices.NONE)) {
            return "";
        }
        return "\n[names]\n"
                + choices.hostName().map(name -> line("host", name)).orElse("")
                + (gateway ? "name-servers = [\"self\"]\n" : "")
                + choices.runDirectory()
                        .map(directory -> "# pdolsr-names.service copies these into /etc/hosts and /etc/resolv.conf.\n"
                                + line("hosts-file", directory.resolve("hosts"))
                                + line("resolv-file", directory.resolve("resolv.conf")))
                        .orElse("");
    }

    private static String line(String key, Object value) {
        return key + " = " + ValueType.quoted(value.toString()) + "\n";
    }
}
