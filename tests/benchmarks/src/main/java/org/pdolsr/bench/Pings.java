package org.pdolsr.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.pdolsr.lab.Lab;

/** The system's ping, 20 times a second, with the time of each answer. */
record Pings(Path log) {
    private static final Pattern ANSWER = Pattern.compile("(?m)^\\[([\\d.]+)] \\d+ bytes from");

    static Pings start(Lab lab, String from, String to) {
        Path log = Path.of(lab.node(from).log() + ".ping");
        lab.start(
                lab.node(from),
                List.of(
                        "sh",
                        "-c",
                        // With a deadline, ping would end at the first ICMP error.
                        "exec ping -D -n -i 0.05 -c 12000 \"$0\" >\"$1\" 2>&1",
                        lab.node(to).address().toString(),
                        log.toString()));
        return new Pings(log);
    }

    /** On the clock of {@link #answersS}. */
    static double nowS() {
        return System.currentTimeMillis() / 1000.0;
    }

    List<Double> answersS() throws IOException {
        return Files.exists(log)
                ? ANSWER.matcher(Files.readString(log))
                        .results()
                        .map(answer -> Double.valueOf(answer.group(1)))
                        .toList()
                : List.of();
    }

    boolean answeredSince(double timeS) throws IOException {
        return answersS().stream().anyMatch(answerS -> answerS > timeS);
    }
}
