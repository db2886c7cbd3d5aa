package org.pdolsr.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.cli.SetupFiles.Readers;
import org.pdolsr.config.Assignment;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.FirstSettings;
import org.pdolsr.config.RadioNetwork;
import org.pdolsr.config.Settings;
import org.pdolsr.config.internal.keys.NameKeys;
import org.pdolsr.config.internal.values.SetupChoices;
import org.pdolsr.core.wire.internal.NameEntry;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.kernel.NetDevice;
import org.pdolsr.kernel.Nl80211;
import org.pdolsr.kernel.RadioMode;
import org.pdolsr.kernel.RouteNetlink;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "setup", description = "Write the settings for a node that joins a mesh by radio.")
final class SetupCommand implements Callable<Integer> {
    private static final Path NETWORK_MANAGER = Path.of("/etc/NetworkManager/conf.d");
    private static final Path DROP_IN = Path.of("/etc/systemd/system/pdolsr.service.d/setup.conf");
    private static final Path RUN_DIRECTORY = Path.of("/run/pdolsr");

    /** What the interface turns out to be. */
    private enum Device {
        ABSENT,
        NOT_A_RADIO,
        OPEN_ONLY,
        ENCRYPTING
    }

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(paramLabel = "IFACE", arity = "0..1", description = "The radio. Default: ${DEFAULT-VALUE}.")
    private String interfaceName = "wlan0";

    @Option(names = "--network", paramLabel = "NAME", required = true, description = "The mesh's name.")
    private String network = "";

    @Option(names = "--channel", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int channel = 1;

    @Option(names = "--mode", paramLabel = "MODE", description = "ibss, the default, or 802.11s.")
    private String mode = "ibss";

    @Option(
            names = "--address",
            paramLabel = "ADDRESS[/LENGTH]",
            description = "Default: 10 and the last three bytes of the MAC address.")
    private @Nullable String address;

    @Option(names = "--gateway", description = "Offer the mesh this node's way to the Internet.")
    private boolean gateway;

    @Option(names = "--name", paramLabel = "NAME", description = "The name to announce. Default: the host's own.")
    private @Nullable String name;

    @Option(
            names = "--ask-passphrase",
            description = "Ask for a passphrase, to encrypt the network and sign its routing.")
    private boolean askPassphrase;

    @Option(names = "--passphrase-file", paramLabel = "FILE", description = "Read the passphrase from this file.")
    private @Nullable Path passphraseFile;

    @Option(
            names = "--unencrypted",
            description = "Use the passphrase for routing alone, to mesh with radios that cannot encrypt.")
    private boolean unencrypted;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Write this file and any secrets beside it, and touch no other. Default: "
                    + SettingsOptions.DEFAULT_FILE + ".")
    private @Nullable Path file;

    @Override
    public Integer call() throws ConfigException, IOException {
        if (mode.isEmpty() || network.isEmpty() || !network.equals(network.strip())) {
            throw new ConfigException("--network and --mode must not be empty, nor start or end with a space");
        }
        String host = address == null ? addressFromMac() : address.contains("/") ? address : address + "/32";
        FirstSettings first = new FirstSettings(interfaceName, mode, network, channel, host, gateway);
        RadioNetwork radio = first.radioNetwork();
        Optional<String> hostName = hostName();
        Device device = device(radio.mode());
        Optional<Passphrase> passphrase = passphrase();
        boolean encrypts =
                passphrase.isPresent() && !unencrypted && (device == Device.ENCRYPTING || device == Device.ABSENT);

        PrintWriter out = spec.commandLine().getOut();
        SetupFiles files = new SetupFiles(out);
        Path target = Objects.requireNonNullElse(file, Path.of(SettingsOptions.DEFAULT_FILE));
        String stem = target.toAbsolutePath().toString().replaceFirst("\\.toml$", "");
        Path keyFile = Path.of(stem + ".key");
        // The secrets come first, so that settings never name a file that is missing.
        if (passphrase.isPresent()) {
            String key = "# Derived by \"pdolsr setup\" from the passphrase.\n"
                    + passphrase.get().routingKey(network) + "\n";
            files.replace(keyFile, key, file == null ? Readers.SERVICE : Readers.OWNER, true);
        }
        Path supplicantFile = Path.of(stem + "." + interfaceName + ".wpa");
        if (encrypts) {
            files.replace(supplicantFile, SupplicantConfig.of(radio, passphrase.orElseThrow()), Readers.OWNER, true);
        }
        SetupChoices choices = new SetupChoices(
                hostName,
                file == null ? Optional.of(RUN_DIRECTORY) : Optional.empty(),
                passphrase.map(any -> keyFile),
                encrypts);
        files.replace(target, first.toToml(choices), Readers.ALL, true);
        if (file == null) {
            prepareSystem(files, choices);
        }

        out.println(
                "This node's address is " + host + ". Once pdolsr runs, " + interfaceName + " serves only the mesh.");
        hostName.ifPresent(each -> out.println("Its name is " + each + ".olsr, which no other node may have."));
        out.println(protection(device, passphrase.isPresent(), radio.mode()));
        if (file == null) {
            remindOf(encrypts, "wpa_supplicant", "wpasupplicant");
            remindOf(gateway, "dnsmasq", "dnsmasq-base");
            out.println("Next: sudo systemctl enable pdolsr && sudo reboot");
        } else {
            if (gateway) {
                out.println("The node announces itself as a name server, so have one answer on its address.");
            }
            out.println("Next: "
                    + (encrypts ? "sudo wpa_supplicant -B -i " + interfaceName + " -c " + supplicantFile + " && " : "")
                    + "sudo pdolsr run --config " + file);
        }
        return 0;
    }

