package org.pdolsr.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Settings;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check-config", description = "Check a settings file, and print the effective settings as TOML.")
final class CheckConfigCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(paramLabel = "FILE")
    private @Nullable Path file;

    @Mixin
    private SetOption overrides = new SetOption();

    @Option(names = "--quiet", description = "Print nothing but a mistake.")
    private boolean quiet;

    @Override
    public Integer call() throws ConfigException {
        Settings settings = Settings.of(overrides.over(file, List.of()));
        settings.readKeys();
        spec.commandLine().getOut().append(quiet ? "" : settings.toToml()).flush();
        return 0;
    }
}
