package org.pdolsr.runtime.internal.radio;

import java.io.IOException;
import java.util.Optional;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.RadioNetwork;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.Radio;
import org.pdolsr.kernel.RadioMode;

/** Keeps one radio in its network, and disturbs it as little as it can: leaving drops every link. */
final class Membership {
    private static final Logger LOG = Logger.getLogger(Membership.class.getName());

    /** How long firmware may take to look for the cell, or to start one. */
    private static final long JOIN_TIMEOUT_MS = 20_000;

    /** A join that the kernel has accepted. That means little: with brcmfmac, the firmware can still refuse it. */
    private record Request(RadioNetwork network, long atMs) {}

    private final CellMerger merger = new CellMerger();
    private @Nullable Request pending;

    /** Whether the radio has been found in the network, and so was logged and tuned. */
    private boolean member;

    private boolean warned;

    /** Whether a join is under way, so that the next check should come soon. */
    boolean isJoining() {
        return pending != null;
    }

    /** Does what the radio needs. Takes the last join that is on record, and returns the one to record. */
    Optional<Stamp.Join> check(RadioControl control, RadioNetwork network, Optional<Stamp.Join> recorded, long nowMs)
            throws IOException {
        RadioControl.State state = control.read();
        Stamp.Join current = new Stamp.Join(network.cellChecksum(), state.carrierChanges());
        boolean asked = pending != null && pending.network().isSameCell(network);
        if (!(seemsIn(state, network)
                && (asked || network.supplicant() || isAsWanted(state, network, recorded, current)))) {
            member = false;
            if (network.supplicant()) {
                pending = null;
            } else if (pending == null || !asked || nowMs - pending.atMs() >= JOIN_TIMEOUT_MS) {
                warnIf(asked, state, network);
                join(control, network, network.bssid(), nowMs);
            }
            return recorded;
        }

        if (!member || state.relays() || !recorded.equals(Optional.of(current))) {
            control.tune(network);
        }
        if (!member) {
            LOG.info(state.radio().name() + (asked ? " joined the " : " is in the ") + network);
            merger.joined(state, nowMs);
        }
        member = true;
        warned = false;
        pending = null;
        if (network.mode() == RadioMode.IBSS && !network.fixedBssid() && !network.supplicant()) {
            merge(control, state, network, nowMs);
        }
        return Optional.of(current);
    }

    /** The kernel gives an IBSS its name at the request. Only the carrier shows that the join has happened. */
    private static boolean seemsIn(RadioControl.State state, RadioNetwork network) {
        Radio radio = state.radio();
        boolean onChannel = radio.frequencyMhz() == network.frequencyMhz();
        return state.carrier()
                && radio.mode() == network.mode()
                && (network.mode() == RadioMode.MESH
                        ? onChannel
                        : radio.ssid().equals(network.name()) && (onChannel || !state.mac80211()));
    }

    /** Judges what the kernel does not report, such as the mesh ID and the rates, by the record of the last join. */
    private static boolean isAsWanted(
            RadioControl.State state, RadioNetwork network, Optional<Stamp.Join> recorded, Stamp.Join current) {
        if (network.mode() == RadioMode.MESH) {
            return recorded.equals(Optional.of(current));
        }
        return recorded.map(join -> join.cellChecksum() == current.cellChecksum())
                .orElseGet(() -> state.radio().frequencyMhz() == network.frequencyMhz()
                        && (!network.fixedBssid() || state.bssid().equals(Optional.of(network.bssid()))));
    }

    private void warnIf(boolean timedOut, RadioControl.State state, RadioNetwork network) {
        if (timedOut && !warned) {
            warned = true;
            LOG.warning(("%s has no carrier %d s after it was asked to join the %s;"
                            + " it will be tried again, and 'pdolsr doctor %1$s' may say more")
                    .formatted(state.radio().name(), JOIN_TIMEOUT_MS / 1000, network));
        }
    }

    private void join(RadioControl control, RadioNetwork network, MacAddress bssid, long nowMs) throws IOException {
        member = false;
        pending = null;
        control.join(network, bssid);
        pending = new Request(network, nowMs);
    }

    private void merge(RadioControl control, RadioControl.State state, RadioNetwork network, long nowMs)
            throws IOException {
        MacAddress other = merger.review(network, state, nowMs).orElse(null);
        if (other != null) {
            LOG.info(state.radio().name() + " moves to the cell " + other + ", which has the same name as its own");
            join(control, network, other, nowMs);
        } else if (!state.mac80211() && merger.takeScanDue(nowMs)) {
            control.scan(network);
        }
    }
}
