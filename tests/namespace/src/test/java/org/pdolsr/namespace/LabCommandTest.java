package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.Endpoint;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Layout;
import org.pdolsr.status.StatusClient;

/** {@code pdolsr lab} as a user runs it. */
class LabCommandTest extends LabTestBase {
    @TempDir
    Path directory;

    private Process process;

    /** In a process group of its own, and with SIGINT ignored as in the background job of a script. */
    private void startLab(String... arguments) throws IOException {
        List<String> command =
                new ArrayList<>(List.of("setsid", "env", "--ignore-signal=INT", LAUNCHER.toString(), "lab"));
        command.addAll(List.of(arguments));
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("out").toFile())
                .start();
    }

    @AfterEach
    void stopLab() throws InterruptedException {
        stop(process);
    }

    private String printed() throws IOException {
        return Files.readString(directory.resolve("out"));
    }

    private void type(String line) throws IOException {
        process.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();
    }

    private List<ProcessHandle> awaitDaemons(int count) throws Exception {
        Supplier<List<ProcessHandle>> daemons = () -> process.children()
                .filter(child -> child.info().command().orElse("").endsWith("/java"))
                .toList();
        eventually(() -> assertThat(daemons.get()).hasSize(count));
        return daemons.get();
    }

    private void assertNothingLeftOf(Process finished) throws IOException {
        String prefix = "pdolsr" + finished.pid() + "-";
        assertThat(Commands.run("ip", "netns")).doesNotContain(prefix);
        assertThat(Path.of("/run/pdolsr-lab")).isDirectoryNotContaining("glob:**/" + prefix + "*");
    }

    @Test
    void withNoArgumentItShowsTcpAndUdpPartWays() throws Exception {
        startLab();
        assertThat(exitStatus(process)).isZero();
        assertThat(printed())
                .containsSubsequence(
                        "Every connected pair is routed",
                        "before load",
                        "TCP   a-b-d",
                        "UDP   a-b-d",
                        "after load",
                        "TCP   a-b-d",
                        "UDP   a-c-d",
                        "The lab is removed");
        assertNothingLeftOf(process);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void ctrlCRemovesEverything(boolean atThePrompt) throws Exception {
        startLab("line:3", "--stay");
        List<ProcessHandle> daemons = awaitDaemons(3);
        if (atThePrompt) {
            eventually(() -> assertThat(printed()).contains("lab> "));
        }
        signal("INT", -process.pid());
        assertThat(exitStatus(process)).isZero();
        assertThat(daemons).noneMatch(ProcessHandle::isAlive);
        assertNothingLeftOf(process);
    }

    @Test
    void theMapIsShownOnTheHost() throws Exception {
        startLab("line:2", "--map", "0");
        eventually(() -> assertThat(printed()).contains("The map of a is at http://127.0.0.1:"));
        StatusClient client =
                new StatusClient(Endpoint.parse(printed().replaceAll("(?s).*http://([\\d.:]+)/.*", "$1")));

        eventually(() -> assertThat(client.get("/v1/routes")).contains("10.77.0.2/32"));
        assertThat(client.get("/")).contains("<canvas");
        assertThat(client.get("/d3.js")).contains("forceSimulation");
    }

    @Test
    void aKilledLabsDaemonsStopAndTheNextLabRemovesTheRest() throws Exception {
        startLab("line:2", "--stay");
        List<ProcessHandle> daemons = awaitDaemons(2);
        process.destroyForcibly().waitFor();
        // An orphan that has ended has no command, even while nobody has reaped it.
        eventually(() ->
                assertThat(daemons).allMatch(daemon -> daemon.info().command().isEmpty()));
        build(new Layout().chain("a", "b"));
        assertNothingLeftOf(process);
    }

    @Test
    void itStaysUpOnAFileWithAOneWayLinkAndTakesCommands() throws Exception {
        Path file = Files.writeString(directory.resolve("mesh.json"), """
                {"links": [{"source": "x", "target": "y"}, {"source": "y", "target": "z"},
                           {"source": "x", "target": "z", "target_tq": 0}]}""");
        startLab(file.toString(), "--stay", "--set", "olsr.hello-interval=0.3");
        assertPrints("path x z", "UDP   x-y-z");
        assertPrints("show z neighbors", "asymmetric");
        assertPrints("enter x ping -c 1 10.77.0.3", "1 received");
        assertPrints("cut x nowhere", "no node 'nowhere'");
        type("link x z");
        type("cut x y");
        assertPrints("path x y", "UDP   x-z-y");
        type("quit");
        assertThat(exitStatus(process)).isZero();
        assertNothingLeftOf(process);
    }

    private void assertPrints(String command, String text) throws Exception {
        eventually(() -> {
            int prompts = printed().split("lab> ", -1).length;
            assertThat(prompts).isGreaterThan(1);
            type(command);
            eventually(() -> assertThat(printed().split("lab> ", -1)).hasSizeGreaterThan(prompts));
            assertThat(printed()).contains(text);
        });
    }
}
