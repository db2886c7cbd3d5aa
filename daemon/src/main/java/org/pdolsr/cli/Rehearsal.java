package org.pdolsr.cli;

import io.netty.util.internal.PlatformDependent;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Endpoint;
import org.pdolsr.kernel.Jna;
import org.pdolsr.runtime.internal.DryRun;

/**
 * The part of {@code pdolsr --prepare} that runs in Java. The JVM notes which classes this loads, and the launcher
 * archives them. It also copies the native libraries to a directory, so that a daemon needs no executable /tmp.
 *
 * @deprecated Not API. It is public only for the launcher.
 */
@Deprecated
public final class Rehearsal {
    private static final String SETTINGS = """
            # One value of each kind.
            interfaces = ["mesh0"]
            announce = ["0.0.0.0/0"]
            [load]
            enabled = true
            cost-margin = 0.5
            bitrate-mbps = 24
            """;

    /** The packages that a daemon loads the most of. */
    private static final String DAEMON_CLASSES =
            "org/pdolsr/(runtime|fib|kernel|measure/internal/sampling|doctor/internal"
                    + "|config/internal/interfaces|core/(load|internal/snapshot))/.*";

    private Rehearsal() {}

    /** Takes a directory to work in. With a further argument, it rehearses the other commands too. */
    public static void main(String[] arguments) throws IOException, ConfigException, ClassNotFoundException {
        Path directory = Path.of(arguments[0]);
        Path file = Files.writeString(directory.resolve("settings.toml"), SETTINGS);
        RunCommand daemon = RunCommand.ofPlain(List.of("run", "--config", file.toString(), "--set", "metric=etx"))
                .orElseThrow();
        Endpoint status = DryRun.run(daemon.readSettings());
        if (arguments.length == 1) {
            copyOut(Jna.resource(), directory);
            copyOut(
                    "/META-INF/native/libnetty_transport_native_epoll_" + PlatformDependent.normalizedArch() + ".so",
                    directory);
            loadClasses(DAEMON_CLASSES);
        } else {
            Commands.commandLine().execute("check-config", file.toString());
            for (ShowCommand.Subject subject : ShowCommand.Subject.values()) {
                Commands.commandLine().execute("show", subject.toString(), "--address", status.toString());
            }
            loadClasses("org/pdolsr/.*");
        }
    }

    /** Netty has no library for some machines. */
    private static void copyOut(String resource, Path directory) throws IOException {
        try (InputStream in = Rehearsal.class.getResourceAsStream(resource)) {
            if (in != null) {
                Files.copy(in, directory.resolve(resource.substring(resource.lastIndexOf('/') + 1)));
            }
        }
    }

    /** Loads classes by their path in the jar, for those that the rehearsal has no privilege or occasion to reach. */
    private static void loadClasses(String pattern) throws IOException, ClassNotFoundException {
        try (ZipFile jar = new ZipFile(System.getProperty("java.class.path"))) {
            for (String entry : jar.stream().map(ZipEntry::getName).toList()) {
                if (entry.endsWith(".class") && entry.matches(pattern)) {
                    Class.forName(
                            entry.replace(".class", "").replace('/', '.'), false, Rehearsal.class.getClassLoader());
                }
            }
        }
    }
}
