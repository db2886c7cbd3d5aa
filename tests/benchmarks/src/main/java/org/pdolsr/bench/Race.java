package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.pdolsr.bench.ns3.LiveChannel;
import org.pdolsr.bench.ns3.Simulator;

/**
 * The transfers on one strip. Each has had a mesh and a simulator of its own, and no two have run at once.
 *
 * @param trials the short transfers that chose the fixed path
 * @param finals those of the daemons, and last that of the fixed path
 */
record Race(Strip strip, List<Run> trials, List<Run> finals) {
    static final String FIXED = "Best fixed path";
    static final int SETTLE_S = 40;
    static final int TRANSFER_S = 15;
    static final int TRIAL_S = 5;

    /** From one contender's start to the next. Three daemons have then all started before the first transfer. */
    private static final int STAGGER_S = TRANSFER_S + 2;

    /** One transfer, with the sender's path as it was at the end. */
    record Run(String contender, double mbps, List<String> path, LiveChannel.Lag lag) {}

    private interface Action {
        void run() throws IOException, InterruptedException;
    }

    private record Step(int atS, Action action) {}

    /** The first daemon should be the one that takes most CPU to start, since it has longest before any transfer. */
    static Race run(Simulator simulator, Strip strip, List<Peer> daemons) throws IOException, InterruptedException {
        List<Run> trials = new ArrayList<>();
        for (List<Integer> path : strip.candidates()) {
            try (FadingMesh mesh = new FadingMesh(simulator, strip.seed(), strip.places())) {
                mesh.route(path);
                trials.add(transfer("Trial of a fixed path", mesh, strip, TRIAL_S));
            }
        }
        // The winner is measured again, because the best of several noisy figures is too high.
        int winner = trials.indexOf(Collections.max(trials, Comparator.comparingDouble(Run::mbps)));

        List<Run> finals = new ArrayList<>();
        List<FadingMesh> open = new ArrayList<>();
        try {
            List<Step> steps = new ArrayList<>();
            for (int turn = 0; turn <= daemons.size(); turn++) {
                FadingMesh mesh = new FadingMesh(simulator, strip.seed(), strip.places());
                open.add(mesh);
                if (turn < daemons.size()) {
                    Peer peer = daemons.get(turn);
                    steps.add(new Step(turn * STAGGER_S, () -> mesh.startDaemons(peer)));
                } else {
                    mesh.route(strip.candidates().get(winner));
                }
                String name = turn < daemons.size() ? daemons.get(turn).name() : FIXED;
                steps.add(new Step(turn * STAGGER_S + SETTLE_S, () -> {
                    finals.add(transfer(name, mesh, strip, TRANSFER_S));
                    open.remove(mesh);
                    mesh.close();
                }));
            }
            follow(steps);
        } finally {
            for (FadingMesh mesh : open) {
                mesh.close();
            }
        }
        return new Race(strip, trials, finals);
    }

    /** On one thread, so a transfer that overruns delays the next and never overlaps it. */
    private static void follow(List<Step> steps) throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        for (Step step :
                steps.stream().sorted(Comparator.comparingInt(Step::atS)).toList()) {
            TimeUnit.NANOSECONDS.sleep(startNs + TimeUnit.SECONDS.toNanos(step.atS()) - System.nanoTime());
            step.action().run();
        }
    }

    private static Run transfer(String contender, FadingMesh mesh, Strip strip, int seconds)
            throws IOException, InterruptedException {
        double mbps = Download.mbps(mesh.lab(), mesh.node(0), mesh.node(strip.last()), seconds);
        return new Run(contender, mbps, path(mesh, strip), mesh.end());
    }

    private static List<String> path(FadingMesh mesh, Strip strip) {
        try {
            return mesh.lab().path(mesh.node(0).name(), mesh.node(strip.last()).name(), "tcp");
        } catch (IOException e) {
            // ip fails on the unreachable route that babeld leaves for a lost destination.
            return List.of("unreachable");
        }
    }

    List<Run> runs() {
        return Stream.concat(trials.stream(), finals.stream()).toList();
    }

    /** A late trial counts too, as it may have chosen the wrong path. */
    boolean isLate() {
        return runs().stream().anyMatch(run -> run.lag().isLate());
    }
}
