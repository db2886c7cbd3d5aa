package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.model.Capability;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Commands;
import org.testcontainers.containers.Container;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;

/** The real image, in containers that each share a network with their neighbours alone. */
@Tag("system")
class DockerTest extends Patient {
    private static final String IMAGE = "pdolsr-test";

    /** Joins all its networks before it starts. Docker refuses a network that a container has a route into. */
    private static final class Node extends GenericContainer<Node> {
        private final List<Network> networks;

        Node(List<Network> networks) {
            super(IMAGE);
            this.networks = networks;
            withNetwork(networks.get(0));
        }

        @Override
        protected void containerIsCreated(String id) {
            networks.stream()
                    .skip(1)
                    .forEach(network -> getDockerClient()
                            .connectToNetworkCmd()
                            .withNetworkId(network.getId())
                            .withContainerId(id)
                            .exec());
        }
    }

    private final Map<String, GenericContainer<?>> nodes = new TreeMap<>();
    private final Map<String, Network> networks = new LinkedHashMap<>();

    private static String lab(String arguments) throws IOException {
        return Commands.run(
                "sh",
                "-c",
                "PDOLSR_IMAGE=%s COMPOSE_PROJECT_NAME=%1$s exec \"$0\" %s".formatted(IMAGE, arguments),
                Packages.ROOT.resolve("docker/lab").toString());
    }

    /** That also builds the image. */
    @BeforeAll
    static void startTheComposeLab() throws IOException {
        assertThat(System.getenv("BASE"))
                .as("the base image that tests/system/with-docker makes")
                .isNotNull();
        lab("");
    }

    @AfterAll
    static void removeTheComposeLab() throws IOException {
        lab("down");
    }

    @AfterEach
    void removeContainers() {
        nodes.values().forEach(GenericContainer::stop);
        networks.values().forEach(Network::close);
    }

    @Test
    void inTheComposeLabOnlyLoadOnThePathCounts() throws Exception {
        eventually(() -> assertThat(lab("on e ping -c 1 -W 2 10.77.6.6")).contains("ttl=61"));
        lab("load");
        eventually(() -> assertThat(lab("on a pdolsr explain 10.77.3.4"))
                .contains("UDP    via 10.77.2.3")
                .containsPattern("10.77.1.2 on .* at 10.77.1.2 +(\\d|1[0-3])\n")
                .containsPattern("10.77.2.3 on .* at 10.77.2.3 +16\n"));
        eventually(() -> assertThat(lab("ps")).contains("healthy").doesNotContain("unhealthy", "starting"));
        assertThat(lab("logs").lines())
                .noneMatch(line -> line.contains("warning") && !line.contains(".send_redirects"));
    }

    @Test
    void aDiamondRoutesSplitsAndRecovers() throws Exception {
        startMesh("ab", "ac", "bd", "cd", "be", "cf");
        String d = address("d", "bd");
        eventually(() -> assertThat(on("a", "ping -c 1 -W 2 " + d)).contains("ttl=63"));

        on("d", "iperf3 -s -D -B %s; iperf3 -s -D -B %1$s -p 5202".formatted(d));
        eventually(() -> on("e", "ping -c 1 -W 2 " + d));
        eventually(() -> on("f", "ping -c 1 -W 2 " + d));
        on("e", "iperf3 -t 300 -u -b 2M -l 200 -c " + d + " >/dev/null 2>&1 &");
        on("f", "iperf3 -t 300 -P 6 -b 16K -l 500 -p 5202 -c " + d + " >/dev/null 2>&1 &");
        eventually(() -> {
            assertThat(on("a", "ip route get " + d + " ipproto tcp")).contains("via " + address("b", "ab"));
            assertThat(on("a", "ip route get " + d + " ipproto udp")).contains("via " + address("c", "ac"));
        });

        GenericContainer<?> c = nodes.get("c");
        c.getDockerClient().stopContainerCmd(c.getContainerId()).withTimeout(60).exec();
        assertThat(c.getCurrentContainerInfo().getState().getExitCodeLong()).isZero();
        assertThat(c.getLogs()).contains("stopping on SIGTERM");
        eventually(
                () -> assertThat(on("a", "ip route get " + d + " ipproto udp")).contains("via " + address("b", "ab")));
        eventually(() -> on("a", "ping -c 1 -W 2 " + d));

        on("a", "pdolsr-healthcheck && ! PDOLSR_HTTP_LISTEN=127.0.0.1:1 pdolsr-healthcheck");
    }

    /** Each link is two nodes' names. */
    private void startMesh(String... links) {
        for (String link : links) {
            networks.put(
                    link,
                    Network.builder()
                            .createNetworkCmdModifier(create -> create.withOptions(
                                    Map.of("com.docker.network.bridge.enable_ip_masquerade", "false")))
                            .build());
        }
        for (String name : new TreeSet<>(List.of(String.join("", links).split("")))) {
            List<Network> its = Stream.of(links)
                    .filter(link -> link.contains(name))
                    .map(networks::get)
                    .toList();
            GenericContainer<?> node = new Node(its)
                    .withEnv(
                            "PDOLSR_INTERFACES",
                            IntStream.range(0, its.size())
                                    .mapToObj(i -> "eth" + i)
                                    .collect(Collectors.joining(",")))
                    .withEnv("PDOLSR_LOAD_MULTIPATH", "false")
                    .withCreateContainerCmdModifier(create -> create.getHostConfig()
                            .withCapDrop(Capability.ALL)
                            .withCapAdd(Capability.NET_ADMIN, Capability.NET_RAW)
                            .withReadonlyRootfs(name.equals("a"))
                            .withSysctls(Map.of(
                                    "net.ipv4.ip_forward",
                                    "1",
                                    "net.ipv4.conf.all.rp_filter",
                                    "0",
                                    "net.ipv4.conf.default.rp_filter",
                                    "0")))
                    .waitingFor(Wait.forLogMessage(".*status at.*", 1).withStartupTimeout(PATIENCE));
            nodes.put(name, node);
            node.start();
        }
    }

    private String address(String node, String link) {
        return nodes.get(node).getCurrentContainerInfo().getNetworkSettings().getNetworks().values().stream()
                .filter(network -> networks.get(link).getId().equals(network.getNetworkID()))
                .findFirst()
                .orElseThrow()
                .getIpAddress();
    }

    private String on(String node, String script) throws Exception {
        Container.ExecResult result = nodes.get(node).execInContainer("sh", "-c", "exec 2>&1; " + script);
        return new LabTestBase.Result(result.getExitCode(), result.getStdout()).successful(script);
    }
}
