package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.Plugin;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.StatusReply;

/** Whom olsrd and pdolsr serve, and where, when they run on the same {@code PlParam} lines. */
class OlsrdPluginsTest extends LabTestBase {
    private static final String FIRST = """
            PlParam "port" "81" PlParam "listen" "127.0.0.5" PlParam "accept" "127.0.0.2"
            PlParam "allowlocalhost" "yes" PlParam "httpheaders" "no"
            """;
    private static final String SECOND = """
            PlParam "port" "82" PlParam "listen" "127.0.0.6" PlParam "accept" "127.0.0.3"
            PlParam "allowlocalhost" "no" PlParam "httpheaders" "yes"
            """;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void ofTwoLinesTheFirstCounts(boolean twoBlocks) throws Exception {
        Olsrd.assumePresent();
        build(new Layout().add("a").add("b"));
        String load = "LoadPlugin \"%s\" {\n".formatted(Olsrd.library(Plugin.TXTINFO));
        String text = load + FIRST + (twoBlocks ? "}\n" + load : "") + SECOND + Olsrd.WAIT_FOR_REQUEST + "\n}";
        lab.start(lab.node("a"), Olsrd.command(Olsrd.configure(lab.node("a"), text)));
        Path ours = Olsrd.configure(lab.node("b"), text);
        lab.start(lab.node("b"), lab.pdolsr(List.of("run", "--config", ours.toString())));

        for (LabNode node : lab.nodes()) {
            eventually(() -> assertThat(reply(node, "127.0.0.2", "127.0.0.5", 81))
                    .as(node.name())
                    .startsWith("Table:"));
            assertThat(reply(node, "127.0.0.1", "127.0.0.5", 81))
                    .as(node.name())
                    .startsWith("Table:");
            assertThat(List.of(
                            reply(node, "127.0.0.3", "127.0.0.5", 81),
                            reply(node, "127.0.0.2", "127.0.0.6", 81),
                            reply(node, "127.0.0.2", "127.0.0.5", 82)))
                    .as(node.name())
                    .noneMatch(reply -> reply.contains("Table:"));
        }
    }

    /** To an empty request, which alone shows {@code httpheaders}. Empty if the connection is refused or reset. */
    private static String reply(LabNode node, String client, String server, int port) throws IOException {
        return node.namespace().call(() -> {
            try {
                StatusReply reply = StatusReply.ask(new Socket(server, port, InetAddress.getByName(client), 0), "\n");
                return reply.statusLine() + reply.body();
            } catch (SocketException e) {
                return "";
            }
        });
    }
}
