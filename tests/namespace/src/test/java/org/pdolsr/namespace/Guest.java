package org.pdolsr.namespace;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;

/**
 * A virtual machine with mac80211_hwsim radios. Each is wlan0 in a network namespace of its own. It needs a whole core,
 * so the classes that boot one run in the same thread, one after another.
 */
final class Guest implements AutoCloseable {
    /** The patience for several daemons to start and meet. Each takes half a minute of the emulated CPU. */
    static final Duration START = Duration.ofMinutes(6);

    private final List<String> nodes;
    private final Process qemu;
    private final BufferedReader answers;
    private final Writer scripts;

    Guest(String... nodes) throws IOException {
        this.nodes = List.of(nodes);
        Path boot = LabTestBase.LAUNCHER.resolveSibling("tests/guest/boot");
        qemu = new ProcessBuilder("setpriv", "--pdeathsig", "KILL", boot.toString(), String.valueOf(nodes.length))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        answers = qemu.inputReader(StandardCharsets.US_ASCII);
        scripts = qemu.outputWriter(StandardCharsets.US_ASCII);
        assertThat(answers.readLine())
                .as("the guest's first line; see build/guest/console.log")
                .isEqualTo("ready");
        for (int i = 0; i < nodes.length; i++) {
            output("""
                    ip netns add %2$s
                    iw phy phy%1$d set netns name %2$s
                    ip -n %2$s link set lo up
                    ip -n %2$s link set wlan%1$d name wlan0
                    """.formatted(i, nodes[i]));
        }
    }

    /** Puts these pairs in range of each other, and no others. Radios hear each other if their masks share a bit. */
    void connect(String... pairs) throws IOException {
        StringBuilder script = new StringBuilder();
        for (String node : nodes) {
            long mask = 0;
            for (int bit = 0; bit < pairs.length; bit++) {
                mask |= pairs[bit].contains(node) ? 1L << bit : 0;
            }
            script.append(
                    "echo %d >/sys/kernel/debug/ieee80211/phy%d/hwsim/group%n".formatted(mask, nodes.indexOf(node)));
        }
        output(script.toString());
    }

    LabTestBase.Result sh(String script) throws IOException {
        scripts.append(Base64.getEncoder().encodeToString(script.getBytes(StandardCharsets.UTF_8)))
                .append('\n')
                .flush();
        String[] answer =
                requireNonNull(answers.readLine(), "the guest stopped").split(" ", 2);
        return new LabTestBase.Result(
                Integer.parseInt(answer[0]), new String(Base64.getDecoder().decode(answer[1]), StandardCharsets.UTF_8));
    }

    /** As {@link #sh}, for a script that must succeed. */
    String output(String script) throws IOException {
        return sh(script).successful(script);
    }

    /** Runs one command on a node. */
    String on(String node, String command) throws IOException {
        return output("ip netns exec " + node + " " + command);
    }

    /** Starts a command on a node, with its output in /tmp/NODE.log. Returns its process id. */
    String start(String node, String command) throws IOException {
        return output("setsid ip netns exec %s %s >>/tmp/%1$s.log 2>&1 & echo $!".formatted(node, command))
                .strip();
    }

    /** Its links outlast the many seconds for which another JVM's start can keep it from sending. */
    String startDaemon(String node, String arguments) throws IOException {
        return start(node, LabTestBase.LAUNCHER + " run --set olsr.hello-validity=120 " + arguments);
    }

    <T> T status(String node, String path, Class<T> type) throws IOException {
        return new Gson().fromJson(on(node, "/busybox wget -q -O - http://127.0.0.1:6980" + path), type);
    }

    @Override
    public void close() {
        qemu.destroyForcibly().onExit().join();
    }
}
