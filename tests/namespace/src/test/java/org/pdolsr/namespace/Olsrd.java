package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.pdolsr.config.Plugin;
import org.pdolsr.ip.Family;
import org.pdolsr.lab.LabNode;
import org.pdolsr.sim.StatusReply;

/** The real olsrd, which {@code OLSRD_BIN} names. */
final class Olsrd {
    /** Where each plugin listens unless it is told otherwise. */
    static final Map<Plugin, Integer> PORTS = Map.of(Plugin.JSONINFO, 9090, Plugin.TXTINFO, 2006, Plugin.NETJSON, 2005);

    /** By default a plugin waits 20 ms for a request, which is too little on a busy machine. */
    static final String WAIT_FOR_REQUEST = "PlParam \"requesttimeout\" \"1000\"";

    private static final String PROGRAM = Objects.requireNonNullElse(System.getenv("OLSRD_BIN"), "");

    private Olsrd() {}

    static void assumePresent() {
        assumeTrue(!PROGRAM.isEmpty(), "OLSRD_BIN does not name an olsrd binary");
        assertThat(Path.of(PROGRAM)).isExecutable();
    }

    /** Writes an olsrd.conf for a node of a lab, with these further lines. */
    static Path configure(LabNode node, String lines) throws IOException {
        Path file = node.log().resolveSibling(node.name() + ".conf");
        return Files.writeString(
                file, "DebugLevel 0\nLockFile \"%s.lock\"\n%s\nInterface \"mesh0\" {}\n".formatted(file, lines));
    }

    static List<String> command(Path file) {
        return List.of(PROGRAM, "-nofork", "-f", file.toString());
    }

    /** Where the binary was built. */
    static Path sourceTree() throws IOException {
        return Path.of(PROGRAM).toRealPath().getParent();
    }

    static Path library(Plugin plugin) throws IOException {
        return library(plugin.toString());
    }

    static Path library(String plugin) throws IOException {
        Path directory = sourceTree().resolve("lib/" + plugin);
        assertThat(directory).as("olsrd's plugins, built beside OLSRD_BIN").isDirectoryContaining("glob:**.so.*");
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "olsrd_" + plugin + ".so.*")) {
            return files.iterator().next();
        }
    }

    static String loopback(Family family) {
        return family == Family.IPV4 ? "127.0.0.1" : "::1";
    }

    /** Asks whichever daemon has the plugin's usual port on that node. */
    static StatusReply ask(LabNode node, Family family, Plugin plugin, String request) throws IOException {
        return node.namespace().call(() -> StatusReply.ask(new Socket(loopback(family), PORTS.get(plugin)), request));
    }
}
