package org.pdolsr.core;

import static java.util.Objects.requireNonNull;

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
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Splitter;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/**
 * Decides what this node floods, and when: its TC, MID, HNA and load, which together are a round.
 *
 * <p>The timer runs at the TC interval throughout. Backing off means letting it pass while there is nothing to say.
 * Outside flood mode views carry the MID and HNA. In cluster mode nothing is sent, but the same rules say when
 * views take up new link costs.
 */
final class TopologyAnnouncer {
    /** How many rounds repeat the withdrawal of a prefix. */
    private static final int WITHDRAWAL_ROUNDS = 3;

    private static final int BACK_OFF_FACTOR = 4;
    private static final int LONGEST_PAUSE_INTERVALS = 64;

    /** A round stays valid for this many pauses. */
    private static final int VALID_PAUSES = 3;

    /** What other nodes route by, apart from costs. */
    private record Claims(Address node, Set<Address> neighbors, List<Address> aliases, List<Prefix> prefixes) {}

    private final Map<Prefix, Integer> withdrawalsLeft = new TreeMap<>();
    private final Schedule schedule;
    private final RouterState state;
    private final Transmitter transmitter;
    private final RandomGenerator random;
    private final Supplier<Set<Address>> zone;
    private SortedMap<Address, LinkQuality> advertised = new TreeMap<>();
    private NodeLoad floodedLoad = new NodeLoad(0, 0);
    private @Nullable Claims claims;
    private @Nullable SequenceNumber markerSequence;
    private SequenceNumber ansn;
    private SequenceNumber version;
    private long emptyTcsUntilMs = Long.MIN_VALUE;
    private long refreshMs = Long.MIN_VALUE;
    private long loadFloodedMs = Long.MIN_VALUE / 2;
    private long pauseMs;

    TopologyAnnouncer(
            RouterState state,
            Transmitter transmitter,
            RandomGenerator random,
            Supplier<Set<Address>> zone,
            long nowMs) {
        this.state = state;
        this.transmitter = transmitter;
        this.random = random;
        this.zone = zone;
        schedule = new Schedule(() -> olsr().tcIntervalMs(), () -> olsr().tcIntervalMs() / 3, random, nowMs);
        ansn = new SequenceNumber(random.nextInt());
        version = new SequenceNumber(random.nextInt());
    }

    private RouterConfig.Olsr olsr() {
        return state.self().config().olsr();
    }

    private RouterConfig.Mode mode() {
        return state.self().config().mode();
    }

    private RouterConfig.Mobility mobility() {
        return state.self().config().mobility();
    }

    /** The links in the latest TC. */
    Map<Address, LinkQuality> advertised() {
        return advertised;
    }

    private void hasten(long wantedMs) {
        refreshMs = Long.MIN_VALUE;
        if (mobility().enabled()) {
            schedule.hasten(wantedMs);
        }
    }

    /** A link that came or went is news. A cost that drifted can wait for the timer. */
    void linksChanged(long nowMs) {
        if (!state.neighborhood().advertisedSet().keySet().equals(advertised.keySet())) {
            hasten(nowMs);
        }
    }

    /** An HNA cannot say that a prefix is gone, but it can announce it with next to no validity. */
    void reconfigured(List<Prefix> before, long nowMs) {
        List<Prefix> after = state.self().config().announce();
        if (mode().floods()) {
            before.forEach(prefix -> withdrawalsLeft.put(prefix, WITHDRAWAL_ROUNDS));
        }
        after.forEach(withdrawalsLeft::remove);
        // Link costs may change in the next moments, so the pauses start short again.
        claims = null;
        refreshMs = Long.MIN_VALUE;
        if (!before.equals(after)) {
            hasten(nowMs);
        }
    }

    /** The mesh may hold a round from before we restarted, which only a higher version displaces. */
    void ownRoundSeen(Message marker, SequenceNumber seen, long nowMs) {
        if (seen.minus(version) >= 0 && !marker.sequence().equals(markerSequence)) {
            version = seen;
            hasten(nowMs);
        }
    }

    long dueMs() {
        return schedule.dueMs();
    }

    /** Takes the timer's turn. Returns whether the advertised links changed. */
    boolean fire(long nowMs) {
        schedule.sent(nowMs);
        SortedMap<Address, LinkQuality> current = state.neighborhood().advertisedSet();
        Claims latest = new Claims(
                state.self().mainAddress(),
                Set.copyOf(current.keySet()),
                state.self().aliases(),
                state.self().config().announce());
        boolean news = !latest.equals(claims) || !withdrawalsLeft.isEmpty();
        boolean mayPause = !news && mayBackOff();
        if (mayPause && nowMs < refreshMs && !hasDrifted(current)) {
            return false;
        }
        long longestMs = Math.min(
                LONGEST_PAUSE_INTERVALS * olsr().tcIntervalMs(),
                WireTime.LONGEST.durationMs() / VALID_PAUSES - olsr().tcIntervalMs());
        pauseMs = mayPause ? Math.min(longestMs, BACK_OFF_FACTOR * Math.max(pauseMs, olsr().tcIntervalMs())) : 0;
        refreshMs = nowMs + pauseMs - random.nextLong(pauseMs / 4 + 1);
        if (!current.keySet().equals(advertised.keySet())) {
            // olsrd gives a new link its cost only from the second TC that lists it.
            hasten(nowMs + olsr().tcIntervalMs() / 5);
        }
        boolean changed = !current.equals(advertised);
        ansn = changed ? ansn.next() : ansn;
        advertised = current;
        claims = latest;
        sendWithdrawals(nowMs);
        sendRound(
                pauseMs == 0
                        ? olsr().tcValidityMs()
                        : Math.max(olsr().tcValidityMs(), VALID_PAUSES * (pauseMs + olsr().tcIntervalMs())),
                nowMs);
        return changed;
    }

