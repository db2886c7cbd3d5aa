package org.pdolsr.core.internal.liveness;

import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;

/**
 * Has the neighbours of a silent node probe it in turn, by address, and not all at once. The <i>witnesses</i> of a link
 * are our other neighbours on its channel that have a good link to its far end. The first to find that node dead says
 * so in a HELLO, and those to whom it is silent too need not probe.
 */
record Witnesses(LocalNode self, Neighborhood neighborhood) {
    /** A turn is long enough for the probes, the verdict and the HELLO that follows. */
    private static final int TURNS_PER_HELLO_INTERVAL = 4;

    /** If this many have had their turn and found no fault, the node lives and the fault is in our own link. */
    private static final int MAX_TURNS = 6;

    /** From this many witnesses on, it pays for the first to probe early if the others cannot wait. */
    private static final int CROWD = 4;

    /**
     * When to start probing an idle link that is overdue at {@code overdueMs}. While that is more than a turn away, the
     * result is only when to ask again.
     */
    long turnMs(Link link, long overdueMs, long nowMs) {
        long stepMs = link.htimeMs() / TURNS_PER_HELLO_INTERVAL;
        LocalInterface local = self.find(link.id().interfaceName());
        if (nowMs < overdueMs - stepMs || local == null) {
            return overdueMs - stepMs;
        }
        int witnesses = 0;
        int ahead = 0;
        for (Link other : neighborhood.links()) {
            if (isWitness(other, link, nowMs)) {
                witnesses++;
                ahead += other.id().remote().compareTo(local.address()) < 0 ? 1 : 0;
            }
        }
        long latestMs = link.lastChanceMs() - (ahead == 0 && witnesses >= CROWD ? stepMs : 0);
        return Math.min(overdueMs + Math.min(ahead, MAX_TURNS) * stepMs, latestMs);
    }

    /** One that fell silent along with the link is no witness, nor is one that sends no probes. */
    private static boolean isWitness(Link other, Link link, long nowMs) {
        return other.id().interfaceName().equals(link.id().interfaceName())
                && other.liveness().heardMs() > link.liveness().heardMs() + link.htimeMs()
                && other.liveness().speaks(nowMs)
                && other.vouchesFor(link.id().remote());
    }
}
