package org.pdolsr.core.neighborhood;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.metric.LinkMetric;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.ExpiringMap;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.Quota;
import org.pdolsr.core.neighborhood.internal.LinkHealth;
import org.pdolsr.core.neighborhood.internal.Rate;
import org.pdolsr.core.neighborhood.internal.Standing;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.NeighborType;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.ip.Address;

/** The link set, and the questions about neighbours that it answers. */
public final class Neighborhood {
    /** Room for a cell of some 300 nodes that all hear each other, at the default limit of 1,000 neighbours. */
    private static final int TWO_HOPS_PER_NEIGHBOR = 100;

    /** How long the measurements of a link are kept after its tuple has expired. */
    private static final long HISTORY_MS = 600_000;

    /** The standing decides only where links have no costs. */
    private static final Comparator<Link> BEST_FIRST =
            Comparator.comparingInt(Link::cost).thenComparing(link -> !link.isUp());

    /** Who wants to know of changes. */
    public interface Listener {
        /** Something changed that routes or MPRs depend on. */
        void linksChanged();

        /** One of our links began or ceased to be symmetric, or to be the last resort. */
        void linkUpOrDown();

        /** A link changed type or the MPR set changed, which the neighbours should hear soon. */
        void helloOutdated();
    }

    private final Map<LinkId, Link> links = new TreeMap<>();
    private final Map<String, Map<LinkId, Link>> linksByInterface = new HashMap<>();
    private final Map<String, InterfaceRates> rates = new HashMap<>();
    private final HoldTime holdTime = new HoldTime();
    private final ExpiringMap<LinkId, LinkHistory> histories;
    private final LocalNode self;
    private final Journal journal;
    private final Listener listener;
    private final UnaryOperator<Address> mainAddressOf;
    private final Quota linkQuota;
    private final Quota twoHopQuota;
    private Set<Address> mprs = Set.of();
    private boolean everAnswered;

    public Neighborhood(LocalNode self, UnaryOperator<Address> mainAddressOf, Journal journal, Listener listener) {
        this.self = self;
        this.mainAddressOf = mainAddressOf;
        this.journal = journal;
        this.listener = listener;
        int limit = self.config().limits().neighbors();
        linkQuota = new Quota("links", limit, "limits.neighbors", journal);
        histories = new ExpiringMap<>(new Quota("past links", limit, "limits.neighbors", journal));
        twoHopQuota = new Quota("two-hop links", limit * TWO_HOPS_PER_NEIGHBOR, "limits.neighbors", journal);
    }

    public Collection<Link> links() {
        return Collections.unmodifiableCollection(links.values());
    }

    /** The links on one interface, in the order of {@link #links}. */
    public Collection<Link> linksOn(String interfaceName) {
        Map<LinkId, Link> some = linksByInterface.get(interfaceName);
        return some == null ? List.of() : Collections.unmodifiableCollection(some.values());
    }

    public @Nullable Link find(LinkId id) {
        return links.get(id);
    }

    public HoldTime holdTime() {
        return holdTime;
    }

    /**
     * Whether any neighbour has ever answered a probe. Until one has, a firewall of our own is the likelier cause of
     * the silence, and making every link the last resort would only blur their costs.
     */
    public boolean getsAnswers() {
        return everAnswered;
    }

    /**
     * Whether this node has never had an answer, and the link has left more probes unanswered than its loss explains.
     * That is held against no link, but is worth a warning.
     */
    public boolean awaitsFirstAnswer(Link link, long nowMs) {
        return !everAnswered
                && link.isSymmetric()
                && link.liveness().speaks(nowMs)
                && link.health().unanswered() >= Liveness.triesToDoubt(link.likelyQuality());
    }

    public boolean isMpr(Address neighbor) {
        return mprs.contains(neighbor);
    }

    /** Whether the link's far end is a symmetric neighbour, over this link or another (RFC 3626 §3.4.1). */
    public boolean isFromSymmetricNeighbor(LinkId id) {
        return anyLinkToSender(id, Link::isSymmetric);
    }

