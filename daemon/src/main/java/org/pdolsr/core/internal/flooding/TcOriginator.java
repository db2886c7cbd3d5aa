package org.pdolsr.core.internal.flooding;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.link.JitteredTimer;
import org.pdolsr.core.internal.link.Outgoing;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.metric.Relevance;
import org.pdolsr.core.internal.mode.TopologyStrategy;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Splitter;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/**
 * Decides what this node floods, and when. Its TC, MID, HNA and load messages are sent together as a <i>round</i>,
 * which is versioned like an IS-IS LSP.
 *
 * <p>The timer always runs at the TC interval. To back off, this class skips the timer's turns while there is nothing
 * new to say. Outside flood mode, views carry the aliases and networks in place of MIDs and HNAs. In cluster mode
 * nothing is flooded, but the same rules decide when the views take up new link costs.
 *
 * <p>While the {@link Repeater} does the periodic flooding, this class sends only changes.
 */
public final class TcOriginator {
    /** How many rounds repeat the withdrawal of a prefix. */
    private static final int WITHDRAWAL_ROUNDS = 3;

    /** What this node advertises that other nodes' routes depend on, apart from its links. */
    private record Claims(Address node, List<Address> aliases, List<Prefix> prefixes) {}

    private final Map<Prefix, Integer> withdrawalsLeft = new TreeMap<>();
    /** Limits the rounds that only a change of load calls for, since they are sent just when the channel is busy. */
    private final Budget loadRounds = new Budget(4, () -> 6 * olsr().tcIntervalMs());

    /** Small changes can use up {@link #loadRounds}, and a saturated relay would then pass for idle. */
    private final Budget loadLeaps = new Budget(2, () -> 6 * olsr().tcIntervalMs());

    private final JitteredTimer schedule;
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Topology topology;
    private final TopologyStrategy mode;
    private final Transmitter transmitter;
    private final RandomGenerator random;
    private final Supplier<Set<Address>> zone;
    private final PlainNodes plainNodes;
    private final Retransmitter retransmitter;
    private final Advertisement advertisement;
    private final Repeater repeater;
    private final LinkNews linkNews;
    private final Scope scope;
    private @Nullable Claims claims;
    private @Nullable SequenceNumber markerSequence;
    private SequenceNumber version;
    private long refreshMs = Long.MIN_VALUE;
    private boolean roundOwed;

    /** Whether the latest round was not sent to the edge of the zone. */
    private boolean stopsShort;

    /** Whether the round that is being sent is a near one. */
    private boolean near;

    private long pauseMs;

    /** A slight change of cost waits until then. */
    private long pauseEndsMs;

    /** Whether the latest round was made to last for the longest pause. */
    private boolean backedOff;

    /** When every node in the zone was last known to run pdolsr. */
    private long allMarkedMs = Long.MIN_VALUE / 2;

