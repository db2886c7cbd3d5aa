package org.pdolsr.bench;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.LabNode;

/**
 * One TCP transfer by iperf3, over a path that may be bad. The client receives, and its reports of each second are
 * added up, because iperf3's own total needs a last exchange that such a path can hold up for minutes.
 */
final class Download {
    /** For the connection to be made. Seconds that are still unreported after it count as empty. */
    private static final int GRACE_S = 10;

    private static final int POLL_MS = 100;
    private static final Pattern SECOND = Pattern.compile("(?m)([\\d.]+)-([\\d.]+) +sec .* ([\\d.]+) Kbits/sec *$");
    private static final Pattern NO_PATH =
            Pattern.compile("No route to host|Network is unreachable|Connection timed out");

    private Download() {}

    /** Returns 0 if the routes do not let the two connect. */
    static double mbps(Lab lab, LabNode sender, LabNode receiver, int seconds)
            throws IOException, InterruptedException {
        Process server = lab.start(sender, List.of("iperf3", "--server", "--one-off"));
        String[] listening =
                sender.command(List.of("ss", "-Hltn", "sport = :5201")).toArray(String[]::new);
        OlsrdMesh.await("iperf3 listens", () -> !Commands.run(listening).isBlank());

        Path log = Files.createFile(Path.of(receiver.log() + ".iperf"));
        // CUBIC is Linux's default, but not every host's. The extra second keeps the last report out of the sum.
        String options = "--reverse --congestion cubic --format k --forceflush --time %d --client %s --logfile %s"
                .formatted(seconds + 1, sender.address(), log);
        Process client = lab.start(receiver, List.of(("iperf3 " + options).split(" ", -1)));
        long deadlineNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds + GRACE_S);
        while (client.isAlive()
                && System.nanoTime() < deadlineNs
                && reports(Files.readString(log)).size() < seconds) {
            Thread.sleep(POLL_MS);
        }
        boolean endedEarly = !client.isAlive();
        String output = Files.readString(log);
        client.destroyForcibly();
        server.destroyForcibly();
        if (endedEarly
                && reports(output).size() < seconds
                && !NO_PATH.matcher(output).find()) {
            throw new IOException("iperf3 failed: " + output.strip());
        }
        return mbps(output, seconds);
    }

    /** For a good path: runs an iperf3 client that writes JSON, and returns its own total. */
    static double receivedMbps(LabNode client, List<String> command) throws IOException {
        String json = Commands.run(client.command(command).toArray(String[]::new));
        JsonObject end = JsonParser.parseString(json).getAsJsonObject().getAsJsonObject("end");
        return end.getAsJsonObject("sum_received").get("bits_per_second").getAsDouble() / 1e6;
    }

    /** The mean over the first seconds of a client's output. */
    static double mbps(String output, int seconds) {
        double kbit = 0;
        double endS = seconds;
        for (MatchResult report : reports(output).stream().limit(seconds).toList()) {
            double toS = Double.parseDouble(report.group(2));
            kbit += Double.parseDouble(report.group(3)) * (toS - Double.parseDouble(report.group(1)));
            endS = Math.max(endS, toS);
        }
        return kbit / 1000 / endS;
    }

    private static List<MatchResult> reports(String output) {
        return SECOND.matcher(output).results().toList();
    }
}
