package org.pdolsr.core.neighborhood;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.metric.LinkMetric;
import org.pdolsr.core.model.ExpiringMap;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.Quota;
import org.pdolsr.core.neighborhood.internal.LinkHealth;
import org.pdolsr.core.neighborhood.internal.Rate;
import org.pdolsr.core.neighborhood.internal.RateEstimator;
import org.pdolsr.core.neighborhood.internal.Standing;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.core.wire.NeighborType;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.ip.Address;

/** A link tuple (RFC 3626 §4.2.1), with all that the HELLOs on it said about the neighbour. */
public final class Link {
    private static final double MIN_LQ_STEP = 0.03;
    private static final long NEVER_MS = Long.MIN_VALUE / 2;

    private final LinkId id;
    private final Address neighbor;
    private final LocalNode self;
    private final LinkHistory history;
    private final DeliveryEstimator estimator;
    private final LinkPrice price;
    private final Hysteresis hysteresis = new Hysteresis();
    private final Liveness liveness = new Liveness();
    private final Transience transience = new Transience();
    private final ExpiringMap<Address, TwoHop> twoHops;

    private long symUntilMs = Long.MIN_VALUE;
    private long asymUntilMs = Long.MIN_VALUE;
    private long expiresMs = Long.MIN_VALUE;
    private long selectorUntilMs = Long.MIN_VALUE;
    private long heardMs = NEVER_MS;
    private long htimeMs = 1;
    private long vtimeMs = 1;
    private int willingness;
    private int lq;
    private int nlq;
    private LinkType type = LinkType.UNSPEC_LINK;
    private boolean mprSelector;
    private boolean overdue;
    private @Nullable RadioView radio;
    private @Nullable String whyGivenUp;
    private String whyFailed = "";
    private boolean everSymmetric;
    private boolean withheld;
    private boolean interrupted = true;

    Link(LinkId id, Address neighbor, LocalNode self, Quota twoHopQuota, LinkHistory history) {
        this.id = id;
        this.neighbor = neighbor;
        this.self = self;
        this.history = history;
        this.estimator = history.delivery();
        this.price = new LinkPrice(id, neighbor, self, history, transience);
        history.health().startAfresh();
        this.twoHops = new ExpiringMap<>(twoHopQuota);
    }

    public LinkId id() {
        return id;
    }

    /** The neighbour's main address. */
    public Address neighbor() {
        return neighbor;
    }

    /** {@code UNSPEC_LINK} while hysteresis keeps a new link pending. */
    public LinkType type() {
        return type;
    }

    public boolean isSymmetric() {
        return type == LinkType.SYM_LINK;
    }

    /** Whether routes may use it. */
    public boolean isUsable() {
        return isSymmetric() && quality().isUsable();
    }

    /**
     * Whether the neighbour's HELLO is later than jitter explains (RFC 3626 §18.9). The link is then more likely gone
     * than not. This is set only in the hop-count dialect, where the link's cost cannot show the loss.
     */
    public boolean isOverdue() {
        return overdue;
    }

    /** Whether it is young and on a moving interface, and so not expected to last. */
    public boolean isTransient() {
        return transience.isOn();
    }

    /** The delivery in both directions, as it is measured. */
    public LinkQuality quality() {
        return self.dialect().hasLinkQuality() ? new LinkQuality(lq, nlq) : LinkQuality.PERFECT;
    }

    /** Defined only for a usable link. */
    public int cost() {
        return self.metric().cost(advertised());
    }

    /** The qualities that our TCs give for it. They express its whole cost, of which loss is only a part. */
    public LinkQuality advertised() {
        return price.inTc(quality());
    }

    /** The qualities that our HELLOs give for it. */
    LinkQuality greeted() {
        return price.inHello(quality());
    }

    /** What it would cost if it answered probes and were no slower than most on its interface. */
    public int hopefulCost() {
        return price.atBest(likelyQuality());
    }

    /**
     * The measured quality, except that the least NLQ is taken for the neighbour's distrust and not for loss. If that
     * kept both ends from probing, it would never end.
     */
    public LinkQuality likelyQuality() {
        LinkQuality measured = quality();
        return measured.nlq() == LinkMetric.LEAST_QUALITY ? new LinkQuality(measured.lq(), measured.lq()) : measured;
    }

    /** Null if its cost takes no account of a rate. */
    public @Nullable Rate rate() {
        return price.rate();
    }

    public Standing standing() {
        return price.standing();
    }

    public RateEstimator rateEstimator() {
        return history.rate();
    }

    public LinkHealth health() {
        return history.health();
    }

    LinkHistory history() {
        return history;
    }

    /** Whether enough packets have come for its quality to mean something. */
    public boolean isSettled() {
        return estimator.isSettled();
    }

