package org.pdolsr.cli;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Settings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options from which {@code run} and {@code doctor} read their settings. */
final class SettingsOptions {
    static final String DEFAULT_FILE = "/etc/pdolsr/pdolsr.toml";

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Settings. Default: " + DEFAULT_FILE + ", if it exists.")
    private @Nullable Path file;

    @Mixin
    private SetOption overrides = new SetOption();

    @Parameters(
            paramLabel = "IFACE",
            description = "The mesh interfaces, in place of the 'interfaces' setting: names, aliases such as eth0:1,"
                    + " or patterns in quotes such as 'mesh*'.")
    private List<String> interfaces = new ArrayList<>();

    /** Takes the next interface, or the next option and its value. Returns false if they are not plainly that. */
    boolean takePlain(Iterator<String> words) {
        String word = words.next();
        if (!word.startsWith("-")) {
            return interfaces.add(word);
        }
        String value = words.hasNext() ? words.next() : "-";
        if (value.startsWith("-")) {
            return false;
        }
        if (word.equals("--config") && file == null) {
            try {
                file = Path.of(value);
                return true;
            } catch (InvalidPathException e) {
                return false;
            }
        }
        return word.equals("--set") && overrides.asGiven().add(value);
    }

    Settings read() throws ConfigException {
        Path byDefault = Path.of(DEFAULT_FILE);
        return Settings.of(overrides.over(file == null && Files.exists(byDefault) ? byDefault : file, interfaces));
    }
}
