package org.pdolsr.cli;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Endpoint;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. */
@Command(
        name = "pdolsr",
        description = "An OLSR routing daemon that steers TCP and UDP round busy relays.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class)
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            RunCommand.class,
            SetupCommand.class,
            LabCommand.class,
            ShowCommand.class,
            ExplainCommand.class,
            DoctorCommand.class,
            CheckConfigCommand.class,
            KeygenCommand.class);

    private Main() {}

    public static void main(String[] arguments) {
        // picocli reads each command by reflection, which for all of them is a good part of a daemon's start-up time.
        boolean daemon = arguments.length > 0 && arguments[0].equals("run");
        System.exit(commandLine(daemon ? List.of(RunCommand.class) : COMMANDS).execute(arguments));
    }

    static CommandLine commandLine() {
        return commandLine(COMMANDS);
    }

    private static CommandLine commandLine(List<Class<?>> commands) {
        CommandLine root = new CommandLine(new Main());
        commands.forEach(root::addSubcommand);
        return root.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .registerConverter(Endpoint.class, converter(Endpoint::parse))
                .setParameterExceptionHandler((mistake, arguments) -> reportUsage(mistake))
                .setExecutionExceptionHandler((failure, command, parsed) -> reportFailure(failure, command));
    }

    private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (IllegalArgumentException e) {
                throw new CommandLine.TypeConversionException(e.getMessage());
            }
        };
    }

    private static int reportUsage(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        if (command.getParent() == null && !(mistake instanceof UnmatchedArgumentException)) {
            command.usage(command.getErr());
        } else {
            String help = command.getCommandSpec().qualifiedName() + " --help";
            command.getErr().println("pdolsr: " + mistake.getMessage() + "; see '" + help + "'");
        }
        return ExitCode.USAGE;
    }

    /** Only a fault of the program itself gets a stack trace. */
    private static int reportFailure(Exception failure, CommandLine command) throws Exception {
        if (!(failure instanceof ConfigException || failure instanceof IOException)) {
            throw failure;
        }
        command.getErr()
                .println("pdolsr: " + String.valueOf(failure.getMessage()).replace("\n", "\\n"));
        return failure instanceof ConfigException ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }

    static String version() {
        return "pdolsr "
                + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {version()};
        }
    }
}
