package org.pdolsr.doctor;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.pdolsr.config.RadioNetwork;
import org.pdolsr.kernel.Cell;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.NetDevice;
import org.pdolsr.kernel.Nl80211;
import org.pdolsr.kernel.Radio;
import org.pdolsr.kernel.RadioMode;
import org.pdolsr.kernel.Station;

/**
 * The checks of an 802.11 interface.
 *
 * @param network what the settings have it join
 * @param willJoin whether a daemon that is yet to start will set it up, so that its present state is no fault
 */
record RadioChecks(Nl80211 nl80211, Radio radio, Optional<RadioNetwork> network, boolean willJoin) {
    static List<Finding> run(KernelLink link, Optional<RadioNetwork> network, boolean willJoin) throws IOException {
        try (Nl80211 nl80211 = Nl80211.open().orElse(null)) {
            Optional<Radio> radio = nl80211 == null ? Optional.empty() : nl80211.radio(link.index());
            if (nl80211 != null && radio.isPresent()) {
                return new RadioChecks(nl80211, radio.get(), network, willJoin).all();
            }
        }
        return List.of(
                network.isPresent()
                        ? Finding.warning(
                                "driver",
                                "not a radio, so it joins no network, and only gets its address",
                                "iw dev    # lists the radios")
                        : Finding.ok("driver", "not a radio"));
    }

    private List<Finding> all() throws IOException {
        List<Finding> findings = new ArrayList<>(List.of(driver(), rfkill()));
        RadioManagerCheck managers = new RadioManagerCheck(Path.of("/"));
        boolean supplicant = network.filter(RadioNetwork::supplicant).isPresent();
        findings.addAll(
                supplicant
                        ? managers.ofEncrypted(radio.name(), radio.linkIndex(), !willJoin)
                        : managers.of(radio.name(), radio.linkIndex(), network.isPresent()));
        if (supplicant) {
            findings.add(encryption(network.orElseThrow().mode()));
        }
        if (willJoin) {
            findings.add(Finding.ok("mode", radio.mode() + " now; the daemon will join the " + network.orElseThrow()));
            return findings;
        }
        findings.addAll(List.of(mode(), frequency(), powerSave()));
        if (radio.mode() == RadioMode.IBSS && radio.frequencyMhz() != 0) {
            findings.add(bssid(nl80211.cells(radio.linkIndex()), radio.ssid(), radio.name()));
            if (!nl80211.isMac80211(radio.linkIndex())) {
                findings.add(Finding.ok(
                        "other cells",
                        "this driver hears them only in a scan; if a split is suspected: " + iw("scan")));
            }
        }
        if (radio.mode() == RadioMode.MESH) {
            findings.add(meshForwarding());
        }
        return findings;
    }

    private String iw(String arguments) {
        return "iw dev " + radio.name() + " " + arguments;
    }

    private Finding driver() throws IOException {
        List<RadioMode> modes = nl80211.supportedModes(radio.linkIndex());
        String text = NetDevice.named(radio.name()).driver().orElse("unknown") + ", with modes "
                + modes.stream().map(String::valueOf).collect(Collectors.joining(", "));
        if (network.isPresent() && !modes.contains(network.get().mode())) {
            return Finding.problem(
                    "driver",
                    text + ", but not " + network.get().mode(),
                    "iw phy phy" + radio.wiphy() + " info    # set 'join' to a mode listed there");
        }
        if (!modes.contains(RadioMode.IBSS) && !modes.contains(RadioMode.MESH)) {
            return Finding.warning(
                    "driver",
                    text + ", but neither ibss nor 802.11s, so it cannot join a mesh",
                    "iw dev    # lists the other radios; those of ath9k_htc and mt76x2u have both modes");
        }
        return Finding.ok("driver", text);
    }

    /** A station whose passphrase differs is listed by the kernel, but never authorised. */
    private Finding encryption(RadioMode mode) throws IOException {
        if (!nl80211.canEncrypt(radio.linkIndex(), mode)) {
            return Finding.problem(
                    "encryption",
                    "the driver cannot encrypt in " + mode + " mode",
                    "pdolsr setup --unencrypted ...    # on every node, with the other options as before");
        }
        List<Station> stations = nl80211.stations(radio.linkIndex());
        List<String> refused = stations.stream()
                .filter(station -> !station.authorized())
                .map(station -> station.mac().toString())
                .toList();
        if (refused.isEmpty()) {
            return Finding.ok("encryption", "stations that share the passphrase: " + stations.size());
        }
        return new Finding(
                refused.size() == stations.size() ? Finding.Grade.PROBLEM : Finding.Grade.WARNING,
                "encryption",
                "the handshake with " + String.join(", ", refused) + " has not succeeded, so the passphrases"
                        + " probably differ"
                        + (mode == RadioMode.MESH ? "; SAE then shuns a station for five minutes" : ""),
                "pdolsr setup --ask-passphrase ...    # on the node that is wrong, with the other options as before");
    }