    public TcOriginator(
            LocalNode self,
            Neighborhood neighborhood,
            Topology topology,
            LoadTable loads,
            TopologyStrategy mode,
            Transmitter transmitter,
            RandomGenerator random,
            Supplier<Set<Address>> zone,
            Relevance relevance,
            PlainNodes plainNodes,
            Retransmitter retransmitter,
            long nowMs) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.topology = topology;
        this.mode = mode;
        this.transmitter = transmitter;
        this.random = random;
        this.zone = zone;
        this.plainNodes = plainNodes;
        this.retransmitter = retransmitter;
        // Near rounds are cheap, and a break that has to wait its turn leaves a loop.
        schedule = new JitteredTimer(
                () -> self.isMoving() ? olsr().tcIntervalMs() * 2 / 5 : olsr().tcIntervalMs(),
                () -> olsr().tcIntervalMs() / (self.isMoving() ? 25 : 3),
                random,
                nowMs);
        scope = new Scope(self, neighborhood);
        advertisement = new Advertisement(self, loads, mode, new SequenceNumber(random.nextInt()));
        linkNews = new LinkNews(self, neighborhood, topology.links(), relevance);
        repeater = new Repeater(self, topology, transmitter, advertisement, linkNews, random);
        version = new SequenceNumber(random.nextInt());
    }

    private RouterConfig.Olsr olsr() {
        return self.config().olsr();
    }

    private RouterConfig.Mobility mobility() {
        return self.config().mobility();
    }

    /** The links in the latest TC. */
    public Map<Address, LinkQuality> advertised() {
        return advertisement.links();
    }

    /**
     * Whether the current state has been announced. It is false after the start, a reload, or the {@link Repeater}
     * starting or stopping, until the next round is sent.
     */
    boolean hasAnnounced() {
        return claims != null;
    }

    private void hasten(long wantedMs) {
        refreshMs = Long.MIN_VALUE;
        if (mobility().enabled()) {
            schedule.hasten(wantedMs);
        }
    }

    /**
     * Triggers an early TC if a link that matters has come, gone or leapt in cost. On the move, only a lost link does,
     * or a new one that far nodes should know.
     */
    public void linksChanged(long nowMs) {
        SortedMap<Address, LinkQuality> current = linkNews.current();
        boolean waits =
                current.keySet().containsAll(advertised().keySet()) && scope.mayStayNear(current.keySet(), nowMs);
        if (scope.isOverdue(current.keySet(), nowMs)
                || (linkNews.between(advertised(), current) == LinkNews.Urgency.LEAP && !waits)) {
            hasten(nowMs);
        }
    }

    /**
     * Follows a reload, and withdraws the prefixes of {@code before} that are no longer announced. An HNA cannot say
     * that a prefix is gone, so the prefix is announced with the shortest possible validity.
     */
    public void reconfigured(List<Prefix> before, long nowMs) {
        List<Prefix> after = self.config().announce();
        if (!mode.exchangesViews()) {
            before.forEach(prefix -> withdrawalsLeft.put(prefix, WITHDRAWAL_ROUNDS));
        }
        after.forEach(withdrawalsLeft::remove);
        // Link costs may change just after a reload, so the back-off starts again from the shortest pause.
        claims = null;
        refreshMs = Long.MIN_VALUE;
        if (!before.equals(after)) {
            hasten(nowMs);
        }
    }

    /**
     * Handles one of our own rounds that a neighbour has injected. If it dates from before our restart and its version
     * is not behind ours, we continue from that version, since only a higher one displaces it in the mesh.
     */
    void ownRoundSeen(Message marker, SequenceNumber seen, long nowMs) {
        if (seen.minus(version) >= 0 && !marker.sequence().equals(markerSequence)) {
            version = seen;
            roundOwed = true;
            hasten(nowMs);
        }
    }

    /** Keeps the {@link Repeater} on for just as long as the mesh has plain nodes. */
    public void review(boolean besidePlainNodes, long nowMs) {
        boolean newcomer = plainNodes.takeNewcomer();
        if (repeater.review(besidePlainNodes, nowMs)) {
            // Every node switches at about this moment, so the rounds that follow are spread out at random.
            claims = null;
            hasten(nowMs + random.nextLong(olsr().tcIntervalMs() / 2 + 1));
        } else if (newcomer) {
            repeater.welcome(nowMs);
        }
    }

    public long dueMs() {
        return Math.min(schedule.dueMs(), repeater.dueMs());
    }

    /** Sends what is due. Returns whether the advertised links changed. */
    public boolean poll(long nowMs) {
        boolean changed = nowMs >= schedule.dueMs() && fire(nowMs);
        return repeater.poll(nowMs) || changed;
    }

    /**
     * Runs when the timer is due: sends a round or a TC, or skips the turn to back off. Returns whether the advertised
     * links changed.
     */
    private boolean fire(long nowMs) {
        schedule.sent(nowMs);
        SortedMap<Address, LinkQuality> current = linkNews.current();
        Claims latest =
                new Claims(self.mainAddress(), self.aliases(), self.config().announce());
        LinkNews.Urgency urgency = linkNews.between(advertised(), current);
        boolean newClaims = !latest.equals(claims) || !withdrawalsLeft.isEmpty();
        boolean news = urgency == LinkNews.Urgency.LEAP || newClaims || scope.isOverdue(current.keySet(), nowMs);
        boolean drifted = urgency == LinkNews.Urgency.DRIFT || claimLoadRound(nowMs);
        boolean quiet = !repeater.isOn() && mayBackOff(nowMs);
        boolean pressing = drifted || (urgency == LinkNews.Urgency.SLIGHT && nowMs >= pauseEndsMs);
        if (!news && nowMs < refreshMs && (repeater.isOn() || (quiet && !pressing))) {
            return false;
        }
        // The first round does not yet know whom it will reach.
        backedOff = quiet && claims != null;
        pauseMs = BackOff.nextPauseMs(news || urgency == LinkNews.Urgency.DRIFT ? 0 : pauseMs, olsr().tcIntervalMs());
        pauseEndsMs = nowMs + jittered(pauseMs);
        refreshMs = repeater.isOn()
                ? Long.MAX_VALUE
                : nowMs + (backedOff ? jittered(BackOff.longestPauseMs(olsr().tcIntervalMs())) : 0);
        if (urgency == LinkNews.Urgency.LEAP && !self.isMoving() && !(backedOff && retransmitter.areAllRead())) {
            // olsrd gives a new link its cost only from the second TC that lists it, and 0.1.0 gets no retransmission.
            hasten(nowMs + olsr().tcIntervalMs() / 5);
        }
        near = !mode.exchangesViews() && !newClaims && !roundOwed && scope.mayStayNear(current.keySet(), nowMs);
        scope.sent(current.keySet(), near, nowMs);
        stopsShort = mode.isFrugal() && !stopsShort;
        boolean changed = advertisement.advertise(current);
        boolean tcWillDo = repeater.isOn() && !roundOwed && latest.equals(claims);
        claims = latest;
        sendWithdrawals(nowMs);
        if (!tcWillDo) {
            sendRound(validityMs(), news, nowMs);
        } else if (advertisement.claimTc(validityMs(), nowMs)) {
            sendTc(validityMs(), List.of(), nowMs);
        }
        near = false;
        return changed;
    }

    /** Returns whether a change of load calls for a round and may have one, and counts it. */
    private boolean claimLoadRound(long nowMs) {
        return advertisement.hasLoadStepped()
                && (loadRounds.trySpend(nowMs) || (advertisement.hasLoadLeapt() && loadLeaps.trySpend(nowMs)));
    }

    private long jittered(long durationMs) {
        return durationMs - random.nextLong(durationMs / 4 + 1);
    }

    private long validityMs() {
        long intervalMs = olsr().tcIntervalMs();
        return Math.max(
                olsr().tcValidityMs(),
                backedOff ? BackOff.validityMs(BackOff.longestPauseMs(intervalMs), intervalMs) : repeater.validityMs());
    }

    /**
     * Whether every node that our TCs reach can recover a lost round by comparing digests. A node that sends no markers
     * cannot ask for what it missed, and depends on periodic TCs. So does a zone whose TCs leave out links, since a
     * digest then covers only a part of that zone. A new node is given time for its first marker to arrive.
     */
    private boolean mayBackOff(long nowMs) {
        if (zone.get().stream()
                .allMatch(node -> topology.archive().hasRoundOf(node) || plainNodes.isMarked(node, nowMs))) {
            allMarkedMs = nowMs;
        }
        return mobility().backOff() && mode.hasCompleteDigests() && nowMs - allMarkedMs <= 2 * olsr().tcIntervalMs();
    }

    private void sendWithdrawals(long nowMs) {
        flood(
                transmitter.splitter(List.of()).hnas(List.copyOf(withdrawalsLeft.keySet())),
                WireTime.SHORTEST.durationMs(),
                List.of(),
                nowMs);
        withdrawalsLeft.replaceAll((prefix, rounds) -> rounds - 1);
        withdrawalsLeft.values().removeIf(rounds -> rounds == 0);
    }

    private void sendRound(long validityMs, boolean news, long nowMs) {
        if (mode.tcTtl() == 0) {
            return;
        }
        List<Message> round = new ArrayList<>();
        if (advertisement.claimTc(validityMs, nowMs)) {
            round.addAll(sendTc(validityMs, load(validityMs, nowMs), nowMs));
        }
        if (!mode.exchangesViews()) {
            Splitter splitter = transmitter.splitter(List.of());
            round.addAll(flood(splitter.mids(self.aliases()), validityMs, List.of(), nowMs));
            round.addAll(flood(splitter.hnas(self.config().announce()), validityMs, List.of(), nowMs));
        }
        endRound(round, validityMs, news, nowMs);
        roundOwed = false;
        repeater.roundSent(nowMs);
    }

    /**
     * The load message to send with a TC, if any. A triggered TC carries none if the last is less than half a
     * TC interval old, unless the round is to stand for minutes. On the move, only a marked change goes, and to all.
     */
    private List<Outgoing> load(long roundValidityMs, long nowMs) {
        if (!advertisement.reportsLoad()
                || (self.isMoving() && (near || !advertisement.hasLoadStepped()))
                || (!backedOff && nowMs - advertisement.loadFloodedMs() < olsr().tcIntervalMs() / 2)) {
            return List.of();
        }
        return List.of(new Outgoing(
                advertisement.takeLoad(nowMs),
                backedOff ? roundValidityMs : LoadTable.VALIDITY_INTERVALS * olsr().tcIntervalMs()));
    }

    private List<Message> sendTc(long validityMs, List<Outgoing> load, long nowMs) {
        return flood(advertisement.tcs(transmitter.splitter(load)), validityMs, load, nowMs);
    }

    private void endRound(List<Message> messages, long validityMs, boolean news, long nowMs) {
        if (mobility().injection() && !neighborhood.links().isEmpty()) {
            version = version.next();
            Message marker = flood(List.of(new Mobility.Round(version, messages.size())), validityMs, List.of(), nowMs)
                    .get(0);
            markerSequence = marker.sequence();
            topology.archive()
                    .adopt(Stream.concat(messages.stream(), Stream.of(marker)).toList(), version, nowMs);
            retransmitter.originated(marker, news, nowMs);
        }
    }

    private List<Message> flood(List<? extends Body> parts, long validityMs, List<Outgoing> companions, long nowMs) {
        int ttl = near ? Scope.NEAR_TTL : stopsShort ? Math.max(1, mode.tcTtl() - 1) : mode.tcTtl();
        List<List<Message>> groups = transmitter.originate(parts, validityMs, companions, ttl);
        groups.forEach(together -> transmitter.advertise(together, nowMs));
        return groups.stream().flatMap(List::stream).toList();
    }

    /** Sends the latest TC again so many times. */
    void repeatTc(int copies, long nowMs) {
        for (int copy = 0; copy < copies && advertisement.claimTc(validityMs(), nowMs); copy++) {
            sendTc(validityMs(), List.of(), nowMs);
        }
    }

    void skipAnsns(int count) {
        advertisement.skipAnsns(count);
    }

    void repeatRound(long nowMs) {
        sendRound(validityMs(), false, nowMs);
    }

    /**
     * Withdraws all our links with an empty TC. It must be sent before the farewell HELLO, while the neighbours still
     * relay for us.
     */
    public void sendFarewell(long nowMs) {
        if (mode.tcTtl() == 0) {
            return;
        }
        advertisement.withdraw();
        stopsShort = false;
        endRound(sendTc(olsr().tcValidityMs(), List.of(), nowMs), olsr().tcValidityMs(), true, nowMs);
    }
}
