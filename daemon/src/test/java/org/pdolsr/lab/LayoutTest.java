package org.pdolsr.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.config.ConfigException;
import org.pdolsr.sim.Capture;

class LayoutTest {
    private static final String LINKS = """
            {"links": [
              {"source": 1, "source_tq": 0.5, "target": 2, "target_tq": 0.9, "type": "wifi"},
              {"source": 2, "target": "roof top", "target_tq": 0},
              {"source": 1, "target": 3, "type": "vpn"}
            ]}""";

    @TempDir
    Path directory;

    private Layout read(byte[] bytes) throws IOException, ConfigException {
        return LayoutFile.read(Files.write(directory.resolve("mesh.json"), bytes));
    }

    private Layout read(String json) throws IOException, ConfigException {
        return read(json.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void theLatticeIsThePapers() {
        Layout lattice = Shapes.lattice(19);
        assertThat(lattice.hearersOf("i")).containsExactlyInAnyOrder("d", "e", "h", "j", "m", "n");
        assertThat(lattice.hearersOf("b")).containsExactlyInAnyOrder("a", "c", "e", "f");
        assertThat(lattice.hopsFrom("b", 1)).containsEntry("r", 4);
    }

    @ParameterizedTest
    @CsvSource({
        "line, 5, 4",
        "line:30, 30, 29",
        "ring:7, 7, 7",
        "grid, 9, 12",
        "grid:4x2, 8, 10",
        "lattice:37, 37, 90",
        "diamond, 8, 8"
    })
    void shapesHaveTheirSizes(String shape, int nodes, int links) {
        Layout layout = Shapes.parse(shape).orElseThrow();
        assertThat(layout.nodes()).hasSize(nodes);
        assertThat(layout.deliveries()).hasSize(2 * links);
    }

    @Test
    void readsALinkListWithLossAndOneWayLinks() throws Exception {
        Layout layout = read(LINKS);
        assertThat(layout.nodes()).containsExactly("1", "2", "roof_top", "3");
        assertThat(List.of(
                        layout.delivery("1", "2"),
                        layout.delivery("2", "1"),
                        layout.delivery("2", "roof_top"),
                        layout.delivery("roof_top", "2"),
                        layout.delivery("3", "1")))
                .containsExactly(0.5, 0.9, 1.0, 0.0, 1.0);
    }

    @Test
    void readsOlsrdsNetJson() throws Exception {
        Layout layout = read(Capture.resource("etx_ff.netjson.json"));
        assertThat(layout.nodes()).hasSize(6);
        assertThat(layout.deliveries()).hasSize(12);
        assertThat(layout.delivery("10.77.0.2", "10.77.0.5")).isCloseTo(0.7, within(0.05));
    }

    @Test
    void aCostThatIsNotAnEtxSaysNothingOfLoss() throws Exception {
        String json = "{'collection': [{'metric': 'rxcost', 'links': [{'source': 'a', 'target': 'b', 'cost': 96}]}]}";
        assertThat(read(json.replace('\'', '"')).delivery("b", "a")).isOne();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            `` | expected an object with a "links" array
            {"links": [ | mesh.json:1: not valid JSON
            {"links": []} | fewer than two nodes
            {"links": [{"source": 1}]} | links[0]: "target" must name a node
            {"links": [{"source": 1, "target": 1}]} | links[0]: a link needs two nodes
            {"links": [{"source": 1, "target": 2, "source_tq": 94}]} | "source_tq" is 94, not a number from 0 to 1
            """)
    void aMistakeIsNamed(String json, String message) {
        assertThatThrownBy(() -> read(json)).isInstanceOf(ConfigException.class).hasMessageContaining(message);
    }

    @Test
    void aMangledFileIsReadOrRefusedButNeverCrashes() throws IOException {
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 2000; i++) {
            byte[] bytes =
                    i % 2 == 0 ? LINKS.getBytes(StandardCharsets.UTF_8) : Capture.resource("etx_ff.netjson.json");
            bytes[random.nextInt(bytes.length)] = (byte) "[]{}\":,-e019 x".charAt(random.nextInt(14));
            try {
                assertThat(read(bytes).deliveries().values()).allMatch(delivery -> delivery > 0 && delivery <= 1);
            } catch (ConfigException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(200, 1900);
    }
}
