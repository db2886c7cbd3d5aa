package org.pdolsr.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.pdolsr.config.ConfigException;
import picocli.CommandLine.ExitCode;

/** The entry point. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        Optional<RunCommand> daemon = RunCommand.ofPlain(List.of(arguments));
        System.exit(
                daemon.isPresent() ? run(daemon.get()) : Commands.commandLine().execute(arguments));
    }

    private static int run(RunCommand daemon) {
        try {
            return daemon.call();
        } catch (ConfigException | IOException | InterruptedException | RuntimeException e) {
            return reportFailure(e, new PrintWriter(System.err, true, Charset.defaultCharset()));
        }
    }

    /** Returns the exit status. Only a fault of the program itself gets a stack trace. */
    static int reportFailure(Exception failure, PrintWriter err) {
        if (failure instanceof ConfigException || failure instanceof IOException) {
            err.println("pdolsr: " + String.valueOf(failure.getMessage()).replace("\n", "\\n"));
        } else {
            failure.printStackTrace(err);
        }
        err.flush();
        return failure instanceof ConfigException ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }

    static String version() {
        return "pdolsr "
                + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
    }
}
