package org.pdolsr.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import org.pdolsr.sim.Freifunk;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the named scenarios. */
@Command(name = "tests/bench", description = "Run benchmarks, and write their tables and plots.")
public final class BenchCommand implements Callable<Integer> {
    private static final List<Scenario> SCENARIOS = List.of(
            FadingScenario.MAIN,
            FadingScenario.PARTS,
            new LightLoadScenario(),
            new SteadyVoiceScenario(),
            new FadingLoadScenario(),
            new LoneTcpScenario(),
            new TcpSessionsScenario(),
            MobileScenario.ON_DISC,
            MobileScenario.ON_FADING,
            new SpeedsScenario(),
            new HybridScenario(),
            new ClusterScenario(),
            new QuietScenario("quiet", Freifunk.LEIPZIG, 50),
            new QuietScenario("quiet-large", Freifunk.BERLIN, 100),
            new NewsScenario(),
            new LoopScenario(),
            new LossyLoopScenario(),
            new OneWayScenario(),
            new ReactionScenario(),
            new RepairScenario(),
            new BadLinkScenario(),
            new RestScenario(),
            new OlsrdRestartScenario(),
            new OlsrdMixScenario(),
            new FadingLiveScenario(),
            new MultipathScenario(),
            new RelayScenario(),
            new FootprintScenario(),
            new HubScenario(),
            new ForeignRoutesScenario(),
            new CityScenario());

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(names = "--seeds", paramLabel = "N", description = "Runs of each case. Default: ${DEFAULT-VALUE}.")
    private int seeds = 10;

    @Option(
            names = "--first-seed",
            paramLabel = "N",
            description = "Default: ${DEFAULT-VALUE}. Seeds below 100 are for tuning, and published figures use none.")
    private long firstSeed = 101;

    @Option(names = "--out", paramLabel = "DIR", description = "Where reports go. Default: build/bench.")
    private Path out = Checkout.ROOT.resolve("build/bench");

    @Parameters(paramLabel = "SCENARIO", description = "Their names, or 'all'. With none, they are listed.")
    private List<String> names = new ArrayList<>();

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new BenchCommand()).execute(arguments));
    }

    @Override
    public Integer call() throws InterruptedException {
        List<String> unknown = new ArrayList<>(names);
        unknown.removeIf(name -> name.equals("all")
                || SCENARIOS.stream().anyMatch(each -> each.name().equals(name)));
        if (!unknown.isEmpty() || seeds < 1) {
            System.err.println(
                    seeds < 1
                            ? "tests/bench: --seeds must be at least 1"
                            : "tests/bench: no scenario '" + unknown.get(0) + "'; run it without arguments for a list");
            return CommandLine.ExitCode.USAGE;
        }
        for (Scenario scenario : SCENARIOS) {
            if (names.isEmpty()) {
                System.out.printf("%-16s%s%n", scenario.name(), scenario.summary());
            } else if (names.contains("all") || names.contains(scenario.name())) {
                try {
                    run(scenario);
                } catch (IOException e) {
                    System.err.println("tests/bench: " + scenario.name() + ": " + e.getMessage());
                    return CommandLine.ExitCode.SOFTWARE;
                }
            }
        }
        return CommandLine.ExitCode.OK;
    }

    private void run(Scenario scenario) throws IOException, InterruptedException {
        Report report = new Report(out, scenario.name());
        report.text("# " + scenario.summary());
        scenario.run(
                new Trials(
                        scenario.name(),
                        LongStream.range(firstSeed, firstSeed + seeds).boxed().toList()),
                report);
        System.out.println(report.save());
    }
}
