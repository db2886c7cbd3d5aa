package org.pdolsr.bench.ns3;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** ns-3's fading channel, running in real time between taps. */
public final class LiveChannel implements Closeable {
    /** A radio, and the interface that it is to have in a network namespace. */
    public record Tap(Path namespaceFile, String name, World.Place place) {}

    /** How long after their simulated arrival the hosts got their frames. */
    public record Lag(double meanMs, double worstMs) {
        /** Small beside the round trip of a path whose queues TCP has filled. */
        public static final int MEAN_LIMIT_MS = 20;

        /** Linux's shortest retransmission timeout. TCP could take a longer stall for loss. */
        public static final int WORST_LIMIT_MS = 200;

        public boolean isLate() {
            return meanMs > MEAN_LIMIT_MS || worstMs > WORST_LIMIT_MS;
        }
    }

    private final Process process;
    private final BufferedReader in;
    private final Writer out;

    /** Returns when the interfaces exist. They are down, and have no IP address. */
    public LiveChannel(Simulator simulator, long seed, List<Tap> taps) throws IOException {
        // The kernel shares CPU by session, which matters where the simulator is refused real-time priority.
        process = new ProcessBuilder("setsid", simulator.program().toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        in = process.inputReader(StandardCharsets.US_ASCII);
        out = process.outputWriter(StandardCharsets.US_ASCII);
        try {
            out.write("seed " + seed + "\n" + new Channel.Fading().describe() + "\n");
            for (Tap tap : taps) {
                World.Place place = tap.place();
                out.write(Line.of("tap", tap.namespaceFile(), tap.name(), place.xM(), place.yM(), "\n"));
            }
            out.append("run\n").flush();
            expect("ready");
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** ns-3 numbers devices from 1, in the order in which they are made. */
    public static String macAddress(int tap) {
        return "00:00:00:00:%02x:%02x".formatted((tap + 1) >> 8, (tap + 1) & 0xFF);
    }

    /** Ends the simulation, and the interfaces with it. Returns the lag over its whole life. */
    public Lag end() throws IOException {
        out.close();
        Line line = expect("lag");
        return new Lag(line.number() / 1000.0, line.number() / 1000.0);
    }

    private Line expect(String word) throws IOException {
        String text = in.readLine();
        if (text == null || !text.startsWith(word)) {
            throw new IOException("ns-3 failed before it wrote '" + word + "'");
        }
        return new Line(text.substring(word.length()));
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
