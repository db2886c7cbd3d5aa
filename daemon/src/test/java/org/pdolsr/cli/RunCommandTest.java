package org.pdolsr.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class RunCommandTest {
    @Test
    void aServicesCommandLineIsPlain() {
        assertThat(RunCommand.ofPlain(List.of("run"))).isPresent();
        assertThat(RunCommand.ofPlain(List.of("run", "--config", "/etc/a.toml", "--set", "metric=etx", "wlan0")))
                .isPresent();
    }

    @Test
    void aPlainCommandLineMeansWhatTheLibraryWouldMakeOfIt() {
        List<String> words = List.of(
                "--config",
                "--set",
                "--set",
                "--",
                "-",
                "-h",
                "--conf",
                "--set=a=b",
                "wlan0",
                "mesh*",
                "a=b",
                "a,b",
                "run",
                "show",
                "@file",
                "",
                " ",
                "\"a b\"",
                "${user.dir}",
                "/a.toml",
                "\0",
                "-1");
        Random random = new Random(1);
        int plain = 0;
        while (plain < 150) {
            List<String> arguments = new ArrayList<>(List.of("run"));
            random.ints(random.nextInt(2, 7), 0, words.size()).forEach(i -> arguments.add(words.get(i)));
            Optional<RunCommand> ours = RunCommand.ofPlain(arguments);
            if (ours.isPresent()) {
                plain++;
                CommandLine.ParseResult parsed = Commands.commandLine().parseArgs(arguments.toArray(String[]::new));
                assertThat(ours.get())
                        .as("%s", arguments)
                        .usingRecursiveComparison()
                        .isEqualTo(parsed.subcommand().commandSpec().userObject());
            }
        }
    }
}
