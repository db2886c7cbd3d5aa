package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.pdolsr.status.Reports;

/**
 * What the ns-3 model tells a node of its links does reach a daemon on mac80211. The delays are printed and not
 * asserted, since they include the slowness of the emulated CPU.
 */
@Tag("soak")
@Execution(ExecutionMode.SAME_THREAD)
class RadioEvidenceTest extends Patient {
    private static final int TRIALS = 5;
    private static final String PING_B = "ping -q -w 600 -i 0.05 10.77.0.2";

    private Guest guest;

    @Test
    void signalFailedFramesAndDataFramesReachTheDaemon() throws Exception {
        try (Guest booted = new Guest("a", "b")) {
            guest = booted;
            guest.connect("ab");
            startDaemon("a", 1);
            String daemonOfB = startDaemon("b", 2);
            eventually(Guest.START, () -> assertThat(link().radio()).isNotNull());
            guest.start("a", PING_B);
            eventually(() -> assertThat(link().rateSource()).isEqualTo("driver"));

            dataFramesClearASuspectLink(daemonOfB);
            aChangeOfSignalArrives();
            failedFramesArrive();
        }
    }

    private String startDaemon(String node, int host) throws IOException {
        guest.output("""
                cat >/tmp/%s.toml <<END
                interfaces = ["wlan0"]
                log.level = "debug"
                [interface.wlan0]
                join = "ibss"
                network = "test mesh"
                address = "10.77.0.%d/16"
                END""".formatted(node, host));
        return guest.startDaemon(node, "--config /tmp/" + node + ".toml");
    }

    private Reports.Neighbor link() throws IOException {
        List<Reports.Neighbor> links =
                guest.status("a", "/v1/neighbors", Reports.Neighbors.class).neighbors();
        assertThat(links).hasSize(1);
        return links.get(0);
    }

    /**
     * With b's daemon stopped, only its kernel's answers to pings can clear a suspicion. If they came late or not at
     * all, the first suspicion would fail the link, and no second one could follow.
     */
    private void dataFramesClearASuspectLink(String daemonOfB) throws Exception {
        eventually(() -> assertThat(link().standing()).isEqualTo("trusted"));
        int firstLine = Integer.parseInt(guest.output("wc -l </tmp/a.log").strip()) + 1;
        String newLines = "tail -n +" + firstLine + " /tmp/a.log";

        guest.output("kill -STOP " + daemonOfB);
        eventually(() -> assertThat(guest.output(newLines).lines())
                .filteredOn(line -> line.contains("may be down"))
                .hasSizeGreaterThan(TRIALS));
        String log = guest.output(newLines);
        guest.output("kill -CONT " + daemonOfB);

        assertThat(log).doesNotContain("it answers no probe");
    }

    private void aChangeOfSignalArrives() throws Exception {
        List<Integer> delaysMs = new ArrayList<>();
        for (int trial = 0; trial < TRIALS; trial++) {
            int powerMbm = trial % 2 == 0 ? 0 : 2000;
            awaitSteady("signalDbm");
            delaysMs.add(msUntilChanged("signalDbm", "ip netns exec b iw dev wlan0 set txpower fixed " + powerMbm));
        }
        System.out.println("From a change of power to the signal in the status, ms: " + delaysMs);
    }

    private void failedFramesArrive() throws Exception {
        List<Integer> delaysMs = new ArrayList<>();
        for (int trial = 0; trial < TRIALS; trial++) {
            awaitSteady("transmitFailures");
            delaysMs.add(msUntilChanged("transmitFailures", "echo 0 >/sys/kernel/debug/ieee80211/phy1/hwsim/group"));
            guest.connect("ab");
            eventually(() -> guest.on("a", "ping -c 1 -W 2 10.77.0.2"));
        }
        System.out.println("From a cut to the failed frames in the status, ms: " + delaysMs);
    }

    /** A shell command that prints a field of a's link. */
    private static String read(String field) {
        return "ip netns exec a /busybox wget -q -O - http://127.0.0.1:6980/v1/neighbors | grep -o '\"%s\":[ 0-9-]*'"
                .formatted(field);
    }

    private void awaitSteady(String field) throws Exception {
        eventually(() -> guest.output("before=$(%s); sleep 2.5; [[ $(%<s) = \"$before\" ]]".formatted(read(field))));
    }

    /** Fails if the field has not changed by the time that the guest ends the script. */
    private int msUntilChanged(String field, String cause) throws IOException {
        return Integer.parseInt(guest.output("""
                        before=$(%1$s)
                        %2$s
                        start=${EPOCHREALTIME/./}
                        while now=$(%1$s); [[ $now = "$before" ]]; do sleep 0.02; done
                        echo $(((${EPOCHREALTIME/./} - start) / 1000))
                        """.formatted(read(field), cause)).strip());
    }
}
