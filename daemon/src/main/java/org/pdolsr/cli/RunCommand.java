package org.pdolsr.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.Assignment;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Keys;
import org.pdolsr.config.Settings;
import org.pdolsr.runtime.Daemon;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Route, in the foreground. SIGHUP reloads the settings; SIGTERM leaves the mesh.")
final class RunCommand implements Callable<Integer> {
    private static final String DEFAULT_FILE = "/etc/pdolsr/pdolsr.toml";

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Settings. Default: " + DEFAULT_FILE + ", if it exists.")
    private @Nullable Path file;

    @Mixin
    private SetOption overrides = new SetOption();

    @Parameters(paramLabel = "IFACE", description = "The mesh interfaces, in place of the 'interfaces' setting.")
    private List<String> interfaces = new ArrayList<>();

    @Override
    public Integer call() throws ConfigException, IOException, InterruptedException {
        Daemon.run(this::readSettings, Main.version());
        return 0;
    }

    private Settings readSettings() throws ConfigException {
        Path byDefault = Path.of(DEFAULT_FILE);
        List<Assignment> assignments = overrides.over(file == null && Files.exists(byDefault) ? byDefault : file);
        if (!interfaces.isEmpty()) {
            assignments.add(new Assignment("command line", Keys.INTERFACES.key(), String.join(",", interfaces)));
        }
        Settings settings = Settings.of(assignments);
        if (settings.get(Keys.INTERFACES).isEmpty()) {
            throw new ConfigException("no interface given; name one, as in 'pdolsr run wlan0', or set 'interfaces'");
        }
        return settings;
    }
}
