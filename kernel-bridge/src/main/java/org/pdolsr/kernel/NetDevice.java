package org.pdolsr.kernel;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What sysfs says of the hardware behind an interface. */
public record NetDevice(Path directory) {
    /** Whether a radio's transmitter is switched off. */
    public enum Block {
        NONE,
        SOFT,
        HARD
    }

    public static NetDevice named(String interfaceName) {
        return new NetDevice(Path.of("/sys/class/net", interfaceName));
    }

    public Optional<String> driver() {
        try {
            return Optional.of(String.valueOf(
                    Files.readSymbolicLink(directory.resolve("device/driver")).getFileName()));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    public Optional<MacAddress> mac() {
        try {
            return Optional.of(MacAddress.parse(
                            Files.readString(directory.resolve("address")).strip()))
                    .filter(mac -> mac.bits() != 0);
        } catch (IOException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    public Block rfkill() throws IOException {
        Path phy = directory.resolve("phy80211");
        if (Files.isDirectory(phy)) {
            try (DirectoryStream<Path> switches = Files.newDirectoryStream(phy, "rfkill*")) {
                for (Path each : switches) {
                    for (Block block : List.of(Block.HARD, Block.SOFT)) {
                        if (Files.readString(each.resolve(block.name().toLowerCase(Locale.ROOT)))
                                .startsWith("1")) {
                            return block;
                        }
                    }
                }
            }
        }
        return Block.NONE;
    }
}