    public boolean isFromMprSelector(LinkId id) {
        return anyLinkToSender(id, Link::isMprSelector);
    }

    private boolean anyLinkToSender(LinkId id, Predicate<Link> test) {
        Link link = links.get(id);
        return link != null && (test.test(link) || anyLinkTo(link.neighbor(), test));
    }

    private boolean anyLinkTo(Address neighbor, Predicate<Link> test) {
        for (Link link : links.values()) {
            if (link.neighbor().equals(neighbor) && test.test(link)) {
                return true;
            }
        }
        return false;
    }

    /** The cheapest usable link to each neighbour, by main address. */
    public SortedMap<Address, Link> bestLinks() {
        SortedMap<Address, Link> best = new TreeMap<>();
        for (Link link : links.values()) {
            if (link.isUsable()) {
                best.merge(link.neighbor(), link, BinaryOperator.minBy(BEST_FIRST));
            }
        }
        return best;
    }

    /** The main addresses of the nodes that the link's far end hears on the same channel. */
    public Set<Address> heardBy(LinkId id) {
        Set<Address> heard = new HashSet<>();
        Link link = links.get(id);
        if (link != null) {
            link.forEachTwoHop((address, twoHop) -> {
                if (twoHop.sameChannel()) {
                    heard.add(mainAddressOf.apply(address));
                }
            });
        }
        return heard;
    }

    /** Takes in a HELLO. It shows in the link's type only after {@link #packetArrived}. */
    public void helloArrived(LinkId id, LocalInterface local, Message message, Hello hello, long nowMs) {
        Link link = links.get(id);
        if (link != null && !link.neighbor().equals(message.originator())) {
            remove(link, "the address now belongs to " + message.originator());
            link = null;
        }
        if (link == null) {
            if (!linkQuota.acquire()) {
                return;
            }
            link = new Link(
                    id,
                    message.originator(),
                    self,
                    twoHopQuota,
                    requireNonNullElseGet(histories.get(id), LinkHistory::new));
            histories.remove(id);
            links.put(id, link);
            linksByInterface
                    .computeIfAbsent(id.interfaceName(), name -> new TreeMap<>())
                    .put(id, link);
        }
        Consumer<Address> disowned = address -> {
            Link ours = links.get(new LinkId(id.interfaceName(), address));
            if (ours != null) {
                ours.liveness().disowned();
            }
        };
        if (link.helloArrived(hello, message.vtime().durationMs(), local, disowned, nowMs)) {
            listener.linksChanged();
        }
    }

    /** Counts a packet towards its link's quality, if a HELLO has made that link. */
    public void packetArrived(LinkId id, SequenceNumber sequence, long nowMs) {
        packetArrived(id, sequence, 0, nowMs);
    }

    /**
     * Counts a packet that came over a busy channel.
     *
     * @param collisionShare the share of packets that the traffic around this node may now be destroying
     */
    public void packetArrived(LinkId id, SequenceNumber sequence, double collisionShare, long nowMs) {
        Link link = links.get(id);
        if (link != null) {
            link.packetArrived(sequence, collisionShare, nowMs);
            refresh(link, nowMs);
        }
    }

    /** Makes a link that does not answer the last resort, until it answers again. */
    public void fail(Link link, String reason, long nowMs) {
        link.failed(reason, nowMs);
        refresh(link, nowMs);
    }

    /** Has a link count as lost although its HELLOs arrive, or no longer. */
    public void withhold(Link link, boolean on, long nowMs) {
        link.withhold(on);
        refresh(link, nowMs);
    }

    /** Ends a link that has proved dead before its HELLOs expire. */
    public void giveUp(Link link, String reason, long nowMs) {
        link.giveUp(reason);
        refresh(link, nowMs);
    }

    /** Ends a transient link whose neighbour has left. */
    public void depart(Link link, long nowMs) {
        link.depart(nowMs);
        refresh(link, nowMs);
    }