    private Optional<Passphrase> passphrase() throws ConfigException {
        if (askPassphrase && passphraseFile != null) {
            throw new ConfigException("give either --ask-passphrase or --passphrase-file");
        }
        if (passphraseFile != null) {
            return Optional.of(Passphrase.read(passphraseFile));
        }
        return askPassphrase ? Optional.of(Passphrase.ask()) : Optional.empty();
    }

    /** Empty if the host's own name is not one that a mesh can carry. */
    private Optional<String> hostName() throws ConfigException, IOException {
        if (name != null) {
            return Settings.of(List.of(new Assignment("--name", NameKeys.HOST.key(), name)))
                    .get(NameKeys.HOST);
        }
        String own = Files.readAllLines(Path.of("/proc/sys/kernel/hostname"), StandardCharsets.ISO_8859_1)
                .get(0);
        return Optional.of(own.replaceFirst("\\..*", "")).filter(NameEntry::isHostName);
    }

    private Device device(RadioMode wanted) throws ConfigException, IOException {
        try (RouteNetlink netlink = new RouteNetlink();
                Nl80211 nl80211 = Nl80211.open().orElse(null)) {
            KernelLink link = netlink.links().stream()
                    .filter(each -> each.name().equals(interfaceName))
                    .findFirst()
                    .orElse(null);
            if (link == null) {
                return Device.ABSENT;
            }
            if (nl80211 == null || nl80211.radio(link.index()).isEmpty()) {
                return Device.NOT_A_RADIO;
            }
            if (!nl80211.supportedModes(link.index()).contains(wanted)) {
                throw new ConfigException(
                        "--mode: the driver of %s has no %s mode; 'pdolsr doctor %1$s' lists its modes"
                                .formatted(interfaceName, wanted));
            }
            return nl80211.canEncrypt(link.index(), wanted) ? Device.ENCRYPTING : Device.OPEN_ONLY;
        }
    }

    private String protection(Device device, boolean keyed, RadioMode radioMode) {
        if (!keyed) {
            return "Traffic is not encrypted, and anyone in range can join. --ask-passphrase changes that.";
        }
        String signedOnly = "Routing is signed with the passphrase, but traffic is not encrypted";
        String encrypted = "Traffic is encrypted by " + (radioMode == RadioMode.MESH ? "SAE" : "RSN")
                + ", and routing is signed. Only nodes that encrypt too can join.";
        return unencrypted
                ? signedOnly + "."
                : switch (device) {
                    case ENCRYPTING -> encrypted;
                    case ABSENT ->
                        encrypted + " " + interfaceName + " is absent, so 'pdolsr doctor' must show later that it can.";
                    case NOT_A_RADIO -> signedOnly + ": " + interfaceName + " is not a radio.";
                    case OPEN_ONLY ->
                        signedOnly + ": the driver of " + interfaceName
                                + " cannot do that. Give --unencrypted on the nodes that could.";
                };
    }

    /** Has the service start its helpers and read its key, and NetworkManager leave the radio alone. */
    private void prepareSystem(SetupFiles files, SetupChoices choices) throws IOException {
        String wants = (choices.supplicant() ? "Wants=pdolsr-wpa@" + interfaceName + ".service\n" : "")
                + (gateway ? "Wants=pdolsr-dns@" + interfaceName + ".service\n" : "");
        files.replace(
                DROP_IN,
                "# Written by \"pdolsr setup\".\n[Unit]\nWants=pdolsr-names.path\n"
                        + wants
                        + choices.keyFile()
                                .map(any -> "[Service]\nSupplementaryGroups=" + SetupFiles.KEY_GROUP + "\n")
                                .orElse(""),
                Readers.ALL,
                false);
        if (Files.isDirectory(NETWORK_MANAGER)) {
            files.replace(NETWORK_MANAGER.resolve("90-pdolsr.conf"), """
                    # Written by "pdolsr setup". Delete it to give the radio back to NetworkManager.
                    [device-pdolsr]
                    match-device=interface-name:%s,interface-name:mesh*,interface-name:pdmon*
                    managed=0
                    """.formatted(interfaceName), Readers.ALL, false);
        }
    }

    private void remindOf(boolean needed, String program, String debianPackage) {
        if (needed
                && Stream.of("/usr/sbin", "/sbin", "/usr/bin").noneMatch(bin -> Files.exists(Path.of(bin, program)))) {
            spec.commandLine().getOut().println(program + " is missing. First: sudo apt install " + debianPackage);
        }
    }

    private String addressFromMac() throws ConfigException {
        return FirstSettings.addressFrom(NetDevice.named(interfaceName)
                .mac()
                .orElseThrow(() -> new ConfigException(
                        "no interface '" + interfaceName + "' has a MAC address to derive an address from;"
                                + " name one that 'ip link' lists, or give --address")));
    }
}
