package org.pdolsr.cli;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.Assignment;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Endpoint;
import org.pdolsr.config.Environment;
import org.pdolsr.config.Keys;
import org.pdolsr.config.Settings;
import org.pdolsr.core.wire.internal.NameEntry;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Terminal;
import org.pdolsr.status.StatusClient;
import org.pdolsr.status.internal.NameReport;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** What the clients of the status server share. */
final class StatusOptions {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(names = "--json", description = "Print the daemon's JSON.")
    private boolean json;

    @Option(
            names = "--address",
            paramLabel = "HOST:PORT",
            description = "The daemon's http.listen. Default: PDOLSR_HTTP_LISTEN, or 127.0.0.1:6980.")
    private @Nullable Endpoint address;

    private Endpoint server() throws ConfigException {
        if (address != null) {
            return address;
        }
        List<Assignment> listen = Environment.assignments(System.getenv(), warning -> {}).stream()
                .filter(each -> each.key().equals(Keys.HTTP_LISTEN.key()))
                .toList();
        return Settings.of(listen).get(Keys.HTTP_LISTEN).orElse(Keys.DEFAULT_STATUS_ENDPOINT);
    }

    <T> void print(String path, Class<T> type, Function<T, String> asText) throws ConfigException, IOException {
        StatusClient client = new StatusClient(server());
        String reply = client.get(path);
        spec.commandLine()
                .getOut()
                .append(json ? reply : asText.apply(client.parse(reply, type)))
                .flush();
    }

    /** Release 0.1.0 has no such report. If no daemon answers at all, the request for the table will say so. */
    NameReport names() throws ConfigException {
        StatusClient client = new StatusClient(server());
        try {
            NameReport report = client.parse(client.get("/v1/names"), NameReport.class);
            return report.labels() == null ? NameReport.EMPTY : report;
        } catch (IOException e) {
            return NameReport.EMPTY;
        }
    }

    /** What the user means by an address, a prefix or a name. Only a name can stand for more than one. */
    static List<Prefix> resolve(String text, NameReport names) throws ConfigException {
        List<Prefix> named = names.resolve(text).stream().map(Prefix::host).toList();
        try {
            return named.isEmpty() ? List.of(Prefix.parse(text)) : named;
        } catch (IllegalArgumentException e) {
            throw new ConfigException(
                    e.getMessage() + (NameEntry.isHostName(text) ? ", nor a name that 'pdolsr show names' lists" : ""));
        }
    }

    boolean wantsJson() {
        return json;
    }

    /** Waits, and then clears a terminal or leaves a line. Returns false once nobody reads the output. */
    boolean beginNextScreen(long waitMs) throws InterruptedException {
        Thread.sleep(waitMs);
        spec.commandLine()
                .getOut()
                .append(Terminal.isTerminal(Terminal.STANDARD_OUTPUT) ? "\033[H\033[2J" : "\n")
                .flush();
        return !spec.commandLine().getOut().checkError() && !System.out.checkError();
    }

    void complain(IOException failure) {
        spec.commandLine().getErr().println("pdolsr: " + failure.getMessage());
    }
}