    public void expire(long nowMs) {
        for (Link link : List.copyOf(links.values())) {
            refresh(link, nowMs);
            if (link.isExpired(nowMs)) {
                remove(link, "expired");
                histories.put(link.id(), link.history(), nowMs + HISTORY_MS);
            }
        }
        histories.expire(nowMs);
    }

    public void removeLinksOn(String interfaceName, String reason) {
        histories.removeIf((id, history) -> id.interfaceName().equals(interfaceName));
        List.copyOf(linksOn(interfaceName)).forEach(link -> remove(link, reason));
        linksByInterface.remove(interfaceName);
    }

    /** Has a link's type and cost follow all that is now known of it. */
    public void refresh(Link link, long nowMs) {
        String interfaceName = link.id().interfaceName();
        LinkType before = link.type();
        boolean wasUp = link.isUp();
        Standing standing = link.standing();
        Rate rate = knownRate(link);
        everAnswered |= link.health().state() == LinkHealth.State.PROVEN;
        if (link.refresh(
                requireNonNull(self.find(interfaceName)).ethernet(),
                rates.getOrDefault(interfaceName, InterfaceRates.NONE),
                everAnswered,
                nowMs)) {
            listener.linksChanged();
        }
        if (!Objects.equals(rate, knownRate(link))) {
            surveyRates(interfaceName);
        }
        if (link.type() != before || link.isUp() != wasUp) {
            listener.helloOutdated();
        }
        if (link.isSymmetric() && link.claimFirstSymmetry()) {
            holdTime.gained(nowMs);
        }
        if (link.isUp() != wasUp) {
            journal.report(
                    wasUp
                            ? new Event.LinkDown(link.id(), link.whyDown(nowMs))
                            : new Event.LinkUp(link.id(), link.neighbor()));
        }
        if (link.isSymmetric() ? before != link.type() || standing != link.standing() : before == LinkType.SYM_LINK) {
            listener.linkUpOrDown();
        }
    }

    private static @Nullable Rate knownRate(Link link) {
        Rate rate = link.rate();
        return rate == null || rate.source() == Rate.Source.ASSUMED ? null : rate;
    }

    private void surveyRates(String interfaceName) {
        List<Double> airtimesUs = linksOn(interfaceName).stream()
                .flatMap(link -> Stream.ofNullable(knownRate(link)))
                .map(Rate::airtimeUs)
                .sorted()
                .toList();
        rates.compute(interfaceName, (name, earlier) -> airtimesUs.isEmpty() ? null : new InterfaceRates(airtimesUs));
        double referenceMbps = self.config().linkCosts().referenceMbps();
        self.setHopSlowness(rates.values().stream()
                .mapToDouble(each -> each.hopefulSlowness(referenceMbps))
                .min()
                .orElse(1));
    }

    private void remove(Link link, String reason) {
        links.remove(link.id());
        requireNonNull(linksByInterface.get(link.id().interfaceName())).remove(link.id());
        surveyRates(link.id().interfaceName());
        link.discard();
        linkQuota.release(1);
        if (link.isUp()) {
            journal.report(new Event.LinkDown(link.id(), reason));
        }
        if (link.isSymmetric()) {
            listener.linkUpOrDown();
        }
    }

    /** Chooses MPRs for each interface and takes their union (RFC 3626 §8.3). */
    public void selectMprs() {
        Map<Address, Double> direct = new HashMap<>();
        bestLinks().forEach((neighbor, link) -> direct.put(neighbor, reach(link)));
        Set<Address> selected = new HashSet<>();
        for (LocalInterface local : self.interfaces()) {
            Map<Address, MprSelection.Relay> relays = new TreeMap<>();
            for (Link link : linksOn(local.name())) {
                if (link.isUsable()) {
                    relays.putIfAbsent(link.neighbor(), asRelay(link));
                }
            }
            selected.addAll(MprSelection.select(
                    relays.values(), direct, self.config().olsr().mprCoverage()));
        }
        // On the move the set changes all the time, and only a new MPR must hear of it at once.
        if (self.isMoving() ? !mprs.containsAll(selected) : !selected.equals(mprs)) {
            listener.helloOutdated();
        }
        mprs = selected;
    }

