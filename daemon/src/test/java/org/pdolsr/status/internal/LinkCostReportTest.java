package org.pdolsr.status.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.Gson;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.ConfigException;
import org.pdolsr.core.internal.snapshot.Snapshots;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.fib.FibStatus;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Configs;
import org.pdolsr.sim.Simulation;
import org.pdolsr.status.Host;
import org.pdolsr.status.NodeStatus;
import org.pdolsr.status.Reports;

/** What node a's pages say of its link to b, which takes 4 ms each way. */
class LinkCostReportTest {
    private static final int PROBE_TYPE = 215;
    private static final String LINK = "{interface=\"a\",neighbor=\"10.77.0.2\"";

    /** A frame takes 170 + 8800 / 6 µs at 6 Mbit/s, and 170 + 8800 / 54 µs at the reference rate. */
    private static final double COST_AT_6_MBPS = 4.915;

    private final Simulation sim = new Simulation(new Layout().chain("a", "b", "c"), 1);

    private void start(String... settings) {
        sim.delayMs = () -> 4;
        sim.startAll(settings).run(120_000);
    }

    private void dropProbes() {
        sim.channel = (from, to, packet) ->
                new Simulation.Sent(from, packet).messages().stream().anyMatch(each -> each.type() == PROBE_TYPE)
                        ? null
                        : packet;
    }

    private String page(String target) throws ConfigException {
        Host host = new Host("pdolsr 1.2", 7, 0, List.of(), FibStatus.UNKNOWN, Map.of());
        NodeStatus status = new NodeStatus(List.of(sim.node("a").router), Optional.empty(), host, sim.nowMs());
        return StandardCharsets.UTF_8
                .decode(OwnPages.queryFor(target, Configs.settings())
                        .apply(status)
                        .get()
                        .body())
                .toString();
    }

    private <T> T report(String target, Class<T> type) throws ConfigException {
        return new Gson().fromJson(page(target), type);
    }

    private Reports.Neighbor link() throws ConfigException {
        return report("/v1/neighbors", Reports.Neighbors.class).neighbors().get(0);
    }

    private record Jsoninfo(List<OlsrdLink> links) {}

    private record OlsrdLink(double linkCost, double linkQuality, double neighborLinkQuality) {}

    @Test
    void aSetRateIsGivenWithItsCostEverywhere() throws ConfigException {
        start("interface.a.rate-mbps=6");

        Reports.Neighbor link = link();
        assertThat(link.rateMbps()).isEqualTo(6);
        assertThat(link.rateSource()).isEqualTo("setting");
        assertThat(link.roundTripMs()).isEqualTo(8);
        assertThat(link.standing()).isEqualTo("trusted");
        assertThat(link.etx()).isEqualTo(1);
        assertThat(link.cost()).isCloseTo(COST_AT_6_MBPS, within(0.05));
        assertThat(report("/v1/explain?destination=10.77.0.3", Reports.Explanation.class)
                        .candidates())
                .map(Reports.Option::firstLink)
                .containsExactly(link);
        assertThat(page("/metrics"))
                .contains(
                        "pdolsr_link_up" + LINK + "} 1\n",
                        "pdolsr_link_cost" + LINK + "} " + link.cost() + "\n",
                        "pdolsr_link_rate_bytes_per_second" + LINK + "} 750000\n",
                        "pdolsr_link_rate_source" + LINK + ",source=\"setting\"} 1\n",
                        "pdolsr_link_round_trip_seconds" + LINK + "} 0.008\n",
                        "pdolsr_link_standing" + LINK + ",standing=\"trusted\"} 1\n",
                        "pdolsr_trains_sent_total ");
    }

    @Test
    void aCostByLossAloneHasNoRate() throws ConfigException {
        start("link.cost=etx");

        assertThat(link().rateMbps()).isNull();
        assertThat(link().rateSource()).isNull();
        assertThat(link().cost()).isEqualTo(1);
        assertThat(page("/metrics")).doesNotContain("\npdolsr_link_rate");
    }

