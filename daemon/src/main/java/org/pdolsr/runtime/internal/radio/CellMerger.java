package org.pdolsr.runtime.internal.radio;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.pdolsr.config.RadioNetwork;
import org.pdolsr.kernel.Cell;
import org.pdolsr.kernel.MacAddress;

/**
 * Decides when to leave an IBSS cell for another of the same name and channel.
 *
 * <p>802.11 merges such cells by their age, but mac80211 does not if it was given a BSSID, and brcmfmac starts a cell
 * with a BSSID of its own choice whatever it was given. So all nodes rank cells alike, and the lower yields. The BSSID
 * that is derived from the name ranks last, since any other probably comes from a radio that cannot take it. Two
 * exceptions are made by waiting longer or less: a node that is alone moves before a whole mesh does, and a cell that
 * ought to yield but does not, as release 0.1.0's never do, is joined in the end.
 */
final class CellMerger {
    /** Any neighbour would have sent several HELLOs. */
    private static final long ALONE_MS = 10_000;

    private static final long ALONE_AND_HIGHER_MS = 15_000;
    private static final long LOWER_MS = 45_000;
    private static final long HIGHER_MS = 180_000;

    /** Beacons come ten times a second, but firmware reports them only when it scans. */
    private static final long BEACON_MEMORY_MS = 10_000;

    private static final long SCAN_ALONE_MS = 15_000;
    private static final long SCAN_MS = 60_000;

    /** Each move doubles the waits, in case two cells keep drawing us back and forth. An hour's rest undoes that. */
    private static final long CALM_MS = 3_600_000;

    private static final int MAX_DOUBLINGS = 6;

    /** When another cell was first and last heard. */
    private record Sighting(long firstMs, long lastMs) {}

    private final Map<MacAddress, Sighting> rivals = new HashMap<>();
    private long joinedMs;
    private long receivedFrames;
    private long receivedMs = Long.MIN_VALUE / 2;
    private long scannedMs = Long.MIN_VALUE / 2;
    private int moves;

    /** Whether we came here because this cell would not yield. Leaving it for a higher one would start that again. */
    private boolean settled;

    /** The kernel remembers cells for half a minute, so what was heard before now does not count. */
    void joined(RadioControl.State state, long nowMs) {
        rivals.clear();
        joinedMs = nowMs;
        receivedFrames = state.receivedFrames();
        receivedMs = nowMs;
    }

    private boolean isAlone(long nowMs) {
        return nowMs - receivedMs >= ALONE_MS;
    }

    /** Whether a radio that hears no beacons by itself should look for them now. */
    boolean takeScanDue(long nowMs) {
        boolean due = nowMs - scannedMs >= (isAlone(nowMs) ? SCAN_ALONE_MS : SCAN_MS);
        scannedMs = due ? nowMs : scannedMs;
        return due;
    }

    /** The cell to move to, if it is time. */
    Optional<MacAddress> review(RadioNetwork network, RadioControl.State state, long nowMs) {
        listen(network, state, nowMs);
        MacAddress own = state.bssid().orElse(null);
        if (own == null) {
            return Optional.empty();
        }
        moves = nowMs - joinedMs >= CALM_MS ? 0 : moves;
        Comparator<MacAddress> highestFirst = Comparator.<MacAddress, Boolean>comparing(network.bssid()::equals)
                .thenComparingLong(MacAddress::bits);
        boolean alone = isAlone(nowMs);
        for (MacAddress rival : rivals.keySet().stream().sorted(highestFirst).toList()) {
            boolean lower = highestFirst.compare(rival, own) < 0;
            long waitMs = alone ? (lower ? 0 : ALONE_AND_HIGHER_MS) : (lower ? LOWER_MS : HIGHER_MS);
            Sighting heard = requireNonNull(rivals.get(rival));
            if ((alone || !settled) && heard.lastMs() - heard.firstMs() >= waitMs << Math.min(moves, MAX_DOUBLINGS)) {
                settled = !alone && !lower;
                moves++;
                return Optional.of(rival);
            }
        }
        return Optional.empty();
    }

    private void listen(RadioNetwork network, RadioControl.State state, long nowMs) {
        if (state.receivedFrames() != receivedFrames) {
            receivedFrames = state.receivedFrames();
            receivedMs = nowMs;
        }
        for (Cell cell : state.cells()) {
            long heardMs = nowMs - cell.ageMs();
            if (cell.joined()) {
                rivals.remove(cell.bssid());
            } else if (cell.openIbss()
                    && cell.ssid().equals(network.name())
                    && cell.frequencyMhz() == network.frequencyMhz()
                    && heardMs > joinedMs) {
                rivals.merge(
                        cell.bssid(),
                        new Sighting(heardMs, heardMs),
                        (before, now) -> new Sighting(before.firstMs(), now.lastMs()));
            }
        }
        long memoryMs = BEACON_MEMORY_MS + (state.mac80211() ? 0 : SCAN_MS);
        rivals.values().removeIf(heard -> nowMs - heard.lastMs() > memoryMs);
    }
}
