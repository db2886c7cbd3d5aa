package org.pdolsr.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.status.Reports;

class LinkTextTest {
    private static final String RELEASED_FIELDS = """
            'address': '10.77.0.2', 'mainAddress': '10.77.0.2', 'interfaceName': 'mesh0', 'state': 'symmetric',
            'linkQuality': 1, 'neighborLinkQuality': 1, 'cost': 68.9, 'willingness': 3, 'mpr': true,
            'mprSelector': false, 'twoHopNeighbors': 2, 'load': null, 'radio': null""";
    private static final String DAMPED = "{" + RELEASED_FIELDS + """
            , 'etx': 1, 'costInRoutes': 68.5, 'rateMbps': 6, 'rateSource': 'driver', 'roundTripMs': 7.6,
            'standing': 'damped', 'broadcastOnly': false}""";

    private static String neighbors(String link) {
        return new ReportText(Map.of())
                .neighbors(new Gson().fromJson("{'neighbors': [" + link + "]}", Reports.Neighbors.class));
    }

    private static String explanation(String moreOfCandidate) {
        String json = """
                {'route': {'destination': '10.77.0.4/32', 'node': '10.77.0.4', 'nextHop': %1$s},
                 'candidates': [{'nextHop': %1$s, 'cost': 69.5, 'hops': 2%2$s}],
                 'tcp': {'nextHop': %1$s, 'reason': 'why'}, 'udp': {'nextHop': %1$s, 'reason': 'why'}}
                """.formatted("{'gateway': '10.77.0.2', 'interfaceName': 'mesh0'}", moreOfCandidate);
        return new ReportText(Map.of()).explanation(new Gson().fromJson(json, Reports.Explanation.class));
    }

    @Test
    void bothCommandsGiveTheCostAndItsReasons() {
        String row = "mesh0  6 Mbit/s  driver  8 ms        1.00  68.90  68.50      damped: last resort\n";

        assertThat(neighbors(DAMPED)).endsWith("""


                NEIGHBOR   IFACE  RATE      SOURCE  ROUND TRIP  ETX   COST   IN ROUTES
                10.77.0.2\s\s""" + row);
        assertThat(explanation(", 'firstLink': " + DAMPED)).contains("\n\nFIRST LINK ", row + "\nTCP ");
        assertThat(neighbors(DAMPED.replace("damped", "trusted"))).endsWith("68.50\n");
    }

    @Test
    void theRepliesOfTheFirstReleaseGetNoSuchTable() {
        assertThat(neighbors("{" + RELEASED_FIELDS + "}")).hasLineCount(2);
        assertThat(explanation("")).contains("69.50").doesNotContain("FIRST LINK");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            0.064,   setting,  0.064 Mbit/s
            5.378,   measured, 5.38 Mbit/s
            866.7,   driver,   867 Mbit/s
            100,     setting,  100 Mbit/s
            10000,   setting,  10 Gbit/s
            8800,    measured, >1 Gbit/s
            4400,    assumed,  >1 Gbit/s
            """)
    void aRateHasNoMoreDigitsThanMeanSomething(double mbps, String source, String text) {
        assertThat(LinkText.rate(mbps, source)).isEqualTo(text);
    }

    @Test
    void aRoundTripBelowTheClocksStepIsNotZero() {
        assertThat(LinkText.roundTrip(0.0)).isEqualTo("<1 ms");
    }
}