    private Finding rfkill() throws IOException {
        return switch (NetDevice.named(radio.name()).rfkill()) {
            case NONE -> Finding.ok("rfkill", "not blocked");
            case SOFT ->
                Finding.problem(
                        "rfkill",
                        "blocked in software; Raspberry Pi OS does that until a country is set",
                        "rfkill unblock wlan    # there, only this lasts: raspi-config nonint do_wifi_country CODE");
            case HARD -> Finding.problem("rfkill", "blocked by a switch or by firmware", "rfkill list");
        };
    }

    private Finding mode() {
        boolean meshes = radio.mode() == RadioMode.IBSS || radio.mode() == RadioMode.MESH;
        RadioMode wanted = network.map(RadioNetwork::mode).orElse(meshes ? radio.mode() : RadioMode.IBSS);
        if (radio.mode() == wanted) {
            return Finding.ok("mode", wanted.toString());
        }
        String cure = "ip link set " + radio.name() + " down && "
                + iw("set type " + (wanted == RadioMode.MESH ? "mp" : "ibss"));
        return network.isPresent()
                ? Finding.problem("mode", radio.mode() + ", but the settings say " + wanted, cure)
                : Finding.warning(
                        "mode",
                        radio.mode() + ", in which clients reach each other only through the access point",
                        cure);
    }

    private Finding frequency() {
        int wantedMhz = network.map(RadioNetwork::frequencyMhz).orElse(radio.frequencyMhz());
        if (radio.frequencyMhz() != 0 && radio.frequencyMhz() == wantedMhz) {
            return Finding.ok("frequency", wantedMhz + " MHz");
        }
        String text = radio.frequencyMhz() == 0
                ? "on no channel"
                : radio.frequencyMhz() + " MHz, but the settings say " + wantedMhz;
        if (network.isPresent()) {
            return Finding.problem(
                    "frequency", text, "iw reg get    # " + wantedMhz + " MHz must be allowed, without NO-IR");
        }
        return Finding.problem(
                "frequency",
                text,
                iw(
                        radio.mode() == RadioMode.MESH
                                ? "mesh join NAME freq 2412 mesh_fwding=0"
                                : "ibss join NAME 2412 fixed-freq"));
    }

    private Finding powerSave() throws IOException {
        return nl80211.isPowerSaving(radio)
                ? Finding.warning("power save", "on, so broadcasts are missed", iw("set power_save off"))
                : Finding.ok("power save", "off");
    }

    /**
     * Looks for a split IBSS. Cells with one SSID that started apart have different BSSIDs, and do not hear each other
     * until they merge, which some drivers never do.
     */
    static Finding bssid(List<Cell> cells, String ssid, String name) {
        Optional<MacAddress> own =
                cells.stream().filter(Cell::joined).map(Cell::bssid).findFirst();
        Optional<MacAddress> other = cells.stream()
                .filter(cell -> cell.openIbss() && cell.ssid().equals(ssid))
                .map(Cell::bssid)
                .filter(bssid -> !own.equals(Optional.of(bssid)))
                .findFirst();
        if (own.isPresent() && other.isPresent()) {
            return Finding.problem(
                    "BSSID",
                    own.get() + ", but " + other.get() + " has the same name, so the cell has split",
                    "iw dev " + name + " ibss leave    # then join again, with interface." + name + ".bssid="
                            + other.get());
        }
        return Finding.ok("BSSID", own.map(String::valueOf).orElse("not reported by the driver"));
    }

    private Finding meshForwarding() throws IOException {
        return nl80211.isMeshForwarding(radio.linkIndex())
                ? Finding.problem(
                        "mesh_fwding",
                        "1, so 802.11s relays by itself and far nodes look like neighbors",
                        iw("set mesh_param mesh_fwding=0"))
                : Finding.ok("mesh_fwding", "0");
    }
}