    /** The most broadcasts in a row that the link loses in the ordinary way. */
    public int plausibleLosses() {
        return estimator.plausibleRun();
    }

    /** Whether it is symmetric, and nothing speaks against it. */
    boolean isUp() {
        return isSymmetric() && !standing().isDiscredited();
    }

    /** Whether it counts as lost although its HELLOs may arrive. */
    public boolean isWithheld() {
        return withheld;
    }

    /** Has it count as lost, or no longer. That stands in for a high cost in the dialect that has no costs. */
    void withhold(boolean on) {
        withheld = on;
    }

    public int willingness() {
        return willingness;
    }

    /** Whether the neighbour chose this node as its MPR. */
    public boolean isMprSelector() {
        return mprSelector;
    }

    /** Visits the neighbour's symmetric neighbours, by whichever of their addresses it listed. */
    public void forEachTwoHop(BiConsumer<Address, TwoHop> action) {
        twoHops.forEach(action);
    }

    /** What the neighbour says of one of its symmetric neighbours. Null if it does not list that address. */
    public @Nullable TwoHop twoHop(Address address) {
        return twoHops.get(address);
    }

    /** Whether the neighbour has a link to that address on this channel, good enough for its loss to be news. */
    public boolean vouchesFor(Address address) {
        TwoHop twoHop = twoHop(address);
        return twoHop != null && isTrusted(twoHop) && twoHop.quality().nlq() >= LinkQuality.FULL / 2;
    }

    private static boolean isTrusted(TwoHop twoHop) {
        return twoHop.sameChannel() && twoHop.quality().lq() > LinkMetric.LEAST_QUALITY;
    }

    /** Null unless a radio has reported on this link. */
    public @Nullable RadioView radio() {
        return radio;
    }

    public Liveness liveness() {
        return liveness;
    }

    /** The neighbour's HELLO interval. */
    public long htimeMs() {
        return htimeMs;
    }

    /**
     * A link's timers.
     *
     * @param validMs the time left until the tuple expires (L_time)
     * @param symmetricMs the time left as a symmetric link (L_SYM_time)
     * @param heardMs the time left as a heard link (L_ASYM_time)
     * @param vtimeMs the validity time of the last HELLO
     * @param htimeMs the emission interval that the last HELLO gave
     * @param untilMissedMs the time left until the next HELLO counts as missed
     */
    public record Times(long validMs, long symmetricMs, long heardMs, long vtimeMs, long htimeMs, long untilMissedMs) {}

    public Times times(long nowMs) {
        LongUnaryOperator left = untilMs -> Math.max(untilMs, nowMs) - nowMs;
        return new Times(
                left.applyAsLong(expiresMs),
                left.applyAsLong(symUntilMs),
                left.applyAsLong(asymUntilMs),
                vtimeMs,
                htimeMs,
                left.applyAsLong(heardMs + htimeMs * 3 / 2));
    }

    /**
     * The time by which the link must be probed if it is not to expire: when three quarters of the validity of the last
     * HELLO that listed us have passed.
     */
    public long lastChanceMs() {
        return symUntilMs - vtimeMs / 4;
    }

    /** Renews a symmetric link on an answer to a probe, which proves both directions as a HELLO listing us does. */
    public void confirmed(long nowMs) {
        if (nowMs < symUntilMs) {
            symUntilMs = Math.max(symUntilMs, nowMs + vtimeMs);
            asymUntilMs = Math.max(asymUntilMs, symUntilMs);
            expiresMs = Math.max(expiresMs, symUntilMs + holdTimeMs());
            // Answers can keep a faint link up for longer than its last digest is valid.
            if (!liveness.speaks(symUntilMs)) {
                liveness.speaksUntil(symUntilMs + 1);
            }
        }
    }

    /** NEIGHB_HOLD_TIME: how long a lost link is still advertised as lost. */
    private long holdTimeMs() {
        return self.config().olsr().timers(id.interfaceName()).hello().validityMs();
    }

    /**
     * Ends the link as on a link-layer notification (RFC 3626 §13). It is advertised as lost until a HELLO shows that
     * it works.
     */
    void giveUp(String reason) {
        symUntilMs = Long.MIN_VALUE;
        asymUntilMs = Long.MIN_VALUE;
        whyGivenUp = reason;
        interrupted = true;
        liveness.reset();
    }

    /** Ends the link to a neighbour that has left. HELLOs list it as lost only briefly, since there are many such. */
    void depart(long nowMs) {
        giveUp("it has moved out of range");
        expiresMs = Math.min(expiresMs, nowMs + 3 * htimeMs / 2);
    }