    /** The chance that a broadcast of ours crosses a link. */
    private static double reach(Link link) {
        return link.standing() == Standing.FAILED
                ? (double) LinkMetric.LEAST_QUALITY / LinkQuality.FULL
                : link.quality().delivery();
    }

    private MprSelection.Relay asRelay(Link link) {
        Map<Address, Double> reach = new HashMap<>();
        link.forEachTwoHop((address, twoHop) -> {
            if (twoHop.quality().isUsable()) {
                double chance = reach(link) * twoHop.quality().delivery();
                reach.merge(mainAddressOf.apply(address), chance, Math::max);
            }
        });
        return new MprSelection.Relay(link.neighbor(), link.willingness(), reach);
    }

    /** The link blocks of a HELLO on this interface (RFC 3626 §6.2). */
    public List<Hello.Block> helloBlocks(LocalInterface local) {
        Set<Address> symmetric = new HashSet<>();
        for (Link link : links.values()) {
            if (link.isSymmetric()) {
                symmetric.add(link.neighbor());
            }
        }
        SortedMap<Address, Link> elsewhere = bestLinks();
        SortedMap<Integer, List<LinkEntry>> entries = new TreeMap<>();
        for (Link link : advertisableOn(local)) {
            NeighborType neighborType =
                    symmetric.contains(link.neighbor()) ? symmetricType(link) : NeighborType.NOT_NEIGH;
            entries.computeIfAbsent(Hello.Block.linkCode(link.type(), neighborType), code -> new ArrayList<>())
                    .add(entry(link.id().remote(), link));
            elsewhere.remove(link.neighbor());
        }
        for (Link link : elsewhere.values()) {
            int linkCode = Hello.Block.linkCode(LinkType.UNSPEC_LINK, symmetricType(link));
            entries.computeIfAbsent(linkCode, code -> new ArrayList<>()).add(entry(link.neighbor(), link));
        }
        List<Hello.Block> blocks = new ArrayList<>();
        entries.forEach((linkCode, listed) -> blocks.add(new Hello.Block(linkCode, listed)));
        return blocks;
    }

    /** The block that tells every neighbour on this interface that its link is gone. */
    public Hello.Block farewellBlock(LocalInterface local) {
        return new Hello.Block(
                Hello.Block.linkCode(LinkType.LOST_LINK, NeighborType.NOT_NEIGH),
                advertisableOn(local).stream()
                        .map(link -> entry(link.id().remote(), link))
                        .toList());
    }

    private List<Link> advertisableOn(LocalInterface local) {
        List<Link> advertisable = new ArrayList<>(linksOn(local.name()));
        advertisable.removeIf(link -> link.type() == LinkType.UNSPEC_LINK);
        return advertisable;
    }

    private NeighborType symmetricType(Link link) {
        return isMpr(link.neighbor()) ? NeighborType.MPR_NEIGH : NeighborType.SYM_NEIGH;
    }

    private LinkEntry entry(Address address, Link link) {
        return new LinkEntry(address, self.dialect().qualityBytes(link.greeted()));
    }

    /** The advertised link set for our TC, by TC_REDUNDANCY (RFC 3626 §15). */
    public SortedMap<Address, LinkQuality> advertisedSet() {
        int redundancy = self.config().olsr().tcRedundancy();
        SortedMap<Address, LinkQuality> advertised = new TreeMap<>();
        // Without link costs, other nodes route over any link that they are told of, whatever our willingness. So with
        // WILL_NEVER we advertise none.
        if (self.dialect().hasLinkQuality() || self.config().olsr().willingness() != Hello.WILL_NEVER) {
            bestLinks().forEach((neighbor, link) -> {
                if (redundancy == 2 || (redundancy == 1 && isMpr(neighbor)) || isFromMprSelector(link.id())) {
                    advertised.put(neighbor, link.advertised());
                }
            });
        }
        return advertised;
    }
}
