package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Cables;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.ScriptedNeighbor;

/** What an operator sees of real daemons, through the programs that they would use. Pictures go to build/map. */
@Tag("system")
class MapTest extends LabTestBase {
    private static final String PAGE = "http://127.0.0.1:6980/";
    private static final Path PICTURES = LAUNCHER.resolveSibling("build/map");

    /** Clicks on a node of those that match and stand clear of all others. Returns its address. */
    private static String choose(Browser browser, String addressPattern) throws Exception {
        AtomicReference<String> chosen = new AtomicReference<>();
        // The nodes move until the layout has settled, and in a large mesh some end within a pixel of each other.
        eventually(() -> {
            JsonArray place = browser.evaluate("""
                    return import("./map.js").then(({mesh, drawing}) => {
                      const box = document.querySelector("canvas").getBoundingClientRect();
                      const all = [...mesh.nodes.values()].map((node) => [node.id, ...drawing.placeOf(node)]);
                      const isClear = ([id, x, y]) =>
                        all.every((other) => other[0] === id || Math.hypot(other[1] - x, other[2] - y) > 4);
                      const [id, x, y] = all.find((node) => /^%s$/.test(node[0]) && isClear(node)) ?? [];
                      return id ? [id, box.x + x, box.y + y] : [];
                    })""".formatted(addressPattern)).getAsJsonArray();
            assertThat(place).isNotEmpty();
            chosen.set(place.get(0).getAsString());
            browser.click(place.get(1).getAsInt(), place.get(2).getAsInt());
            Thread.sleep(500);
            assertThat(browser.text("#verdict")).contains("at node " + chosen + ".");
        });
        return chosen.get();
    }

    @Test
    void nodesAreShownAndFoundByName() throws Exception {
        build(new Layout().chain("a", "b", "c"));
        List.of("a", "b", "c").forEach(node -> daemon(node, "names.host=" + node + "-hill"));
        awaitAllRouted();
        Browser browser = new Browser(lab, lab.node("a"));
        browser.open(PAGE, 1200, 640);
        eventually(
                () -> assertThat(browser.text("#routes")).contains("10.77.0.2/32 (b-hill)", "10.77.0.3/32 (c-hill)"));

        browser.evaluate("""
                const search = document.getElementById("search");
                search.value = "C-hill.olsr";
                return search.dispatchEvent(new Event("input"))""");

        assertThat(browser.text("#routes")).contains("10.77.0.3/32").doesNotContain("10.77.0.2/32");
    }

    @Test
    void aClickShowsWhereTcpAndUdpGoAndWhy() throws Exception {
        // The lossy link must stay outside the cost margin whatever its luck, or a relay might prefer it for its load.
        build(Shapes.diamond().chain("d", "i", "j").chain("d", "k", "j").link("f", "i", 0.4));
        Process first = daemon("a", NO_TRAINS);
        lab.layout().nodes().stream()
                .skip(1)
                .forEach(node -> daemon(node, NO_TRAINS, node.equals("j") ? "announce=0.0.0.0/0" : "announce="));
        awaitAllRouted();
        lab.traffic().udp(lab.node("e"), lab.node("f"), 1500);
        lab.traffic().tcp(lab.node("g"), lab.node("h"), 4, 16);
        // The browser's own lookups go to the gateway, and a flow in use would stay on whichever path came first.
        eventually(() -> assertThat(output("a", "$PDOLSR explain 10.77.0.10")).contains("moved here for less traffic"));
        Browser browser = new Browser(lab, lab.node("a"));

        browser.open(PAGE, 1200, 640);
        choose(browser, "10.77.0.10");
        eventually(() -> assertThat(browser.text("#paths"))
                .containsSubsequence("TCP via 10.77.0.2", "10.77.0.1 › 10.77.0.2 › 10.77.0.4")
                .containsSubsequence("UDP via 10.77.0.3", "less traffic", "10.77.0.1 › 10.77.0.3 › 10.77.0.4"));
        eventually(() ->
                assertThat(browser.text("#bottlenecks")).containsPattern("10.77.0.2\\s+[1-9]\\d\\.\\d % at 10.77.0.2"));
        assertThat(browser.text("#summary")).contains("11 nodes");
        assertThat(browser.text("#neighbors")).contains("10.77.0.2", "mesh0");
        assertThat(browser.text("#routes")).contains("0.0.0.0/0");
        browser.photograph(PICTURES.resolve("desk.png"));

        browser.open(PAGE, 390, 800);
        choose(browser, "10.77.0.4");
        assertThat(browser.evaluate("return document.documentElement.scrollWidth")
                        .getAsInt())
                .isEqualTo(390);
        browser.photograph(PICTURES.resolve("phone.png"));
        assertThat(browser.errors()).isEmpty();

        String promtool =
                LAUNCHER.resolveSibling("build/prometheus/usr/bin/promtool").toString();
        String metrics = "exec 3<>/dev/tcp/127.0.0.1/6980; echo /plain/metrics >&3; cat <&3";
        assertThat(output("a", metrics))
                .contains("pdolsr_routes 11\n", "pdolsr_link_up{interface=\"mesh0\",neighbor=\"10.77.0.2\"} 1");
        assertThat(output("a", metrics + " | " + promtool + " check metrics")).isEmpty();
        assertThat(output("a", "set -o pipefail; $PDOLSR show topology --dot | dot -Tplain"))
                .contains("edge \"10.77.0.10\" \"0.0.0.0/0\"");

        stop(first);
        eventually(() -> assertThat(browser.text("#summary")).contains("does not answer"));
        browser.quit();
    }

