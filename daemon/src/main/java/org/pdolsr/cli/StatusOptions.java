package org.pdolsr.cli;

import java.io.IOException;
import java.util.function.Function;
import org.pdolsr.config.Endpoint;
import org.pdolsr.config.Keys;
import org.pdolsr.status.StatusClient;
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
            description = "The daemon's http.listen. Default: ${DEFAULT-VALUE}.")
    private Endpoint address = Keys.DEFAULT_STATUS_ENDPOINT;

    <T> void print(String path, Class<T> type, Function<T, String> asText) throws IOException {
        StatusClient client = new StatusClient(address);
        String reply = client.get(path);
        spec.commandLine()
                .getOut()
                .append(json ? reply : asText.apply(client.parse(reply, type)))
                .flush();
    }
}