    /** Notes that the link has become symmetric. Returns true only the first time. */
    boolean claimFirstSymmetry() {
        boolean first = !everSymmetric;
        everSymmetric = true;
        return first;
    }

    /** Takes in what the radio says. */
    public void observed(LinkEvidence evidence) {
        // FrameHeard comes from the packet sampler on any kind of interface, so it is no sign of a radio.
        if (!(evidence instanceof LinkEvidence.FrameHeard)) {
            radio = Objects.requireNonNullElse(radio, RadioView.FRESH).with(evidence);
        }
    }

    void packetArrived(SequenceNumber sequence, double collisionShare, long nowMs) {
        hysteresis.packetArrived(estimator.lostBefore(sequence));
        transience.packetArrived(estimator.lostBefore(sequence), interrupted);
        double intervals = heardMs == NEVER_MS ? (double) vtimeMs / htimeMs : (double) (nowMs - heardMs) / htimeMs;
        estimator.packetArrived(sequence, intervals, collisionShare, interrupted);
        if (interrupted) {
            health().recheck();
        }
        interrupted = false;
        heardMs = nowMs;
        heard(nowMs);
    }

    /** Notes a frame of any kind from the neighbour. */
    public void heard(long nowMs) {
        liveness.suspectedMs().ifPresent(sinceMs -> health().stalled(nowMs - sinceMs, nowMs));
        liveness.heard(nowMs);
    }

    /** Notes the verdict that the link does not work. It stays symmetric. */
    void failed(String reason, long nowMs) {
        liveness.suspectedMs()
                .ifPresentOrElse(sinceMs -> health().fellSilent(sinceMs, nowMs), () -> health().ignoredProbes(nowMs));
        interrupted = liveness.suspectedMs().isPresent();
        whyFailed = reason;
        liveness.reset();
    }

    /**
     * RFC 3626 §7.1.1, §8.2.1 and §8.4.1. Returns whether willingness, quality or two-hop neighbours changed.
     *
     * @param disowned gets each address that the neighbour vouched for, and now lists as lost or distrusted
     */
    boolean helloArrived(Hello hello, long validityMs, LocalInterface local, Consumer<Address> disowned, long nowMs) {
        long validUntilMs = nowMs + validityMs;
        whyGivenUp = null;
        int previousNlq = nlq;
        int previousWillingness = willingness;
        willingness = Math.min(hello.willingness(), Hello.WILL_ALWAYS);
        htimeMs = hello.htime().durationMs();
        vtimeMs = validityMs;
        liveness.greeted();
        asymUntilMs = validUntilMs;
        expiresMs = Math.max(expiresMs, validUntilMs);
        List<Hello.Block> blocks = new ArrayList<>(hello.blocks());
        blocks.removeIf(block -> !block.isValid());
        for (Hello.Block block : blocks) {
            for (LinkEntry entry : block.entries()) {
                if (entry.address().equals(local.address())) {
                    listedUs(block, entry, validUntilMs);
                }
            }
        }
        boolean changed = nowMs < symUntilMs && learnTwoHops(blocks, validUntilMs, disowned);
        return changed || nlq != previousNlq || willingness != previousWillingness;
    }

    private void listedUs(Hello.Block block, LinkEntry entry, long validUntilMs) {
        if (block.linkType() == LinkType.LOST_LINK) {
            symUntilMs = Long.MIN_VALUE;
        } else if (block.linkType() != LinkType.UNSPEC_LINK) {
            symUntilMs = validUntilMs;
            expiresMs = validUntilMs + holdTimeMs();
            int reported = self.dialect().quality(entry.qualityBytes()).lq();
            if (reported < nlq / 2) {
                health().doubt();
            }
            nlq = reported;
        }
        selectorUntilMs = block.neighborType() == NeighborType.MPR_NEIGH ? validUntilMs : Long.MIN_VALUE;
    }

    private boolean learnTwoHops(List<Hello.Block> blocks, long validUntilMs, Consumer<Address> disowned) {
        // olsrd lists an address once for each link to it. The entry for this channel is the one to keep.
        Map<Address, TwoHop> listed = new HashMap<>();
        boolean changed = false;
        for (Hello.Block block : blocks) {
            boolean sameChannel = block.linkType() == LinkType.SYM_LINK;
            for (LinkEntry entry : block.entries()) {
                if (block.neighborType() == NeighborType.NOT_NEIGH) {
                    if (vouchesFor(entry.address())) {
                        disowned.accept(entry.address());
                    }
                    changed |= twoHops.remove(entry.address());
                } else if (self.isPeerAddress(entry.address())) {
                    TwoHop twoHop = new TwoHop(self.dialect().quality(entry.qualityBytes()), sameChannel);
                    listed.merge(entry.address(), twoHop, (first, second) -> sameChannel ? second : first);
                }
            }
        }
        for (Map.Entry<Address, TwoHop> twoHop : listed.entrySet()) {
            if (!isTrusted(twoHop.getValue()) && vouchesFor(twoHop.getKey())) {
                disowned.accept(twoHop.getKey());
            }
            changed |= twoHops.put(twoHop.getKey(), twoHop.getValue(), validUntilMs);
        }
        return changed;
    }

