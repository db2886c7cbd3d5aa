package org.pdolsr.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.Assignment;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Environment;
import picocli.CommandLine.Option;

/** {@code --set}, for each command that takes settings. */
final class SetOption {
    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Override a setting, such as metric=hops.")
    private List<String> options = new ArrayList<>();

    List<String> asGiven() {
        return options;
    }

    /** The assignments of a file, if there is one, then those of the environment, and last those of the options. */
    List<Assignment> over(@Nullable Path file) throws ConfigException {
        Consumer<String> warn = warning -> System.err.println("pdolsr: warning: " + warning);
        List<Assignment> assignments = new ArrayList<>(file == null ? List.of() : Assignment.ofFile(file, warn));
        assignments.addAll(Environment.assignments(System.getenv(), warn));
        for (String option : options) {
            assignments.add(Assignment.ofOption(option));
        }
        return assignments;
    }
}
