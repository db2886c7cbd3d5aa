package org.pdolsr.cli;

import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.pdolsr.config.ConfigException;
import org.pdolsr.status.Reports;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Print a table of the running daemon.")
final class ShowCommand implements Callable<Integer> {
    enum Subject {
        NEIGHBORS,
        ROUTES,
        TOPOLOGY,
        LOAD,
        COUNTERS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Parameters(paramLabel = "TABLE", description = "One of ${COMPLETION-CANDIDATES}.")
    private Subject subject = Subject.NEIGHBORS;

    @Mixin
    private StatusOptions status = new StatusOptions();

    @Override
    public Integer call() throws ConfigException, IOException {
        String path = "/v1/" + subject;
        switch (subject) {
            case NEIGHBORS -> status.print(path, Reports.Neighbors.class, ReportText::neighbors);
            case ROUTES -> status.print(path, Reports.Routes.class, ReportText::routes);
            case TOPOLOGY -> status.print(path, Reports.Mesh.class, ReportText::topology);
            case LOAD -> status.print(path, Reports.Loads.class, ReportText::load);
            case COUNTERS -> status.print(path, Reports.Counters.class, ReportText::counters);
        }
        return 0;
    }
}
