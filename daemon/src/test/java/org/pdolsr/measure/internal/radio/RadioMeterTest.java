package org.pdolsr.measure.internal.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.kernel.KernelException;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.Radio;
import org.pdolsr.kernel.RadioMode;
import org.pdolsr.kernel.RadioReadings;
import org.pdolsr.kernel.Station;
import org.pdolsr.kernel.Survey;
import org.pdolsr.measure.Airtime;
import org.pdolsr.measure.AirtimeModel;

/** Drivers that hwsim cannot stand for. */
class RadioMeterTest {
    private static final MacAddress PEER = new MacAddress(2);
    private static final Airtime FROM_COUNTERS = new Airtime(11, 22);
    private static final Station.Direction IDLE = new Station.Direction(0, 1, 0, 0);

    private final class Driver implements RadioReadings {
        volatile List<Survey> surveys = List.of();
        volatile List<Station> stations = List.of();
        volatile IOException refusal;
        volatile CompletableFuture<Void> awake = CompletableFuture.completedFuture(null);
        final AtomicInteger surveysAsked = new AtomicInteger();

        @Override
        public Optional<Radio> radio(int linkIndex) {
            awake.join();
            return Optional.of(new Radio(linkIndex, "wlan0", 0, new MacAddress(1), RadioMode.IBSS, 2437, "mesh"));
        }

        @Override
        public List<Survey> surveys(int linkIndex) throws IOException {
            surveysAsked.incrementAndGet();
            return answer(surveys);
        }

        @Override
        public List<Station> stations(int linkIndex) throws IOException {
            return answer(stations);
        }

        private <T> T answer(T value) throws IOException {
            if (refusal != null) {
                throw refusal;
            }
            return value;
        }
    }

    private final Driver driver = new Driver();
    private final AtomicLong nowMs = new AtomicLong();
    private RadioMeter meter = meterFor("mt76x2u", 60_000);

    private RadioMeter meterFor(String name, long patienceMs) {
        return new RadioMeter(
                driver,
                () -> {},
                3,
                Optional.ofNullable(name),
                new AirtimeModel(24, false),
                new RadioMeter.Timing(nowMs::get, patienceMs));
    }

    private RadioMeter.Reading read() {
        nowMs.addAndGet(1000);
        return meter.read(FROM_COUNTERS);
    }

    private RadioMeter.Reading survey(long activeMs, long busyMs, long receiveMs, long transmitMs) {
        driver.surveys = List.of(
                new Survey(2412, false, 99, 99, 0, 0), new Survey(2437, true, activeMs, busyMs, receiveMs, transmitMs));
        return read();
    }

    private RadioMeter.Reading station(Station.Direction sent, Station.Direction received, long failures) {
        driver.stations = List.of(new Station(PEER, -60, sent, received, failures));
        return read();
    }

    @Test
    void aSurveyGivesTheSharesOfTheChannelInUse() {
        assertThat(survey(5000, 1000, 500, 200).source()).isEqualTo(AirtimeSource.COUNTERS);
        assertThat(survey(6000, 1400, 700, 300))
                .isEqualTo(new RadioMeter.Reading(AirtimeSource.SURVEY, new Airtime(100, 400), List.of(), List.of()));
    }

    @Test
    void ownTransmissionsCountWhereTheDriverLeavesThemOutOfBusyTime() {
        survey(5000, 1000, 1000, 200);
        assertThat(survey(6000, 1200, 1200, 500).airtime()).isEqualTo(new Airtime(300, 500));
    }

    @Test
    void aSurveyWithoutTransmitTimeBorrowsItFromTheNextSource() {
        survey(5000, 1000, 0, 0);
        assertThat(survey(6000, 1400, 0, 0).airtime()).isEqualTo(new Airtime(FROM_COUNTERS.transmitPermille(), 400));
    }

    @Test
    void totalsMayWrap() {
        survey((1L << 32) - 400, (1L << 32) - 50, 0, 10);
        assertThat(survey(600, 200, 0, 60).airtime()).isEqualTo(new Airtime(50, 250));
    }

    @Test
    void aResetCostsOneInterval() {
        survey(500_000, 90_000, 0, 10);
        assertThat(survey(300, 100, 0, 10).airtime()).isEqualTo(FROM_COUNTERS);
        assertThat(survey(1300, 400, 0, 20).airtime()).isEqualTo(new Airtime(10, 300));
    }

