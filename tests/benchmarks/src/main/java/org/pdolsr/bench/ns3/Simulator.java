package org.pdolsr.bench.ns3;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;

/** The program that tests/ns3/build makes. */
public record Simulator(Path program) {
    /** Runs a world to its end, and reports each simulated second as it begins. */
    public Outcome run(World world, Contender contender, Runnable secondBegins) throws IOException {
        Map<Integer, Agent> agents = contender.agentsFor(world);
        Outcome outcome = new Outcome(world);
        Process process = new ProcessBuilder(program.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (BufferedReader in = process.inputReader(StandardCharsets.US_ASCII);
                Writer out = process.outputWriter(StandardCharsets.US_ASCII)) {
            out.append(world.describe(agents, contender.builtIn())).flush();
            for (String text = in.readLine(); text != null; text = in.readLine()) {
                Line line = new Line(text);
                String kind = line.word();
                long nowUs = line.number();
                int nowS = (int) (nowUs / 1_000_000);
                switch (kind) {
                    case "clock" -> secondBegins.run();
                    case "node" -> {
                        line.word();
                        outcome.addNode(nowS, line);
                    }
                    case "transfer" -> outcome.addTransfer(nowS, line.integer(), line);
                    default ->
                        out.append(requireNonNull(agents.get(line.integer())).answer(kind, nowUs, line))
                                .append('\n')
                                .flush();
                }
            }
            int status = process.onExit().join().exitValue();
            if (status != 0) {
                throw new IOException(
                        "ns-3 ended with status " + status + " on seed " + world.seed() + " of " + contender.name());
            }
            return outcome;
        } finally {
            process.destroy();
        }
    }
}
