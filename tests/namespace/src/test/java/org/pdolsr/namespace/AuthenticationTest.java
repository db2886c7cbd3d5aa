package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pdolsr.auth.KeyRing;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;

/** Keys on real daemons. */
class AuthenticationTest extends LabTestBase {
    @TempDir
    Path directory;

    private final Map<String, Process> daemons = new HashMap<>();

    private Path configure(String node, boolean required, String... keys) throws IOException {
        Path keyFile = Files.writeString(directory.resolve(node + ".keys"), String.join("\n", keys));
        String auth = "[auth]\nkey-file = '%s'\nrequire = %b".formatted(keyFile, required);
        return Files.writeString(
                directory.resolve(node + ".toml"), "interfaces = ['mesh0']\n" + (keys.length == 0 ? "" : auth));
    }

    private void start(String node, String... keys) throws IOException {
        String file = configure(node, true, keys).toString();
        daemons.put(node, lab.start(lab.node(node), lab.pdolsr(List.of("run", "--config", file))));
    }

    private void reloadAll(boolean required, String... keys) throws Exception {
        for (String node : List.of("a", "b", "c")) {
            configure(node, required, keys);
            int reloads = log(node).split("settings reloaded", -1).length;
            signal("HUP", daemons.get(node).pid());
            eventually(
                    () -> assertThat(log(node).split("settings reloaded", -1)).hasSize(reloads + 1));
        }
        long packets = counter("b", "packets_received");
        eventually(() -> assertThat(counter("b", "packets_received")).isGreaterThan(packets + 5));
    }

    @Test
    void aRunningMeshTakesUpKeysAndRotatesThemWithNothingLost() throws Exception {
        build(Shapes.grid(3, 1));
        String first = output("a", "$PDOLSR keygen").strip();
        String second = output("a", "$PDOLSR keygen").strip();
        for (String node : lab.layout().nodes()) {
            start(node);
        }
        awaitAllRouted();

        reloadAll(false, first);
        reloadAll(true, first);
        long refused = counter("b", "auth_failures") + counter("b", "auth_not_fresh");
        reloadAll(true, first, second);
        reloadAll(true, second, first);
        reloadAll(true, second);

        assertThat(counter("b", "auth_failures") + counter("b", "auth_not_fresh"))
                .isEqualTo(refused);
        assertThat(log("a") + log("b") + log("c") + output("a", "$PDOLSR check-config " + directory.resolve("a.toml")))
                .doesNotContain("is down", "removed", first, second);
        assertPings("a", lab.node("c").address());
    }

    @Test
    void noKeyAWrongKeyAndARecordingGainNothing() throws Exception {
        build(new Layout().chain("b", "a", "c").chain("a", "d"));
        String key = KeyRing.newKey();
        start("c");
        start("d", KeyRing.newKey());
        List<byte[]> recording = new ArrayList<>();
        start("b", key);
        start("a", key);
        eventually(() -> assertThat(lab.node("a").routedDestinations()).containsExactly("10.77.0.1"));
        stop(daemons.get("a"));
        try (DatagramSocket ear = lab.node("a").namespace().call(() -> new DatagramSocket(Packet.UDP_PORT))) {
            ear.setSoTimeout((int) PATIENCE.toMillis());
            while (recording.size() < 5) {
                DatagramPacket heard = new DatagramPacket(new byte[1500], 1500);
                ear.receive(heard);
                if (heard.getAddress().equals(lab.node("b").address().toInetAddress())) {
                    recording.add(Arrays.copyOf(heard.getData(), heard.getLength()));
                }
            }
        }
        stop(daemons.get("b"));

        start("a", key);
        eventually(() -> assertThat(counter("a", "auth_failures")).isPositive());
        try (DatagramSocket mouth = lab.node("b").namespace().call(() -> new DatagramSocket(Packet.UDP_PORT))) {
            for (byte[] datagram : recording) {
                mouth.send(new DatagramPacket(
                        datagram, datagram.length, new InetSocketAddress("10.77.255.255", Packet.UDP_PORT)));
            }
        }
        eventually(() -> assertThat(counter("a", "auth_not_fresh")).isPositive());
        assertThat(counter("a", "packets_received"))
                .as("what reached the router")
                .isZero();
        assertThat(log("a")).containsPattern("refused a packet from 10\\.77\\.0\\.[34]");
        assertThat(lab.node("c").routedDestinations()).isEmpty();
        assertThat(lab.node("d").routedDestinations()).isEmpty();
    }
}