    /**
     * A node that sends no rounds cannot ask for what it missed, and depends on repetition. So does a zone whose
     * TCs leave out links, since a digest then covers only a part of it.
     */
    private boolean mayBackOff() {
        return mobility().backOff()
                && (mode().floods() || olsr().tcRedundancy() == 2)
                && zone.get().stream().allMatch(state.topology().archive()::hasRoundOf);
    }

    /**
     * Where nothing is sent, only a large change of cost is worth a flood. The qualities of a lossy link never
     * rest.
     */
    private boolean hasDrifted(Map<Address, LinkQuality> current) {
        NodeLoad load = state.loads().own();
        RouterConfig.Load settings = state.self().config().load();
        if (state.reportsLoad()
                && (load.sessions() != floodedLoad.sessions()
                        || settings.isStep(floodedLoad.trafficPermille(), load.trafficPermille()))) {
            return true;
        }
        double tolerance = load.trafficPermille() >= settings.trafficMarginPermille() ? 1 : 2;
        return current.entrySet().stream().anyMatch(link -> {
            int before = state.self().dialect().cost(requireNonNull(advertised.get(link.getKey())));
            int now = state.self().dialect().cost(link.getValue());
            return Math.max(before, now) > tolerance * Math.min(before, now);
        });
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

    private void sendRound(long validityMs, long nowMs) {
        if (mode().tcHops() == 0) {
            return;
        }
        List<Message> round = new ArrayList<>();
        // In a zone even an empty TC says something: that no tree may go on from this node.
        if (!advertised.isEmpty() || !mode().floods()) {
            emptyTcsUntilMs = Math.max(emptyTcsUntilMs, nowMs + validityMs);
        }
        // RFC 3626 §9.3: empty TCs go on for as long as an earlier one may be valid somewhere.
        if (nowMs < emptyTcsUntilMs) {
            round.addAll(sendTc(validityMs, load(validityMs, nowMs), nowMs));
        }
        if (mode().floods()) {
            Splitter splitter = transmitter.splitter(List.of());
            round.addAll(flood(splitter.mids(state.self().aliases()), validityMs, List.of(), nowMs));
            round.addAll(flood(splitter.hnas(state.self().config().announce()), validityMs, List.of(), nowMs));
        }
        endRound(round, validityMs, nowMs);
    }

    /** Load goes with the periodic TCs, and with early ones no more often than that. */
    private List<Outgoing> load(long roundValidityMs, long nowMs) {
        if (!state.reportsLoad() || (pauseMs == 0 && nowMs - loadFloodedMs < olsr().tcIntervalMs() / 2)) {
            return List.of();
        }
        floodedLoad = state.loads().own();
        loadFloodedMs = nowMs;
        return List.of(new Outgoing(
                floodedLoad, pauseMs == 0 ? LoadTable.VALIDITY_INTERVALS * olsr().tcIntervalMs() : roundValidityMs));
    }

    private List<Message> sendTc(long validityMs, List<Outgoing> load, long nowMs) {
        List<LinkEntry> entries = advertised.entrySet().stream()
                .map(link -> new LinkEntry(link.getKey(), state.self().dialect().qualityBytes(link.getValue())))
                .toList();
        return flood(transmitter.splitter(load).tcs(ansn, entries), validityMs, load, nowMs);
    }

    private void endRound(List<Message> messages, long validityMs, long nowMs) {
        if (mobility().injection() && !state.neighborhood().links().isEmpty()) {
            version = version.next();
            Message marker = flood(List.of(new Mobility.Round(version, messages.size())), validityMs, List.of(), nowMs)
                    .get(0);
            markerSequence = marker.sequence();
            state.topology()
                    .archive()
                    .adopt(Stream.concat(messages.stream(), Stream.of(marker)).toList(), version, nowMs);
        }
    }

    private List<Message> flood(List<? extends Body> parts, long validityMs, List<Outgoing> companions, long nowMs) {
        List<List<Message>> groups = transmitter.originate(parts, validityMs, companions, mode().tcHops());
        groups.forEach(together -> transmitter.sendEverywhere(together, nowMs));
        return groups.stream().flatMap(List::stream).toList();
    }

    /** Sends the latest TC again so many times, and a whole round soon after. */
    void repeatTc(int copies, long nowMs) {
        for (int copy = 0; copy < copies; copy++) {
            sendTc(olsr().tcValidityMs(), List.of(), nowMs);
        }
        hasten(nowMs);
    }

    /** An empty TC. It must go while the neighbours still relay for us. */
    void sendFarewell(long nowMs) {
        if (mode().tcHops() == 0) {
            return;
        }
        advertised = new TreeMap<>();
        ansn = ansn.next();
        endRound(sendTc(olsr().tcValidityMs(), List.of(), nowMs), olsr().tcValidityMs(), nowMs);
    }
}
