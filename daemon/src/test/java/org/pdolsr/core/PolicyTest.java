package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.Policy;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.SimNode;
import org.pdolsr.sim.Simulation;

/** Filters, costs and the choice of gateway. */
class PolicyTest {
    private static final Prefix INTERNET = Prefix.parse("0.0.0.0/0");
    private static final String GATEWAY = "announce=0.0.0.0/0";

    private static String exit(Simulation sim, String from) {
        List<String> hops = sim.hops(from, INTERNET, NextHops::tcp);
        return hops.get(hops.size() - 1);
    }

    private static void reconfigure(Simulation sim, String node, String... settings) {
        sim.tell(sim.node(node), router -> router.reconfigure(Configs.router(settings), sim.nowMs()));
        sim.run(15_000);
    }

    @ParameterizedTest
    @EnumSource
    void aFilterRefusesOneGatewayOrPrefixAndNothingElse(TopologyMode kind) {
        String mode = "topology.mode=" + kind;
        Simulation sim = new Simulation(Shapes.grid(4, 1), 1).startAll(mode);
        sim.start("a", Configs.router(mode, GATEWAY + ",192.168.1.0/24,192.168.2.0/24,172.16.0.0/12"));
        sim.start("d", Configs.router(mode, GATEWAY));
        sim.run(20_000);
        assertThat(exit(sim, "b")).isEqualTo("a");

        reconfigure(
                sim,
                "b",
                mode,
                "filter.import=deny 0.0.0.0/0 from 10.77.0.1, allow 192.168.2.0/24, deny 192.168.0.0/16+");

        assertThat(exit(sim, "b")).isEqualTo("d");
        assertThat(sim.node("b").routes.keySet())
                .map(Prefix::toString)
                .containsExactlyInAnyOrder(
                        "0.0.0.0/0", "192.168.2.0/24", "172.16.0.0/12", "10.77.0.1/32", "10.77.0.3/32", "10.77.0.4/32");
    }

    @ParameterizedTest
    @ValueSource(strings = {"interface.a.cost=3", "interface.a.neighbor-costs=10.77.0.3=3"})
    void aCostMakesBothEndsAvoidALink(String setting) {
        Simulation sim = new Simulation(
                new Layout().chain("a", "b").chain("a/1", "b/1").chain("a", "c").chain("b", "c"), 2);
        String cost = setting.replace("10.77.0.3", sim.address("c").toString());
        sim.startAll().start("a", Configs.router(cost));
        sim.run(30_000);

        assertThat(sim.path("a", "c", NextHops::plain)).isEqualTo("a-b-c");
        assertThat(sim.path("c", "a", NextHops::plain)).isEqualTo("c-b-a");
    }

    @Test
    void theGatewayInUseIsKeptUntilAnotherIsClearlyNearer() {
        Simulation sim = new Simulation(Shapes.grid(3, 1), 3).startAll();
        sim.start("c", Configs.router(GATEWAY));
        sim.run(15_000);
        reconfigure(sim, "a", GATEWAY);
        assertThat(exit(sim, "b")).isEqualTo("c");

        reconfigure(sim, "b", "interface.b.neighbor-costs=10.77.0.3=1.7");
        assertThat(exit(sim, "b")).isEqualTo("c");

        reconfigure(sim, "b", "interface.b.neighbor-costs=10.77.0.3=2.3");
        assertThat(exit(sim, "b")).isEqualTo("a");
    }

    /** With a margin of several hops, as olsrd's NatThreshold can give, neighbours would send to each other. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void keepingAGatewayMakesNoLoop(int seed) {
        Layout layout = Meshes.randomGeometric(30, new Random(seed));
        Simulation sim = new Simulation(layout, seed);
        sim.channel = Meshes.steadyApparentLoss(layout);
        String[] settings = {"gateway.margin=100", "mobility.back-off=false"};
        sim.startAll(settings).run(40_000);
        Set<String> gateways = new HashSet<>();
        for (int i = 0; i < 5; i++) {
            gateways.add("n" + i);
            reconfigure(sim, "n" + i, settings[0], settings[1], GATEWAY);
            for (SimNode node : sim.nodes()) {
                assertThat(!node.routes.containsKey(INTERNET) || gateways.contains(exit(sim, node.name)))
                        .as(sim.hops(node.name, INTERNET, NextHops::tcp).toString())
                        .isTrue();
            }
        }
    }

    @Test
    void nothingIsRelayedOntoASilentInterface() {
        Simulation sim = new Simulation(new Layout().chain("a", "b").chain("b/1", "c"), 4).startAll();
        RouterConfig plain = Configs.router();
        Policy silent = new Policy(List.of(), 0, Map.of(), Map.of(), Set.of("b/1"));
        sim.start(
                "b",
                new RouterConfig(
                        plain.family(),
                        plain.dialect(),
                        null,
                        List.of(),
                        plain.mode(),
                        plain.olsr(),
                        plain.mobility(),
                        plain.load(),
                        silent,
                        plain.limits()));
        Set<String> relaying = new HashSet<>();
        sim.tap = sent -> sent.messages().stream()
                .filter(message -> message.hopCount() > 0)
                .forEach(any -> relaying.add(sent.from()));
        sim.run(30_000);

        assertThat(relaying).containsExactly("b");
    }
}
