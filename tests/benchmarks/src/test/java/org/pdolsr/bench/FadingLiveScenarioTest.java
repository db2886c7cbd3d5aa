package org.pdolsr.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pdolsr.bench.ns3.LeastAirtime;
import org.pdolsr.bench.ns3.LiveChannel.Lag;
import org.pdolsr.bench.ns3.World.Place;

class FadingLiveScenarioTest {
    private static Race race(long seed, double trialStallMs, double... mbps) {
        return new Race(
                Strip.of(seed),
                List.of(new Race.Run("trial", 99, List.of(), new Lag(1, trialStallMs))),
                Arrays.stream(mbps)
                        .mapToObj(each -> new Race.Run("final", each, List.of(), new Lag(1, 2)))
                        .toList());
    }

    @Test
    void theMeanTakesEachLayoutsBetterPeerAndLeavesLateLayoutsOut(@TempDir Path out) throws IOException {
        Report report = new Report(out, "live");

        FadingLiveScenario.summarize(
                List.of(race(1, 5, 3, 2, 1, 4), race(2, 5, 3, 1, 2, 4), race(3, 900, 9, 0, 0, 9)), report);

        assertThat(report.save())
                .contains("| Mean of 2 | 3.00 | 1.50 | 1.50 | 4.00 | 150 | 75 | 1.0 / 5 |")
                .contains("(late) | 9.00 | 0.00 | 0.00 | 9.00 |  | 100 | 1.0 / 900 |");
    }

    @Test
    void secondsThatWereNeverReportedCountAsEmpty() {
        String output = """
                [  6]   0.00-1.00   sec   366 KBytes  3000 Kbits/sec
                [  6]   1.00-2.00   sec   122 KBytes  1000 Kbits/sec
                """;

        assertThat(Download.mbps(output, 1)).isEqualTo(3);
        assertThat(Download.mbps(output, 4)).isEqualTo(1);
    }

    @Test
    void candidatesComeInOrderOfAirtimeAndUseNoHopThatIsOutOfRange() {
        List<Place> line = List.of(new Place(0, 0), new Place(60, 0), new Place(140, 0), new Place(200, 0));

        assertThat(LeastAirtime.bestPaths(line, 0, 3, 9))
                .containsExactly(List.of(0, 1, 2, 3), List.of(0, 1, 3), List.of(0, 2, 3), List.of(0, 2, 1, 3));
    }

    @Test
    void aStripDependsOnItsSeedAlone() {
        LongStream.range(1, 10)
                .forEach(seed ->
                        assertThat(Strip.of(seed)).isEqualTo(Strip.of(seed)).isNotEqualTo(Strip.of(seed + 1)));
    }
}
