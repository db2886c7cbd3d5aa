package org.pdolsr.cli;

import java.util.List;
import java.util.function.Function;
import org.pdolsr.config.Endpoint;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line, with its help and its messages for mistakes. */
@Command(
        name = "pdolsr",
        description = "An OLSR routing daemon that steers TCP and UDP round busy relays.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Commands.Version.class)
final class Commands {
    private static final List<Class<?>> COMMANDS = List.of(
            RunCommand.class,
            SetupCommand.class,
            LabCommand.class,
            ShowCommand.class,
            ExplainCommand.class,
            DoctorCommand.class,
            CheckConfigCommand.class,
            KeygenCommand.class);

    private Commands() {}

    static CommandLine commandLine() {
        CommandLine root = new CommandLine(new Commands());
        COMMANDS.forEach(root::addSubcommand);
        return root.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .registerConverter(Endpoint.class, converter(Endpoint::parse))
                .setParameterExceptionHandler((mistake, arguments) -> reportUsage(mistake))
                .setExecutionExceptionHandler(
                        (failure, command, parsed) -> Main.reportFailure(failure, command.getErr()));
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

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {Main.version()};
        }
    }
}
