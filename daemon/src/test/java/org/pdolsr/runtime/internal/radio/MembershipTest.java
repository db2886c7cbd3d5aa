package org.pdolsr.runtime.internal.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.LogLines;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.RadioNetwork;
import org.pdolsr.ip.HostAddress;
import org.pdolsr.kernel.Cell;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.Radio;
import org.pdolsr.kernel.RadioMode;
import org.pdolsr.sim.Configs;

/** Radios that hwsim cannot stand for, modelled on the sources of brcmfmac's cfg80211.c and mac80211's ibss.c. */
class MembershipTest {
    private static final long STEP_MS = 1000;
    private static final int MHZ = 2437;

    private enum Driver {
        /** Takes the BSSID that it is given, and hears every beacon. */
        MAC80211,
        /** The same, under release 0.1.0, which never moves. */
        RELEASED,
        /** Joins a cell that is in range if asked to, but starts one only with a BSSID of its own. */
        BRCMFMAC,
        /** Starts a cell of its own whatever is in range. */
        STUBBORN_BRCMFMAC
    }

    private final class FakeRadio implements RadioControl {
        final Driver driver;
        final Set<FakeRadio> inRange = new LinkedHashSet<>();
        final Map<MacAddress, Long> heardMs = new HashMap<>();
        Membership membership = new Membership();
        Optional<Stamp.Join> recorded = Optional.empty();
        MacAddress bssid;
        String ssid = "";
        boolean refuses;
        long frames;
        int joins;

        FakeRadio(Driver driver) {
            this.driver = driver;
            radios.add(this);
        }

        boolean isMac80211() {
            return driver == Driver.MAC80211 || driver == Driver.RELEASED;
        }

        @Override
        public State read() {
            List<Cell> cells = new ArrayList<>(List.of(new Cell(new MacAddress(8), "valley", false, false, MHZ, 0)));
            if (bssid != null) {
                cells.add(new Cell(bssid, ssid, true, true, MHZ, 0));
            }
            heardMs.forEach((cell, atMs) -> {
                if (!cell.equals(bssid) && nowMs - atMs < 30_000 && driver != Driver.RELEASED) {
                    cells.add(new Cell(cell, "valley", false, true, MHZ, nowMs - atMs));
                }
            });
            Radio radio = new Radio(3, "wlan0", 0, new MacAddress(1), RadioMode.IBSS, bssid == null ? 0 : MHZ, ssid);
            return new State(radio, bssid != null, 2 * joins, frames, cells, false, isMac80211());
        }

        @Override
        public void join(RadioNetwork wanted, MacAddress asked) {
            joins++;
            ssid = wanted.name();
            boolean there = driver == Driver.BRCMFMAC && inRange.stream().anyMatch(other -> asked.equals(other.bssid));
            bssid = refuses
                    ? null
                    : isMac80211() || there ? asked : new MacAddress(2L << 40 | random.nextLong(1L << 40));
        }

        @Override
        public void tune(RadioNetwork wanted) {}

        @Override
        public void scan(RadioNetwork wanted) {
            inRange.stream().filter(other -> other.bssid != null).forEach(other -> heardMs.put(other.bssid, nowMs));
        }
    }

    private final List<FakeRadio> radios = new ArrayList<>();
    private Random random = new Random(1);
    private RadioNetwork network = network();
    private long nowMs;

    private static RadioNetwork network(String... further) {
        Stream<String> settings =
                Stream.concat(Stream.of("join=ibss", "network=valley", "frequency-mhz=" + MHZ), Stream.of(further));
        try {
            return Configs.settings(
                            settings.map(each -> "interface.wlan0." + each).toArray(String[]::new))
                    .radioNetwork("wlan0")
                    .orElseThrow();
        } catch (ConfigException e) {
            throw new AssertionError(e);
        }
    }

    private void run(long durationMs) throws IOException {
        for (long endMs = nowMs + durationMs; nowMs < endMs; nowMs += STEP_MS) {
            for (FakeRadio radio : radios) {
                radio.frames += radio.inRange.stream()
                        .filter(other -> other.bssid != null && other.bssid.equals(radio.bssid))
                        .count();
                if (radio.isMac80211()) {
                    radio.scan(network);
                }
                radio.recorded = radio.membership.check(radio, network, radio.recorded, nowMs);
            }
        }
    }

    private static void meet(FakeRadio one, FakeRadio other) {
        one.inRange.add(other);
        other.inRange.add(one);
    }

    private int joins() {
        return radios.stream().mapToInt(radio -> radio.joins).sum();
    }

