package org.pdolsr.cli;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.ConfigException;
import org.pdolsr.ip.Prefix;
import org.pdolsr.status.Reports;
import org.pdolsr.status.internal.NameReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Print a table of the running daemon.")
final class ShowCommand implements Callable<Integer> {
    private static final long WATCH_INTERVAL_MS = 2000;

    enum Subject {
        NEIGHBORS,
        ROUTES,
        TOPOLOGY,
        LOAD,
        LOOPS,
        NAMES,
        COUNTERS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Parameters(index = "0", paramLabel = "TABLE", description = "One of ${COMPLETION-CANDIDATES}.")
    private Subject subject = Subject.NEIGHBORS;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "NODE",
            description = "Only the rows with this address or name.")
    private @Nullable String node;

    @Option(names = "--watch", description = "Print it again every 2 s, until interrupted.")
    private boolean watch;

    @Option(names = "--dot", description = "Print the topology for Graphviz.")
    private boolean dot;

    @Mixin
    private StatusOptions status = new StatusOptions();

    @Override
    public Integer call() throws ConfigException, IOException, InterruptedException {
        if (dot && (subject != Subject.TOPOLOGY || status.wantsJson())) {
            throw new ConfigException("--dot goes only with 'show topology', and not with --json");
        }
        if (node != null && (dot || status.wantsJson() || subject == Subject.COUNTERS)) {
            throw new ConfigException("a node can be named only for a table of nodes, and not with --json or --dot");
        }
        print();
        while (watch && status.beginNextScreen(WATCH_INTERVAL_MS)) {
            try {
                print();
            } catch (IOException e) {
                // Keep watching, since the daemon may only be restarting.
                status.complain(e);
            }
        }
        return 0;
    }

    private void print() throws ConfigException, IOException {
        NameReport names = status.wantsJson() ? NameReport.EMPTY : status.names();
        List<Prefix> only = node == null ? List.of() : StatusOptions.resolve(node, names);
        ReportText text = new ReportText(names.labels());
        switch (subject) {
            case NEIGHBORS -> print(Reports.Neighbors.class, text::neighbors, only);
            case ROUTES -> print(Reports.Routes.class, text::routes, only);
            case TOPOLOGY ->
                print(Reports.Mesh.class, dot ? mesh -> Graphviz.of(mesh, names.labels()) : text::topology, only);
            case LOAD -> print(Reports.Loads.class, text::load, only);
            case LOOPS -> print(Reports.Loops.class, text::loops, only);
            case NAMES -> print(NameReport.class, NameText::of, only);
            case COUNTERS -> print(Reports.Counters.class, ReportText::counters, only);
        }
    }

    private <T> void print(Class<T> type, Function<T, String> asText, List<Prefix> only)
            throws ConfigException, IOException {
        status.print("/v1/" + subject, type, only.isEmpty() ? asText : asText.andThen(text -> rowsWith(only, text)));
    }

    /** Cuts each table of a text down to the rows that mention one of the prefixes, and drops those left empty. */
    static String rowsWith(List<Prefix> prefixes, String text) {
        Set<String> words = new HashSet<>();
        for (Prefix prefix : prefixes) {
            words.add(prefix.toString());
            if (prefix.equals(Prefix.host(prefix.network()))) {
                words.add(prefix.network().toString());
            }
        }
        StringJoiner tables = new StringJoiner("\n").setEmptyValue("No row mentions it.\n");
        for (String table : text.split("\n\n", -1)) {
            String rows = table.lines()
                    .filter(row -> Stream.of(row.split(" +", -1)).anyMatch(words::contains))
                    .map(row -> row + "\n")
                    .collect(Collectors.joining());
            if (!rows.isEmpty()) {
                tables.add(table.lines().findFirst().orElseThrow() + "\n" + rows);
            }
        }
        return tables.toString();
    }
}
