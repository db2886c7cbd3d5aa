package org.pdolsr.core.neighborhood;

import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.metric.LinkMetric;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.internal.LinkCosts;
import org.pdolsr.core.neighborhood.internal.LinkHealth;
import org.pdolsr.core.neighborhood.internal.Rate;
import org.pdolsr.core.neighborhood.internal.Standing;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.ip.Address;

/**
 * What a link costs beyond its loss, and how that is put on the wire. The cost is ETX times the link's slowness, which
 * makes it the expected airtime of a frame. It travels as lowered qualities, from which olsrd calculates the same.
 */
final class LinkPrice {
    private final LinkId id;
    private final Address neighbor;
    private final LocalNode self;
    private final LinkHistory history;
    private final Transience transience;
    private @Nullable Rate rate;
    private double slowness = 1;
    private double hopefulSlowness = 1;
    private Standing standing = Standing.TRUSTED;
    private boolean plainNeighbor;

    LinkPrice(LinkId id, Address neighbor, LocalNode self, LinkHistory history, Transience transience) {
        this.id = id;
        this.neighbor = neighbor;
        this.self = self;
        this.history = history;
        this.transience = transience;
    }

    @Nullable
    Rate rate() {
        return rate;
    }

    Standing standing() {
        return standing;
    }

    /**
     * Takes up the latest measurements and settings. Returns whether the price changed.
     *
     * @param speaks whether the neighbour answers probes
     * @param getsAnswers whether such answers are known to reach this node
     */
    boolean revise(InterfaceRates peers, boolean speaks, boolean getsAnswers, long nowMs) {
        LinkCosts settings = self.config().linkCosts();
        LinkHealth health = history.health();
        double earlierSlowness = slowness;
        Standing earlierStanding = standing;
        history.rate().expire(nowMs);
        rate = settings.byAirtime() && self.dialect().hasLinkQuality() ? findRate(settings, peers) : null;
        slowness = rate == null ? 1 : rate.slowness(settings.referenceMbps());
        hopefulSlowness = Math.min(slowness, peers.hopefulSlowness(settings.referenceMbps()));
        standing = findStanding(health, speaks && getsAnswers, nowMs);
        plainNeighbor = !speaks || (health.state() == LinkHealth.State.PROVEN && !health.echoes());
        return slowness != earlierSlowness || standing != earlierStanding;
    }

    /** With no rate known on the interface and none to come, the cost is ETX, as it is for the olsrd nodes around. */
    private @Nullable Rate findRate(LinkCosts settings, InterfaceRates peers) {
        Double setMbps = settings.rateMbps(id, neighbor);
        Rate known = setMbps != null
                ? Rate.ofBitrate(Rate.Source.SETTING, setMbps)
                : transience.isOn() ? null : history.rate().rate();
        boolean measurable = settings.measures() && history.health().echoes();
        return known != null || (peers.isEmpty() && !measurable) ? known : peers.assumed(settings.referenceMbps());
    }

    private Standing findStanding(LinkHealth health, boolean provable, long nowMs) {
        if (!self.config().mobility().probes()) {
            return Standing.TRUSTED;
        }
        if (health.state() == LinkHealth.State.FAILED) {
            return Standing.FAILED;
        }
        if (health.isDamped(nowMs)) {
            return Standing.DAMPED;
        }
        return provable && health.state() == LinkHealth.State.UNPROVEN ? Standing.UNPROVEN : Standing.TRUSTED;
    }

    LinkQuality inTc(LinkQuality measured) {
        if (!self.dialect().hasLinkQuality() || !measured.isUsable()) {
            return measured;
        }
        double surcharge = standing == Standing.TRUSTED ? 0 : LinkMetric.LAST_RESORT_COST;
        // The least NLQ is the neighbour's distrust, which counts on a transient link too.
        LinkQuality quality = transience.isOn() && measured.nlq() > LinkMetric.LEAST_QUALITY ? lossless() : measured;
        return LinkMetric.dearer(quality, slowness * transience.factor() + surcharge / LinkMetric.ETX.cost(quality));
    }

    /** The qualities of a radio link that loses nothing, less our cost factor. */
    private LinkQuality lossless() {
        int full = self.dialect().advertisedLq(LinkQuality.FULL, false);
        return new LinkQuality(LinkMetric.usable(full / self.config().policy().costFactor(id, neighbor)), full);
    }

    /**
     * The LQ in our HELLO is the only hold that we have on the cost from the neighbour to us. It is the lowest usable
     * for a link that we distrust. For a neighbour that knows no rates it also expresses the rate, if we know that.
     */
    LinkQuality inHello(LinkQuality measured) {
        if (!self.dialect().hasLinkQuality() || measured.lq() < LinkMetric.LEAST_QUALITY) {
            return measured;
        }
        if (standing.isDiscredited()) {
            return new LinkQuality(LinkMetric.LEAST_QUALITY, measured.nlq());
        }
        return plainNeighbor && rate != null && rate.source() != Rate.Source.ASSUMED
                ? new LinkQuality(LinkMetric.usable(measured.lq() / slowness), measured.nlq())
                : measured;
    }

    int atBest(LinkQuality hoped) {
        return hoped.isUsable() ? (int) (self.metric().cost(hoped) * hopefulSlowness) : Integer.MAX_VALUE;
    }
}
