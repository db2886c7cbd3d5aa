package org.pdolsr.runtime.internal.radio;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.logging.Logger;
import org.pdolsr.config.RadioNetwork;
import org.pdolsr.kernel.KernelException;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.Nl80211;
import org.pdolsr.kernel.Radio;
import org.pdolsr.kernel.RadioMode;
import org.pdolsr.kernel.RouteNetlink;

/** A radio as nl80211 and rtnetlink give it, for the length of one check. */
record KernelRadio(Nl80211 nl80211, RouteNetlink netlink, KernelLink link, Radio radio) implements RadioControl {
    private static final Logger LOG = Logger.getLogger(KernelRadio.class.getName());

    @Override
    public State read() throws IOException {
        int index = link.index();
        return new State(
                radio,
                link.running(),
                netlink.note(index).carrierChanges(),
                link.counters().receivedFrames(),
                radio.mode() == RadioMode.IBSS ? nl80211.cells(index) : List.of(),
                radio.mode() == RadioMode.MESH && nl80211.isMeshForwarding(index),
                nl80211.isMac80211(index));
    }

    @Override
    public void join(RadioNetwork network, MacAddress bssid) throws IOException {
        int index = link.index();
        if (radio.mode() != network.mode()) {
            // Checked first, since the change takes the interface down, and someone may be logged in through it.
            if (!nl80211.supportedModes(index).contains(network.mode())) {
                throw new IOException("its driver has no " + network.mode() + " mode");
            }
            try {
                keepAwake();
            } catch (KernelException e) {
                LOG.fine("until " + radio.name() + " has joined, cannot " + e.getMessage());
            }
            netlink.setUp(index, false);
            nl80211.setMode(index, network.mode());
        }
        netlink.setUp(index, true);
        nl80211.leave(index, network.mode());
        if (network.mode() == RadioMode.IBSS) {
            nl80211.joinIbss(index, network.name(), network.frequencyMhz(), network.ht(), bssid, network.rates());
        } else {
            nl80211.joinMesh(index, network.name(), network.frequencyMhz(), network.ht(), network.rates());
        }
    }

    @Override
    public void tune(RadioNetwork network) throws IOException {
        if (network.mode() == RadioMode.MESH) {
            nl80211.stopMeshRouting(link.index());
        }
        Optional<Double> multicastMbps = network.rates().multicastMbps();
        // Firmware that runs the network offers no such command.
        if (multicastMbps.isPresent() && nl80211.isMac80211(link.index())) {
            nl80211.setMulticastRate(link.index(), multicastMbps.get());
        }
    }

    @Override
    public void scan(RadioNetwork network) {
        try {
            nl80211.scan(link.index(), network.name(), network.frequencyMhz());
        } catch (IOException e) {
            LOG.fine(radio.name() + " cannot " + e.getMessage() + ", and so may miss another cell of its name");
        }
    }

    /** A dozing radio misses broadcasts, and HELLOs with them. */
    void keepAwake() throws IOException {
        if (nl80211.isPowerSaving(nl80211.radio(link.index()).orElse(radio))) {
            nl80211.stopPowerSaving(link.index());
        }
    }
}
