package org.pdolsr.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Starts the daemons, waits for routes, and shows what load does to them.
 *
 * @deprecated Not API. It is public only for {@code pdolsr lab} and the tests.
 */
@Deprecated
public record Demonstration(Lab lab, Terminal terminal) {
    private static final int SETTLING_MS = 8000;
    private static final long POLL_MS = 500;
    private static final long ROUTING_TIMEOUT_S = 60;

    /** Long enough for TCP's route to move, which takes longer than UDP's. */
    private static final long REACTION_TIMEOUT_S = 25;

    /** Time for the second protocol to follow the first. */
    private static final long AFTER_MOVE_S = 10;

    /** Starts a daemon on every node. Returns whether all pairs were routed in time. */
    public boolean startMesh(List<String> settings) throws IOException, Terminal.Stopped {
        Map<LabNode, Process> daemons = new LinkedHashMap<>();
        lab.nodes().forEach(node -> daemons.put(node, lab.startDaemon(node, settings)));
        long startNs = System.nanoTime();
        // Each daemon takes about a second of processor time to start.
        long timeoutS = ROUTING_TIMEOUT_S + 2L * daemons.size();
        while (true) {
            for (Map.Entry<LabNode, Process> daemon : daemons.entrySet()) {
                if (!daemon.getValue().isAlive()) {
                    String log = Files.readString(daemon.getKey().log()).strip();
                    terminal.say(log);
                    throw new IOException("the daemon on " + daemon.getKey().name() + " stopped; its log is above");
                }
            }
            // On a host that a large lab overloads this can take minutes, so it runs where Ctrl-C can abandon it.
            List<Layout.Direction> unrouted = terminal.call(lab::unroutedPairs);
            if (unrouted.isEmpty()) {
                terminal.say("Every connected pair is routed, after " + secondsSince(startNs) + " s.");
                return true;
            }
            if (secondsSince(startNs) > timeoutS) {
                terminal.say("After %d s, %d pairs are still not routed, such as %s to %s."
                        .formatted(
                                timeoutS,
                                unrouted.size(),
                                unrouted.get(0).from(),
                                unrouted.get(0).to()));
                return false;
            }
            terminal.progress("Waiting for routes: " + unrouted.size() + " pairs to go");
            terminal.pause(POLL_MS);
        }
    }

    public void showLoadRouting() throws IOException, Terminal.Stopped {
        Scenario scenario = Scenario.suiting(lab).orElse(null);
        if (scenario == null) {
            terminal.say("No two nodes hear each other well enough to route.");
            return;
        }
        // The first routes to appear may still change, as the links' costs become known.
        terminal.progress("Waiting for the links to be measured");
        terminal.pause(SETTLING_MS);
        terminal.say("\nPaths from " + scenario.from() + " to " + scenario.to() + " before load:");
        terminal.sayPaths(lab, scenario.from(), scenario.to());
        if (scenario.loads().isEmpty()) {
            return;
        }
        List<List<String>> before = paths(scenario);
        terminal.say("");
        for (Scenario.Load load : scenario.loads()) {
            terminal.say("Starting " + load);
            load.start(lab);
        }
        boolean moved = awaitReaction(scenario, before);
        terminal.say("\nPaths from " + scenario.from() + " to " + scenario.to() + " after load:");
        terminal.sayPaths(lab, scenario.from(), scenario.to());
        terminal.say(moved ? "" : "No path moved: there is no quieter way of about the same cost.\n");
        List<String> explain =
                List.of("explain", lab.node(scenario.to()).address().toString());
        terminal.say("On " + scenario.from() + ", 'pdolsr " + String.join(" ", explain) + "' says:\n");
        terminal.runAttached(lab.node(scenario.from()).command(lab.pdolsr(explain)));
        lab.traffic().stop();
    }

    private boolean awaitReaction(Scenario scenario, List<List<String>> before) throws IOException, Terminal.Stopped {
        long startNs = System.nanoTime();
        long endS = REACTION_TIMEOUT_S;
        boolean moved = false;
        while (secondsSince(startNs) < endS) {
            if (!moved && !paths(scenario).equals(before)) {
                moved = true;
                endS = secondsSince(startNs) + AFTER_MOVE_S;
                terminal.say("A path moved after " + secondsSince(startNs) + " s.");
            }
            terminal.progress(moved ? "Waiting for the paths to settle" : "Waiting for the load to be noticed");
            terminal.pause(POLL_MS);
        }
        return moved;
    }

    private List<List<String>> paths(Scenario scenario) throws IOException {
        return List.of(
                lab.path(scenario.from(), scenario.to(), "tcp"), lab.path(scenario.from(), scenario.to(), "udp"));
    }

    private static long secondsSince(long startNs) {
        return TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNs);
    }
}
