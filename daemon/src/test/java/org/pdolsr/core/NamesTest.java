package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collection;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.internal.keys.NameKeys;
import org.pdolsr.core.internal.names.Claim;
import org.pdolsr.core.internal.names.Directory;
import org.pdolsr.core.internal.names.OwnNames;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.core.wire.internal.NameEntry.Kind;
import org.pdolsr.core.wire.internal.NameExchange;
import org.pdolsr.core.wire.internal.NameMessage;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Simulation;

/** How names spread, in virtual time. */
class NamesTest {
    private Simulation sim;

    private void announce(String node, String... settings) throws ConfigException {
        OwnNames own = NameKeys.ownNames(Configs.settings(settings));
        sim.tell(sim.node(node), router -> router.names().configure(own, sim.nowMs()));
    }

    private void startNamed(Layout layout, String... settings) throws ConfigException {
        sim = new Simulation(layout, 1).startAll(settings);
        for (String node : layout.nodes()) {
            announce(node, "names.host=" + node);
        }
    }

    private Directory directory(String node) {
        return new Directory(sim.node(node).router.names().claims(), Map.of(), "olsr");
    }

    private Collection<String> namesAt(String node) {
        return directory(node).labels().values();
    }

    private boolean allKnowAll() {
        return sim.hosts().stream().allMatch(node -> namesAt(node).containsAll(sim.hosts()));
    }

    private long sent(int type, long durationMs) {
        long[] count = {0};
        sim.tap = packet -> count[0] += packet.messages().stream()
                .filter(message -> message.type() == type)
                .count();
        sim.run(durationMs);
        return count[0];
    }

    @ParameterizedTest
    @EnumSource
    void everyNodeLearnsEveryNameOnLossyLinks(TopologyMode mode) throws ConfigException {
        startNamed(Shapes.grid(8, 2).lose(0.2), "topology.mode=" + mode);

        assertThat(sim.msUntil(this::allKnowAll)).isLessThan(30_000);
    }

    /** By floods alone this takes up to their interval of two minutes. */
    @ParameterizedTest
    @EnumSource
    void namesCrossAHealedPartitionWithinSeconds(TopologyMode mode) throws ConfigException {
        startNamed(Shapes.grid(10, 1).link("e", "f", 0), "topology.mode=" + mode);
        sim.run(150_000);
        assertThat(namesAt("a")).containsExactlyInAnyOrder("a", "b", "c", "d", "e");

        sim.layout.link("e", "f", 1);

        assertThat(sim.msUntil(this::allKnowAll)).isLessThan(15_000);
    }

    @Test
    void aRelayWithoutAUseForNamesFetchesThemForANeighbourThatHasOne() throws ConfigException {
        sim = new Simulation(Shapes.grid(4, 1).link("a", "b", 0), 1).startAll();
        announce("a", "names.host=a");
        sim.layout.add("z").link("a", "z", 1);
        sim.start("z", Configs.router());
        announce("d", "names.hosts-file=/hosts");
        sim.run(140_000);

        sim.layout.link("a", "b", 1);

        assertThat(sim.msUntil(() -> namesAt("d").contains("a"))).isLessThan(15_000);
    }

    @Test
    void aNodeWithoutANameIsAskedForOnlyAFewTimes() throws ConfigException {
        sim = new Simulation(Shapes.grid(3, 1), 1).startAll();
        assertThat(sent(NameExchange.TYPE, 30_000) + sent(NameMessage.TYPE, 30_000))
                .isZero();

        announce("a", "names.host=a");

        assertThat(sent(NameExchange.TYPE, 60_000)).isBetween(1L, 15L);
        assertThat(sent(NameExchange.TYPE, 600_000)).isZero();
    }

    @Test
    void aNameThatIsGivenUpGoesAtOnceAndADeadNodesWithItsValidity() throws ConfigException {
        startNamed(Shapes.grid(3, 1));
        announce("b", "names.host=b", "names.interval=10", "names.validity=30");
        sim.run(20_000);

        announce("c", "names.host=hill");
        sim.run(3000);
        assertThat(namesAt("a")).containsExactlyInAnyOrder("a", "b", "hill");
        announce("c");
        sim.run(3000);
        assertThat(namesAt("a")).containsExactlyInAnyOrder("a", "b");
        sim.kill("b");
        sim.run(35_000);
        assertThat(namesAt("a")).containsExactly("a");
    }

    @Test
    void olsrdRelaysEveryKindOfEntry() throws ConfigException {
        sim = new Simulation(Shapes.grid(3, 1), 1);
        sim.start("a", Configs.router("announce=0.0.0.0/0"));
        sim.startOlsrd("b", 5000);
        sim.start("c", Configs.router());
        announce(
                "a",
                "names.host=a",
                "names.other-hosts=cam=192.168.6.2",
                "names.name-servers=self",
                "names.services=http://a.olsr:80/|tcp|Cam, roof,ftp://a.olsr:21|tcp|Files",
                "names.position=52.5,-13.4");

        sim.run(90_000);

        assertThat(sim.node("c").router.names().claims())
                .extracting(claim -> claim.entry().kind() + " " + claim.entry().address() + " "
                        + claim.entry().text())
                .containsExactly(
                        "host " + sim.address("a") + " a",
                        "host 192.168.6.2 cam",
                        "name-server " + sim.address("a") + " ",
                        "service 0.0.0.0 http://a.olsr:80/|tcp|Cam, roof",
                        "service 0.0.0.0 ftp://a.olsr:21|tcp|Files",
                        "position 0.0.0.0 52.500000,-13.400000,1");
    }

    @Test
    void ofTwoNodesWithOneNameAllOthersPickTheSameWhileItIsReachable() throws ConfigException {
        startNamed(Shapes.grid(3, 1));
        announce("a", "names.host=pi");
        announce("c", "names.host=PI.olsr");
        sim.run(20_000);

        assertThat(directory("b").conflicts())
                .containsExactly(new Directory.Conflict("pi.olsr", sim.address("a"), sim.address("c")));
        assertThat(directory("c").conflicts())
                .containsExactly(new Directory.Conflict("pi.olsr", sim.address("c"), sim.address("a")));

        sim.stopGracefully("a");
        sim.run(5000);
        Directory after = directory("b");
        assertThat(after.conflicts()).isEmpty();
        assertThat(after.of(Kind.HOST))
                .filteredOn(after::holds)
                .extracting(Claim::node)
                .containsExactly(sim.address("b"), sim.address("c"));
    }

    @Test
    void theTableOfNamesIsBounded() throws ConfigException {
        startNamed(Shapes.grid(6, 1));
        sim.start("a", Configs.router("limits.nodes=3"));
        sim.run(60_000);

        assertThat(namesAt("a")).hasSize(3);
        assertThat(sim.node("a").events(Event.LimitReached.class))
                .extracting(Event.LimitReached::table)
                .contains("names");
    }

    @Test
    void onlyWholeAddressesAndHostRoutesAreAnnotated() {
        Map<String, String> labels = Map.of("10.0.0.1", "hill", "fd00::1", "dale");

        assertThat(Directory.annotate(
                        "10.0.0.1/32 10.0.0.1/24 10.0.0.11 110.0.0.1 fd00::1: fd00::10 10.0.0.1,", labels))
                .isEqualTo(
                        "10.0.0.1/32 (hill) 10.0.0.1/24 10.0.0.11 110.0.0.1 fd00::1 (dale): fd00::10 10.0.0.1 (hill),");
    }
}
