package org.pdolsr.cli;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Keys;
import org.pdolsr.config.Settings;
import org.pdolsr.runtime.Daemon;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "run",
        description = "Route, in the foreground. SIGHUP reloads the settings; SIGTERM leaves the"
                + " mesh; SIGUSR1 stops for a restart, and leaves the routes.")
final class RunCommand implements Callable<Integer> {
    @Mixin
    private SettingsOptions options = new SettingsOptions();

    /**
     * Reads a command line of the plainest form, as a service has. That spares a daemon the command-line library, whose
     * classes would stay in its memory for good. Empty for any other command line, and so for every mistake.
     */
    static Optional<RunCommand> ofPlain(List<String> arguments) {
        RunCommand command = new RunCommand();
        Iterator<String> words = arguments.iterator();
        boolean plain = words.hasNext() && words.next().equals("run");
        while (plain && words.hasNext()) {
            plain = command.options.takePlain(words);
        }
        return plain ? Optional.of(command) : Optional.empty();
    }

    @Override
    public Integer call() throws ConfigException, IOException, InterruptedException {
        Daemon.run(this::readSettings, Main.version());
        return 0;
    }

    Settings readSettings() throws ConfigException {
        Settings settings = options.read();
        if (settings.get(Keys.INTERFACES).isEmpty()) {
            throw new ConfigException("no interface given; name one, as in 'pdolsr run wlan0', set 'interfaces',"
                    + " or use 'pdolsr setup'");
        }
        return settings;
    }
}
