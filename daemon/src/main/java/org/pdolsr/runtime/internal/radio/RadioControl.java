package org.pdolsr.runtime.internal.radio;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.pdolsr.config.RadioNetwork;
import org.pdolsr.kernel.Cell;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.Radio;

/** What {@link Membership} asks of one radio. */
interface RadioControl {
    /**
     * The radio at one moment.
     *
     * @param receivedFrames data frames, which come only from the radio's own cell
     * @param cells those that it has heard, if it is in IBSS mode
     * @param relays whether 802.11s relays frames by itself
     * @param mac80211 whether the kernel runs the network. If firmware does, other cells are heard only in a scan.
     */
    record State(
            Radio radio,
            boolean carrier,
            int carrierChanges,
            long receivedFrames,
            List<Cell> cells,
            boolean relays,
            boolean mac80211) {
        Optional<MacAddress> bssid() {
            return cells.stream().filter(Cell::joined).map(Cell::bssid).findFirst();
        }
    }

    State read() throws IOException;

    /** Leaves any network, and asks to join this one. {@code bssid} is for an IBSS. */
    void join(RadioNetwork network, MacAddress bssid) throws IOException;

    /** Sets what can be changed without leaving the network. */
    void tune(RadioNetwork network) throws IOException;

    void scan(RadioNetwork network) throws IOException;
}
