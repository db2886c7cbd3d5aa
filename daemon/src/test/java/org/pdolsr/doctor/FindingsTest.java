package org.pdolsr.doctor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pdolsr.doctor.internal.NatUnitCheck;
import org.pdolsr.kernel.Cell;
import org.pdolsr.kernel.MacAddress;

/** Faults that the test radios cannot be given. */
class FindingsTest {
    @TempDir
    Path root;

    private void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text);
    }

    @Test
    void onlyProgramsThatHoldThisRadioAreReported() throws IOException {
        write("run/NetworkManager/devices/3", "[device]\nmanaged=true\n");
        write("run/NetworkManager/devices/4", "[device]\nmanaged=false\n");
        write("proc/71/cmdline", "/sbin/wpa_supplicant\0-iwlan0\0");
        RadioManagerCheck check = new RadioManagerCheck(root);

        assertThat(check.of("wlan0", 3, true))
                .extracting(Finding::grade, Finding::cure)
                .containsExactly(
                        tuple(Finding.Grade.PROBLEM, "nmcli device set wlan0 managed no"),
                        tuple(Finding.Grade.PROBLEM, "wpa_cli -i wlan0 terminate"));
        assertThat(check.of("wlan0", 3, false)).extracting(Finding::grade).containsOnly(Finding.Grade.WARNING);
        assertThat(check.of("wlan1", 4, true)).extracting(Finding::grade).containsOnly(Finding.Grade.OK);
    }

    @Test
    void aNatUnitForAnInterfaceThatWasRenamedIsReported() throws IOException {
        write("etc/systemd/system/multi-user.target.wants/pdolsr-nat@eth0.service", "");
        write("etc/systemd/system/multi-user.target.wants/pdolsr-nat@br\\x2dlan.service", "");

        assertThat(NatUnitCheck.of(root, List.of("end0", "br-lan")))
                .singleElement()
                .asString()
                .contains("pdolsr-nat@eth0.service names no interface");
    }

    @Test
    void aSecondCellOfOurNameIsASplit() {
        Cell ours = new Cell(new MacAddress(1), "mesh", true);
        assertThat(RadioChecks.bssid(List.of(ours, new Cell(new MacAddress(2), "other", false)), "mesh", "wlan0")
                        .grade())
                .isEqualTo(Finding.Grade.OK);
        assertThat(RadioChecks.bssid(List.of(ours, new Cell(new MacAddress(2), "mesh", false)), "mesh", "wlan0")
                        .cure())
                .endsWith("interface.wlan0.bssid=00:00:00:00:00:02");
    }
}
