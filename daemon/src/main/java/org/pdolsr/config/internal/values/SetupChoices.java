package org.pdolsr.config.internal.values;

import java.nio.file.Path;
import java.util.Optional;

/**
 * What {@code pdolsr setup} has decided beyond the network to join.
 *
 * @param runDirectory where the daemon is to write the mesh's names
 * @param supplicant whether wpa_supplicant encrypts the network
 */
public record SetupChoices(
        Optional<String> hostName, Optional<Path> runDirectory, Optional<Path> keyFile, boolean supplicant) {
    public static final SetupChoices NONE =
            new SetupChoices(Optional.empty(), Optional.empty(), Optional.empty(), false);
}