    @Test
    void olsrdsLinkCostIsThatOfTheRoutesWhileTheyLag() throws ConfigException {
        start("interface.a.rate-mbps=6");
        sim.tell(sim.node("a"), router -> router.reconfigure(Configs.router("interface.a.rate-mbps=5.5"), sim.nowMs()));

        boolean lagged = false;
        for (int step = 0; step < 100; step++) {
            sim.run(100);
            double routeCost =
                    report("/v1/routes", Reports.Routes.class).routes().get(0).cost();
            assertThat(link().costInRoutes()).isEqualTo(routeCost);
            assertThat(report("/links", Jsoninfo.class).links()).containsExactly(new OlsrdLink(routeCost, 1, 1));
            lagged |= link().cost() > routeCost;
        }
        assertThat(lagged).isTrue();
    }

    @Test
    void aLinkThatAnswersNoProbeIsSymmetricButNotUp() throws ConfigException {
        start();
        dropProbes();
        assertThat(link().standing()).isEqualTo("trusted");
        assertThat(link().broadcastOnly()).isFalse();
        assertThat(page("/metrics")).contains("pdolsr_link_up" + LINK + "} 1\n");

        // An idle link is probed too rarely for an early verdict.
        sim.tell(
                sim.node("a"),
                router -> router.state()
                        .neighborhood()
                        .links()
                        .forEach(each -> each.rateEstimator().sendingUntil(Long.MAX_VALUE)));
        sim.run(30_000);

        Reports.Neighbor link = link();
        assertThat(link.state()).isEqualTo("symmetric");
        assertThat(link.standing()).isEqualTo("failed");
        assertThat(link.broadcastOnly()).isTrue();
        assertThat(link.cost()).isCloseTo(65, within(2.0));
        assertThat(page("/metrics"))
                .contains("pdolsr_link_up" + LINK + "} 0\n", "pdolsr_link_standing" + LINK + ",standing=\"failed\"} 1");
        assertThat(Snapshots.summary(List.of(sim.node("a").router)).usableLinks())
                .isZero();
    }

    /** Whether the link is called unanswered at any time in this many seconds. */
    private boolean isUnansweredWithin(int seconds) {
        Neighborhood neighborhood = sim.node("a").router.state().neighborhood();
        for (int second = 0; second < seconds; second++) {
            sim.run(1000);
            if (neighborhood.links().stream().anyMatch(each -> neighborhood.awaitsFirstAnswer(each, sim.nowMs()))) {
                return true;
            }
        }
        return false;
    }

    @Test
    void aNodeThatGetsNoAnswerSaysSoUntilOneComes() throws ConfigException {
        dropProbes();
        sim.startAll();

        assertThat(isUnansweredWithin(20)).isTrue();
        assertThat(link().unanswered()).isTrue();
        assertThat(link().standing()).isEqualTo("trusted");

        sim.channel = (from, to, packet) -> packet;
        sim.run(40_000);
        assertThat(link().unanswered()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"olsrd at b", "mobility off at a", "mobility off at b"})
    void noAnswerIsMissedWhereNoneIsDue(String situation) {
        dropProbes();
        sim.start("a", Configs.router("mobility.enabled=" + !situation.endsWith("off at a")));
        if (situation.startsWith("olsrd")) {
            sim.startOlsrd("b", 5000);
        } else {
            sim.start("b", Configs.router("mobility.enabled=" + !situation.endsWith("off at b")));
        }

        assertThat(isUnansweredWithin(90)).isFalse();
        assertThat(sim.node("a").routeTo("10.77.0.2/32")).isNotNull();
    }

    @Tag("system")
    @ParameterizedTest
    @CsvSource({"0.2, 0.2, 1", "0.4, 0.4, 1", "0.15, 1, 1", "1, 0.15, 1", "1, 1, 2500"})
    void norOnALinkThatIsOnlyFaintOrSlow(double there, double back, long delayMs) {
        sim.layout.direction("a", "b", there).direction("b", "a", back);
        sim.delayMs = () -> delayMs;
        for (int start = 0; start < 300; start++) {
            sim.startAll();
            assertThat(isUnansweredWithin(90)).isFalse();
        }
    }

    @Test
    void aNeighborThatFallsSilentIsNotSaidToBroadcast() throws ConfigException {
        start();
        sim.kill("b");
        for (int step = 0; step < 600 && !link().hasFailed(); step++) {
            sim.run(100);
        }

        assertThat(link().standing()).isEqualTo("failed");
        assertThat(link().broadcastOnly()).isFalse();
    }
}
