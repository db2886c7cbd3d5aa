package org.pdolsr.config;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import org.pdolsr.ip.HostAddress;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.RadioMode;
import org.pdolsr.kernel.internal.JoinRates;

/**
 * The network that an interface is to join.
 *
 * @param mode IBSS or 802.11s
 * @param ht whether to use 802.11n's rates and aggregation
 * @param bssid for IBSS
 * @param fixedBssid whether the user chose the BSSID. Otherwise the radio may move to another cell of the same name.
 * @param supplicant whether wpa_supplicant joins the network, in order to encrypt it
 */
public record RadioNetwork(
        RadioMode mode,
        String name,
        int frequencyMhz,
        boolean ht,
        MacAddress bssid,
        Optional<HostAddress> address,
        JoinRates rates,
        boolean fixedBssid,
        boolean supplicant) {
    private static final long LOCALLY_ADMINISTERED = 0x0200_0000_0000L;

    /** An open network, at the kernel's default rates. */
    public RadioNetwork(
            RadioMode mode,
            String name,
            int frequencyMhz,
            boolean ht,
            MacAddress bssid,
            Optional<HostAddress> address) {
        this(mode, name, frequencyMhz, ht, bssid, address, JoinRates.DEFAULT, !bssid.equals(bssidOf(name)), false);
    }

    /**
     * Derives the default BSSID from the network's name. It is then the same on every node, so two nodes that start out
     * of each other's range still form one IBSS cell when they meet.
     */
    static MacAddress bssidOf(String name) {
        CRC32 crc = new CRC32();
        crc.update(name.getBytes(StandardCharsets.UTF_8));
        return new MacAddress(LOCALLY_ADMINISTERED | crc.getValue());
    }

    /** Whether the two describe the same radio network, ignoring the interface's IP address. */
    public boolean isSameCell(RadioNetwork other) {
        return cell().equals(other.cell());
    }

    /** A hash of what {@link #isSameCell} compares, which is the same in every run. */
    public int cellChecksum() {
        return cell().hashCode();
    }

    private String cell() {
        return List.of(
                        toString(),
                        ht,
                        bssid,
                        rates.basicMbps(),
                        rates.multicastMbps().orElse(0.0),
                        supplicant)
                .toString();
    }

    @Override
    public String toString() {
        return mode + " network '" + name + "' on " + frequencyMhz + " MHz";
    }
}