    @Test
    void eachLinkShowsItsRateAndAFailedOneIsNamed() throws Exception {
        build(new Layout().chain("b", "a", "c").chain("a", "d"));
        daemon("a", "interface.mesh0.neighbor-rates-mbps=" + lab.node("b").address() + "=6");
        Stream.of("b", "c", "d").forEach(this::daemon);
        String deaf = lab.node("d").address().toString();
        output(
                "d",
                "nft 'add table ip deaf; add chain ip deaf in { type filter hook input priority 0; };"
                        + " add rule ip deaf in ip daddr " + deaf + " udp dport 698 drop'");
        awaitAllRouted();
        Browser browser = new Browser(lab, lab.node("a"));
        // The verdict on an idle link would take minutes.
        lab.traffic().udp(lab.node("a"), lab.node("d"), 500);

        browser.open(PAGE, 1200, 720);
        String slow = choose(browser, lab.node("b").address().toString());
        String slowRow = slow + "\\s+6 Mbit/s\\s+setting\\s+<?\\d+ ms\\s+4\\.9\\d";
        eventually(() -> assertThat(browser.text("#links"))
                .containsPattern(slowRow)
                .containsPattern(lab.node("c").address() + "\\s+\\S+ [MG]bit/s\\s+measured")
                .containsPattern(deaf + "\\s.*\\d failed"));
        eventually(() -> assertThat(browser.text("#first-links"))
                .containsPattern(slowRow)
                .doesNotContain(deaf));
        browser.photograph(PICTURES.resolve("links.png"));
        assertThat(browser.errors()).isEmpty();
        browser.quit();

        eventually(() -> assertThat(sh("a", "$PDOLSR doctor").output())
                .containsOnlyOnce("answers no unicast")
                .contains("the broadcasts of " + deaf + " arrive"));
    }

    @Test
    void spreadSessionsShowEachPathAndItsWeight() throws Exception {
        build(Cables.twoPathNodes());
        Cables.addTwoPaths(lab);
        lab.layout().nodes().forEach(node -> daemon(node, Cables.ALL_INTERFACES));
        assertPings("a", "10.77.0.5");
        Browser browser = new Browser(lab, lab.node("a"));

        browser.open(PAGE, 1200, 720);
        choose(browser, "10.77.0.5");
        eventually(() -> assertThat(browser.text("#bottlenecks"))
                .containsPattern("10.88.1.2\\s.* at 10.77.0.3\\s+\\d+")
                .containsPattern("10.88.2.2\\s.* at 10.77.0.4\\s+\\d+"));
        String furtherPaths = "return import('./map.js').then(({drawing}) => drawing.furtherTcpPaths.join())";
        eventually(() ->
                assertThat(browser.evaluate(furtherPaths).getAsString()).matches("10.77.0.2,10.77.0.[34],10.77.0.5"));
        browser.photograph(PICTURES.resolve("spread.png"));
        assertThat(browser.errors()).isEmpty();
        browser.quit();
    }

    @Test
    void aThousandNodesCanBeSearchedAndChosen() throws Exception {
        build(Shapes.grid(2, 1));
        daemon("a");
        try (ScriptedNeighbor neighbor =
                new ScriptedNeighbor(lab.node("b"), lab.node("a"), Meshes.unitDisc(999, 6, new Random(1)))) {
            eventually(() -> assertThat(lab.node("a").routedDestinations()).hasSize(999));
            Browser browser = new Browser(lab, lab.node("a"));
            browser.open(PAGE, 1200, 640);
            eventually(() -> assertThat(browser.text("#summary")).contains("1000 nodes"));
            assertThat(browser.text("#more")).isEqualTo("and 899 more");

            String far = choose(browser, "10.128.2.*");
            assertThat(browser.text("#paths")).contains("› " + far);
            browser.evaluate(("const box = document.querySelector('#search'); box.value"
                            + " = '%s/'; box.dispatchEvent(new Event('input'))")
                    .formatted(neighbor.addressOf("n900")));
            assertThat(browser.text("#routes tbody"))
                    .contains(neighbor.addressOf("n900") + "/32")
                    .hasLineCount(1);
            browser.photograph(PICTURES.resolve("large.png"));
            assertThat(browser.errors()).isEmpty();
            browser.quit();
        }
    }
}
