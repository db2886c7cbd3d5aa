package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.pdolsr.config.Keys;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Cables;
import org.pdolsr.status.Reports;
import org.pdolsr.status.StatusClient;

/** A lab that is removed after each test, and whose logs are printed if the test fails. */
abstract class LabTestBase extends Patient {
    static final Path LAUNCHER = Path.of(System.getProperty("pdolsr.root"), "pdolsr");

    /** That of release 0.1.0, which {@code tests/run system} builds from git's history. */
    static final Path RELEASED = LAUNCHER.resolveSibling("build/released/pdolsr");

    /** For tests that need equal costs. On a busy host a first train can stall, and make its link dear for a while. */
    static final String NO_TRAINS = "link.measure=false";

    /** How a command ended, with both its outputs. */
    record Result(int status, String output) {
        /** The output of a command that must have succeeded. */
        String successful(String command) {
            assertThat(status).as(command + ": " + output).isZero();
            return output;
        }
    }

    Lab lab;

    @RegisterExtension
    final AfterTestExecutionCallback cleanUp = context -> {
        if (lab != null) {
            try (Lab finished = lab) {
                for (LabNode node :
                        context.getExecutionException().isPresent() ? finished.nodes() : List.<LabNode>of()) {
                    System.out.println("--- log of " + node.name() + "\n" + log(node.name()));
                }
            }
        }
    };

    void build(Layout layout) throws IOException {
        lab = new Lab(layout, LAUNCHER);
    }

    Process daemon(String node, String... settings) {
        return lab.startDaemon(lab.node(node), List.of(settings));
    }

    /**
     * Starts a daemon as user 65534, with only the capabilities that the systemd unit gives. It runs from a copy in
     * {@code directory}, since the checkout may lie where only its owner can read.
     *
     * @param groups setpriv's option for the supplementary groups
     */
    void unprivilegedDaemon(String node, String groups, Path directory) throws IOException {
        for (String file : List.of("pdolsr", "pdolsr.jar", "jvm.options")) {
            Files.copy(LAUNCHER.resolveSibling("build/" + file), directory.resolve(file));
        }
        Commands.run("chmod", "-R", "a+rX", directory.toString());
        String capabilities = "-all,+net_admin,+net_raw,+net_bind_service";
        String command = "setpriv --reuid=65534 --regid=65534 %s --inh-caps=%s --ambient-caps=%2$s --pdeathsig TERM"
                + " %s/pdolsr run --config /dev/null mesh0";
        lab.start(
                lab.node(node),
                List.of(command.formatted(groups, capabilities, directory).split(" ")));
    }

    static void assumeReleaseBuilt() {
        assumeTrue(Files.exists(RELEASED), "this checkout has no git history to build release 0.1.0 from");
    }

    Process released(String node, List<String> settings) {
        return launch(RELEASED, Path.of("/dev/null"), node, settings);
    }

    /** Starts a daemon whose prefixes {@link #announce} can change. */
    Process announcer(Path launcher, String node, List<String> settings, String prefix) throws IOException {
        return launch(launcher, writeAnnouncement(node, prefix), node, settings);
    }

    /** Has an {@link #announcer} announce this prefix in place of its last. */
    void announce(String node, Process daemon, String prefix) throws IOException {
        writeAnnouncement(node, prefix);
        signal("HUP", daemon.pid());
    }

    private Path writeAnnouncement(String node, String prefix) throws IOException {
        return Files.writeString(
                lab.node(node).log().resolveSibling(node + ".toml"), "announce = [\"" + prefix + "\"]\n");
    }

    private Process launch(Path launcher, Path config, String node, List<String> settings) {
        List<String> command =
                new ArrayList<>(List.of(launcher.toString(), "run", "--config", config.toString(), LabNode.INTERFACE));
        settings.forEach(setting -> command.addAll(List.of("--set", setting)));
        return lab.start(lab.node(node), command);
    }

    void startMesh(Layout layout, String... settings) throws Exception {
        build(layout);
        layout.nodes().forEach(node -> daemon(node, settings));
        awaitAllRouted();
    }