    /** Brings type, quality and expiring parts up to date. Returns whether any changed. */
    boolean refresh(boolean ethernet, InterfaceRates peers, boolean getsAnswers, long nowMs) {
        long silentMs = nowMs - heardMs - (liveness.isPaused() ? liveness.promisedMs() : 0);
        // A HELLO counts as missed once it is half an interval late.
        int missedHellos = (int) Math.max(0, (silentMs - htimeMs / 2) / htimeMs);
        hysteresis.silentFor(missedHellos);
        LinkType previousType = type;
        boolean wasSelector = mprSelector;
        type = currentType(nowMs);
        if (previousType == LinkType.SYM_LINK && type != previousType && !withheld) {
            health().down(whyGivenUp == null && symUntilMs != Long.MIN_VALUE, nowMs);
            // Whoever next speaks from that address may be another daemon.
            liveness.speaksUntil(Long.MIN_VALUE);
            interrupted = true;
        }
        mprSelector = isSymmetric() && nowMs < selectorUntilMs;
        boolean changed = nowMs < symUntilMs ? twoHops.expire(nowMs) : twoHops.clear();
        changed |= transience.revise(
                previousType == LinkType.SYM_LINK,
                self.isMoving(id.interfaceName()),
                radio == null ? null : radio.reception().signalDbm(),
                nowMs);
        changed |= price.revise(peers, liveness.speaks(nowMs), getsAnswers, nowMs);
        if (self.dialect().hasLinkQuality()) {
            changed |= updateLq(ethernet, missedHellos);
        } else if (overdue != (silentMs > htimeMs * 5 / 4)) {
            overdue = !overdue;
            changed = true;
        }
        return changed || type != previousType || mprSelector != wasSelector;
    }

    private LinkType currentType(long nowMs) {
        if (self.config().olsr().hysteresis() && hysteresis.isPending()) {
            return hysteresis.wasEstablished() ? LinkType.LOST_LINK : LinkType.UNSPEC_LINK;
        }
        if (withheld) {
            return LinkType.LOST_LINK;
        }
        if (nowMs < symUntilMs) {
            return LinkType.SYM_LINK;
        }
        return nowMs < asymUntilMs ? LinkType.ASYM_LINK : LinkType.LOST_LINK;
    }

    /**
     * Updates LQ, and returns whether it changed. Every change costs the neighbour a choice of MPRs, so LQ moves only
     * by more than its own uncertainty, or to its best value.
     */
    private boolean updateLq(boolean ethernet, int missedHellos) {
        // Gaps in the sequence numbers show only when a packet arrives. So silence lowers the quality too, once it is
        // longer than the link's usual loss explains.
        double silence = Math.min(1, (double) Math.max(0, missedHellos - estimator.plausibleRun()) * htimeMs / vtimeMs);
        // A cost factor lowers the quality, as olsrd's LinkQualityMult does, since messages carry no costs.
        double full = LinkQuality.FULL / self.config().policy().costFactor(id, neighbor);
        int measured = (int) (full * estimator.delivery(missedHellos) * (1 - silence) + 0.5);
        int current = self.dialect().advertisedLq(measured, ethernet);
        boolean best = current == self.dialect().advertisedLq((int) full, ethernet);
        if (current == lq || !(best || Math.abs(current - lq) > Math.max(lq * MIN_LQ_STEP, full * estimator.error()))) {
            return false;
        }
        lq = current;
        return true;
    }

    /** Why a link that was up no longer is. */
    String whyDown(long nowMs) {
        if (whyGivenUp != null) {
            return whyGivenUp;
        }
        if (isSymmetric()) {
            return (standing() == Standing.FAILED ? whyFailed : "it keeps failing") + "; it stays the last resort";
        }
        if (nowMs >= asymUntilMs) {
            return "no HELLO for " + vtimeMs / 1000 + " s";
        }
        if (nowMs < symUntilMs) {
            return "too many packets lost";
        }
        return symUntilMs == Long.MIN_VALUE ? "the neighbor reports it lost" : "the neighbor no longer hears us";
    }

    boolean isExpired(long nowMs) {
        return nowMs >= expiresMs;
    }

    void discard() {
        twoHops.clear();
    }
}
