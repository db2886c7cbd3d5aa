package org.pdolsr.cli;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.pdolsr.config.RadioNetwork;
import org.pdolsr.kernel.RadioMode;

/** The wpa_supplicant.conf for an encrypted network. Names and secrets are in hex, which needs no quoting. */
final class SupplicantConfig {
    private SupplicantConfig() {}

    static String of(RadioNetwork network, Passphrase passphrase) {
        boolean mesh = network.mode() == RadioMode.MESH;
        // An IBSS is to be started if none is in range, and not searched for.
        String global = mesh ? "" : "ap_scan=2\n";
        String security = mesh
                ? """
                    mode=5
                    key_mgmt=SAE
                    sae_password=%s
                    ieee80211w=2
                    mesh_fwding=0
                    mesh_basic_rates=60 120 240
                """.formatted(passphrase.inHex())
                : """
                    mode=1
                    key_mgmt=WPA-PSK
                    proto=RSN
                    pairwise=CCMP
                    group=CCMP
                    psk=%s
                    fixed_freq=1
                    bssid=%s
                """.formatted(passphrase.preSharedKey(network.name()), network.bssid());
        return """
                # Written by "pdolsr setup", for pdolsr-wpa@.service.
                %snetwork={
                    ssid=%s
                    frequency=%s
                    disable_ht=1
                %s}
                """.formatted(
                        global,
                        HexFormat.of().formatHex(network.name().getBytes(StandardCharsets.UTF_8)),
                        network.frequencyMhz(),
                        security);
    }
}