    void awaitAllRouted() throws Exception {
        eventually(() -> assertThat(lab.unroutedPairs()).isEmpty());
    }

    String path(String from, String to, String protocol) throws IOException {
        return String.join("-", lab.path(from, to, protocol));
    }

    String ip(String node, String arguments) throws IOException {
        return lab.node(node).ip(arguments);
    }

    String log(String node) throws IOException {
        return Files.exists(lab.node(node).log())
                ? Files.readString(lab.node(node).log())
                : "";
    }

    void awaitLog(String node, String text) throws Exception {
        eventually(() -> assertThat(log(node)).contains(text));
    }

    /** Runs a shell command on a node. There, {@code $PDOLSR} is the launcher. */
    Result sh(String node, String script) throws Exception {
        return run(lab.node(node).command(List.of("bash", "-c", script)));
    }

    static Result run(List<String> command) throws Exception {
        ProcessBuilder builder = new ProcessBuilder("timeout", "100");
        builder.command().addAll(command);
        builder.environment().put("PDOLSR", LAUNCHER.toString());
        Process process = builder.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Result(process.waitFor(), output);
    }

    /** As {@link #sh}, for a command that must succeed. */
    String output(String node, String script) throws Exception {
        return sh(node, script).successful(script);
    }

    void assertPings(String node, Object address) throws Exception {
        eventually(() -> output(node, "ping -c 1 -W 1 " + address));
    }

    /** Starts 20 pings a second, whose replies and errors go to the sender's log. */
    void keepPinging(String from, String to) {
        String address = lab.node(to).address().toString();
        lab.start(lab.node(from), List.of("ping", "-n", "-i", "0.05", "-c", "12000", address));
    }

    /** Waits for three seconds' worth of further replies to {@link #keepPinging}, which mark their links as in use. */
    void awaitReplies(String node) throws Exception {
        int before = replies(node);
        eventually(() -> assertThat(replies(node)).isGreaterThan(before + 60));
    }

    private int replies(String node) throws IOException {
        return log(node).split("bytes from", -1).length - 1;
    }

    <T> T status(String node, String path, Class<T> type) throws IOException {
        StatusClient client = new StatusClient(Keys.DEFAULT_STATUS_ENDPOINT);
        return client.parse(lab.node(node).namespace().call(() -> client.get(path)), type);
    }

    /** A mesh can be routed before its first measurement. */
    Reports.Load ownLoad(String node) throws IOException {
        Reports.Load load = status(node, "/v1/load", Reports.Loads.class).own();
        assertThat(load).isNotNull();
        return load;
    }

    /** What a node takes its only link to a neighbour's address to cost. */
    double linkCost(String node, Object neighbor) throws IOException {
        List<Double> costs = status(node, "/v1/neighbors", Reports.Neighbors.class).neighbors().stream()
                .filter(each -> each.address().equals(neighbor.toString()))
                .map(Reports.Neighbor::cost)
                .toList();
        assertThat(costs).as("cost from %s to %s", node, neighbor).hasSize(1).doesNotContainNull();
        return costs.get(0);
    }

    long counter(String node, String name) throws IOException {
        return status(node, "/v1/counters", Reports.Counters.class).counters().get(name);
    }

    /** Drops the unicasts to a node's port 698, at a hook that the firewall check does not read. */
    void dropUnicasts(String node) throws Exception {
        output(
                node,
                "nft 'table netdev deaf { chain c { type filter hook ingress device mesh0 priority 0; ip daddr "
                        + lab.node(node).address() + " udp dport 698 drop; }; }'");
    }

    void cable(String a, String b, String name, String subnet) throws IOException {
        Cables.add(lab.node(a), lab.node(b), name, subnet);
    }

    static int stop(Process process) throws InterruptedException {
        process.destroy();
        return exitStatus(process);
    }

    static int exitStatus(Process process) throws InterruptedException {
        assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as("the process ended")
                .isTrue();
        return process.exitValue();
    }

    static void signal(String name, long pid) throws IOException {
        Commands.run("bash", "-c", "kill -" + name + " -- " + pid);
    }
}