    @Test
    void aFrozenOrEmptySurveyIsPassedOverAndNamed() {
        assertThat(read().notes()).contains("no survey: the driver gives none for the channel in use");
        survey(5000, 625, 0, 0);
        assertThat(survey(5000, 625, 0, 0).notes()).contains("no survey: its times are frozen, or were reset");
    }

    @Test
    void stationsGiveTheirOwnAirtimeOrElseBytesOverBitRate() {
        station(IDLE, IDLE, 0);
        RadioMeter.Reading reading =
                station(new Station.Direction(100, 150_001, 0, 12_000), new Station.Direction(9, 900, 40_000, 0), 0);
        assertThat(reading.source()).isEqualTo(AirtimeSource.STATIONS);
        // 1.2 Mbit at 12 Mbit/s, and 100 µs for each frame.
        assertThat(reading.airtime()).isEqualTo(new Airtime(110, 150));
    }

    /** A megabyte in 800 frames. */
    private double permilleOfSecond(int second, int bitrateKbps) {
        return station(new Station.Direction(800L * second, 1_000_000L * second, 0, bitrateKbps), IDLE, 0)
                .airtime()
                .transmitPermille();
    }

    @Test
    void aLastFrameThatFellBackDoesNotSetTheRateOfTheWholeSecond() {
        permilleOfSecond(0, 54_000);
        double usual = permilleOfSecond(1, 54_000);

        assertThat(usual).isBetween(220.0, 230.0);
        assertThat(permilleOfSecond(2, 1000)).isEqualTo(usual);
        assertThat(permilleOfSecond(3, 54_000)).isEqualTo(usual);
        assertThat(permilleOfSecond(4, 1000)).isEqualTo(usual);
    }

    @Test
    void noStationTakesMoreThanTheTimeThatHasPassed() {
        permilleOfSecond(0, 1000);
        assertThat(permilleOfSecond(1, 1000)).isEqualTo(1000);
    }

    /** A hundred frames needed 40 retries, and two of them were never acknowledged. */
    @ParameterizedTest
    @CsvSource({"mt7915e, 42", "mt7996e, 42", "mt798x-wmac, 42", "mt7921u, 2", "mt76x2u, 2", "ath9k_htc, 2"})
    void retriesAreNotFailures(String name, long txFailed) {
        meter = meterFor(name, 60_000);
        station(IDLE, IDLE, 0);
        driver.stations = List.of(new Station(PEER, -60, IDLE, IDLE, txFailed, 40, true));

        assertThat(read().observations())
                .extracting(StationMeter.Observation::evidence)
                .containsExactly(new LinkEvidence.Reception(-60, null), new LinkEvidence.TransmitFailures(2));
    }

    @Test
    void failuresAndRemovalBecomeEvidenceButARefusalDoesNot() {
        station(IDLE, IDLE, 5);
        assertThat(station(IDLE, IDLE, 7).observations())
                .extracting(StationMeter.Observation::evidence)
                .containsExactly(new LinkEvidence.Reception(-60, null), new LinkEvidence.TransmitFailures(2));

        driver.refusal = new KernelException("list stations", KernelException.EOPNOTSUPP);
        assertThat(read())
                .isEqualTo(new RadioMeter.Reading(
                        AirtimeSource.COUNTERS,
                        FROM_COUNTERS,
                        List.of("no survey: the driver offers none", "no station statistics: the driver offers none"),
                        List.of()));

        driver.refusal = null;
        driver.stations = List.of();
        assertThat(read().observations())
                .containsExactly(new StationMeter.Observation(PEER, new LinkEvidence.StationRemoved()));
    }

    @Test
    void aDriverThatHangsIsNotWaitedForNorAskedAgain() {
        driver.awake = new CompletableFuture<>();
        meter = meterFor("mt76x2u", 10);
        for (int i = 0; i < 3; i++) {
            assertThat(read().notes()).containsExactly("no figures from the radio: the driver is slow to answer");
        }
        driver.awake.complete(null);
        while (read().notes().get(0).contains("slow")) {
            Thread.onSpinWait();
        }
        assertThat(driver.surveysAsked).hasValue(1);
    }

    @ParameterizedTest
    @CsvSource({"brcmfmac, 0", "brcmfmac_sdio, 0", ", 0", "ath9k_htc, 1"})
    void neitherBrcmfmacNorAnUnknownDriverIsAskedForASurvey(String name, int surveys) {
        meter = meterFor(name, 60_000);
        assertThat(read().airtime()).isEqualTo(FROM_COUNTERS);
        assertThat(driver.surveysAsked).hasValue(surveys);
    }
}