    @Test
    void aRefusalByTheFirmwareIsAWarningAndIsTriedAgain() throws IOException {
        FakeRadio pi = new FakeRadio(Driver.BRCMFMAC);
        pi.refuses = true;
        try (LogLines log = new LogLines(Logger.getLogger(Membership.class.getName()))) {
            run(65_000);
            assertThat(pi.joins).isEqualTo(4);
            assertThat(log.lines()).singleElement().asString().contains("wlan0 has no carrier");

            pi.refuses = false;
            run(60_000);
            assertThat(pi.joins).isEqualTo(5);
            assertThat(log.lines()).hasSize(2).last().asString().contains("wlan0 joined the ibss");
        }
    }

    @Test
    void aRestartAdoptsTheRadioUnlessTheSettingsHaveChanged() throws IOException {
        FakeRadio radio = new FakeRadio(Driver.MAC80211);
        run(3000);
        for (Optional<Stamp.Join> found : List.of(radio.recorded, Optional.<Stamp.Join>empty())) {
            radio.membership = new Membership();
            radio.recorded = found;
            run(3000);
            assertThat(radio.joins).isOne();
        }

        radio.membership = new Membership();
        network = network("multicast-mbps=12");
        run(3000);
        assertThat(radio.joins).isEqualTo(2);
    }

    /** Two lines of radios have run apart, and then their ends meet. */
    @ParameterizedTest
    @CsvSource({
        "MAC80211, BRCMFMAC",
        "BRCMFMAC, BRCMFMAC",
        "MAC80211, STUBBORN_BRCMFMAC",
        "MAC80211 MAC80211 MAC80211, STUBBORN_BRCMFMAC",
        "MAC80211 MAC80211, BRCMFMAC BRCMFMAC",
        "BRCMFMAC BRCMFMAC MAC80211, BRCMFMAC MAC80211 BRCMFMAC",
        "RELEASED MAC80211, BRCMFMAC",
        "RELEASED MAC80211 MAC80211, BRCMFMAC BRCMFMAC",
        "RELEASED RELEASED, MAC80211 BRCMFMAC"
    })
    void cellsThatStartedApartEndAsOneAndStaySo(String left, String right) throws IOException {
        for (int seed = 0; seed < 20; seed++) {
            random = new Random(seed);
            radios.clear();
            List<Driver> drivers = Stream.of((left + " " + right).split(" ", -1))
                    .map(Driver::valueOf)
                    .toList();
            int seam = left.split(" ", -1).length;
            for (int i = 0; i < drivers.size(); i++) {
                FakeRadio radio = new FakeRadio(drivers.get(i));
                if (i > 0 && i != seam) {
                    meet(radio, radios.get(i - 1));
                }
                run(STEP_MS * random.nextInt(60));
            }
            run(600_000);

            meet(radios.get(seam - 1), radios.get(seam));
            run(1_800_000);

            assertThat(radios)
                    .as("seed " + seed)
                    .extracting(radio -> radio.bssid)
                    .containsOnly(radios.get(0).bssid);
            int joins = joins();
            run(600_000);
            assertThat(joins()).isEqualTo(joins);
        }
    }

    @Test
    void aLonePiMovesAndTheMeshDoesNot() throws IOException {
        FakeRadio pi = new FakeRadio(Driver.BRCMFMAC);
        FakeRadio edge = new FakeRadio(Driver.MAC80211);
        meet(edge, new FakeRadio(Driver.MAC80211));
        run(100_000);

        meet(pi, edge);
        run(45_000);

        assertThat(pi.bssid).isEqualTo(network.bssid());
        assertThat(edge.joins).isOne();
    }

    @Test
    void aBssidThatTheUserChoseIsKept() throws IOException {
        network = network("bssid=02:ca:ff:ee:ba:be");
        FakeRadio radio = new FakeRadio(Driver.MAC80211);
        meet(radio, new FakeRadio(Driver.STUBBORN_BRCMFMAC));

        run(600_000);

        assertThat(radio.bssid).hasToString("02:ca:ff:ee:ba:be");
        assertThat(joins()).isEqualTo(2);
    }

    @Test
    void aStampReadsBackAndAnotherAliasIsNone() {
        for (int i = 0; i < 500; i++) {
            Stamp stamp = new Stamp(
                    Optional.of(new Stamp.Join(random.nextInt(), random.nextInt(1000)))
                            .filter(any -> random.nextBoolean()),
                    Optional.of(HostAddress.parse(i % 2 == 0 ? "10.0.0.1/16" : "fd00::1/128"))
                            .filter(any -> random.nextBoolean()));
            assertThat(Stamp.parse(stamp.toString())).contains(stamp);
        }
        assertThat(Stamp.parse("")).contains(Stamp.NONE);
        assertThat(List.of("roof antenna", "pdolsr address=x", "pdolsr cell=1"))
                .allMatch(alias -> Stamp.parse(alias).isEmpty());
    }
}
