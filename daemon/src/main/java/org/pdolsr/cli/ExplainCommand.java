package org.pdolsr.cli;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.pdolsr.config.ConfigException;
import org.pdolsr.ip.Prefix;
import org.pdolsr.status.Reports;
import org.pdolsr.status.internal.NameReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "explain", description = "List the next hops to a destination, and why TCP and UDP chose theirs.")
final class ExplainCommand implements Callable<Integer> {
    @Parameters(paramLabel = "DESTINATION", description = "An address, a prefix or a name.")
    private String destination = "";

    @Mixin
    private StatusOptions status = new StatusOptions();

    @Override
    public Integer call() throws ConfigException, IOException {
        NameReport names = status.names();
        Prefix prefix = StatusOptions.resolve(destination, names).get(0);
        ReportText text = new ReportText(names.labels());
        status.print("/v1/explain?destination=" + prefix, JsonObject.class, report -> asText(report, text));
        return 0;
    }

    private static String asText(JsonObject report, ReportText text) {
        return report.has("destinations")
                ? "OLSR has no route there, so it is sought on demand.\n\n"
                        + text.loops(new Gson().fromJson(report, Reports.Loops.class))
                : text.explanation(new Gson().fromJson(report, Reports.Explanation.class));
    }
}
