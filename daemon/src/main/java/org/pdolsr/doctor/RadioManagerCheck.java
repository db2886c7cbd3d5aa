package org.pdolsr.doctor;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Finds other programs that manage a radio, by what they keep under /run and /proc.
 *
 * @param root of the file system
 */
record RadioManagerCheck(Path root) {
    /**
     * {@code weJoin} says that the daemon is to set the radio up, so that another manager is a problem. Otherwise it is
     * only a warning, since that program may be what sets the radio up.
     */
    List<Finding> of(String name, int linkIndex, boolean weJoin) throws IOException {
        Finding.Grade grade = weJoin ? Finding.Grade.PROBLEM : Finding.Grade.WARNING;
        Path state = root.resolve("run/NetworkManager/devices/" + linkIndex);
        boolean managed = Files.isReadable(state) && Files.readAllLines(state).contains("managed=true");
        return List.of(
                managed
                        ? new Finding(
                                grade,
                                "NetworkManager",
                                "manages it, and its scans leave the channel",
                                "nmcli device set " + name + " managed no")
                        : Finding.ok("NetworkManager", "does not manage it"),
                hasSupplicant(name)
                        ? new Finding(
                                grade,
                                "wpa_supplicant",
                                "holds it, which makes a join fail as busy",
                                "wpa_cli -i " + name + " terminate")
                        : Finding.ok("wpa_supplicant", "does not hold it"));
    }

    /** For a radio that wpa_supplicant is meant to hold. Unless {@code started}, its service is yet to start. */
    List<Finding> ofEncrypted(String name, int linkIndex, boolean started) throws IOException {
        Finding supplicant = started && !hasSupplicant(name)
                ? Finding.problem(
                        "wpa_supplicant",
                        "does not hold it, so nothing joins the network",
                        "systemctl status pdolsr-wpa@" + name)
                : Finding.ok("wpa_supplicant", started ? "holds it, and encrypts" : "will start with the daemon");
        return List.of(of(name, linkIndex, true).get(0), supplicant);
    }

    /**
     * Whether a wpa_supplicant holds the interface. If it was given the interface over D-Bus, its command line does not
     * name it, and only its control socket does.
     */
    private boolean hasSupplicant(String name) throws IOException {
        try (DirectoryStream<Path> processes = Files.newDirectoryStream(root.resolve("proc"), "[0-9]*")) {
            for (Path process : processes) {
                List<String> command = commandOf(process);
                if (command.get(0).endsWith("wpa_supplicant")
                        && (command.contains(name)
                                || command.contains("-i" + name)
                                || Files.exists(root.resolve("run/wpa_supplicant/" + name)))) {
                    return true;
                }
            }
        }
        return false;
    }

    private static List<String> commandOf(Path process) {
        try {
            return List.of(Files.readString(process.resolve("cmdline"), StandardCharsets.ISO_8859_1)
                    .split("\0", -1));
        } catch (IOException ended) {
            return List.of("");
        }
    }
}
