package org.pdolsr.core.internal.liveness;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.ip.Address;

/**
 * Finds the interfaces that are <i>moving</i>: those whose neighbours are being replaced, whichever side moves. Where
 * nodes stand still, a silent link has most likely faded, and news is rare and worth delivering for certain. On the
 * move neither holds, so links are judged and news is spread by other rules.
 */
public final class Movement {
    /** Only links with this LQ count, since faint ones come and go where nothing moves. */
    private static final double GOOD_LQ = 0.5 * LinkQuality.FULL;

    private final Map<String, Turnover> turnovers = new HashMap<>();
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Journal journal;
    private long countedS = Long.MIN_VALUE;

    public Movement(LocalNode self, Neighborhood neighborhood, Journal journal) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.journal = journal;
    }

    /**
     * Tells the {@link LocalNode} which interfaces move. None does beside plain nodes, which depend on the repetition
     * of every TC.
     */
    public void review(boolean besidePlainNodes, long nowMs) {
        RouterConfig.Mobility mobility = self.config().mobility();
        boolean allowed = mobility.adaptiveHold()
                && mobility.probes()
                && self.dialect().hasLinkQuality()
                && neighborhood.getsAnswers()
                && !besidePlainNodes;
        turnovers.keySet().removeIf(name -> self.find(name) == null);
        Set<String> moving = new HashSet<>();
        for (LocalInterface local : self.interfaces()) {
            if (!local.ethernet() && hasTurnover(local.name(), nowMs) && allowed) {
                moving.add(local.name());
            }
        }
        self.setMoving(moving);
        if (self.isMoving() && nowMs / 1000 != countedS) {
            countedS = nowMs / 1000;
            journal.count(Counter.MOVING_SECONDS);
        }
    }

    private boolean hasTurnover(String interfaceName, long nowMs) {
        Set<Address> good = new HashSet<>();
        Set<Address> heard = new HashSet<>();
        for (Link link : neighborhood.linksOn(interfaceName)) {
            if (!isSilent(link, nowMs)) {
                heard.add(link.neighbor());
                if (link.isSymmetric() && link.quality().lq() > GOOD_LQ) {
                    good.add(link.neighbor());
                }
            }
        }
        return turnovers.computeIfAbsent(interfaceName, name -> new Turnover()).review(good, heard, nowMs);
    }

    /** It has missed more HELLOs than its loss explains, or one if it has failed or ended too. */
    private static boolean isSilent(Link link, long nowMs) {
        boolean up = link.isSymmetric() && !link.standing().isDiscredited();
        return nowMs - link.liveness().heardMs() > link.htimeMs() * (up ? link.plausibleLosses() + 1.5 : 1);
    }
}
