package org.pdolsr.cli;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.ConfigException;
import org.pdolsr.ip.Prefix;
import org.pdolsr.status.Reports;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "explain", description = "List the next hops to a destination, and why TCP and UDP chose theirs.")
final class ExplainCommand implements Callable<Integer> {
    @Parameters(paramLabel = "DESTINATION", description = "An address or a prefix.")
    private @Nullable Prefix destination;

    @Mixin
    private StatusOptions status = new StatusOptions();

    @Override
    public Integer call() throws ConfigException, IOException {
        status.print("/v1/explain?destination=" + destination, JsonObject.class, ExplainCommand::asText);
        return 0;
    }

    private static String asText(JsonObject report) {
        return report.has("destinations")
                ? "OLSR has no route there, so it is sought on demand.\n\n"
                        + ReportText.loops(new Gson().fromJson(report, Reports.Loops.class))
                : ReportText.explanation(new Gson().fromJson(report, Reports.Explanation.class));
    }
}
