package org.pdolsr.core.internal.flooding;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.hello.HelloOriginator;
import org.pdolsr.core.internal.link.Reliance;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.Archive;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.internal.Inventory;
import org.pdolsr.ip.Address;

/**
 * Makes the flooding of rounds reliable, hop by hop. It does the job of IS-IS's SRM flags, except that an
 * acknowledgement for each round from each neighbour would cost more than the flood. So for each recent round it keeps
 * the <i>chance</i> that a neighbour lacks it, and broadcasts the round again while that is too high.
 *
 * <p>The chance is 1 when we relay or fetch a round, and when a neighbour's receipts leave it out. It falls with each
 * copy that we or another neighbour send, by what that link delivers. It is 0 once the neighbour relays the round,
 * gives a receipt for it, or sends a digest that equals ours. Perfect links thus cost nothing.
 */
public final class Retransmitter implements HelloOriginator.Holdings {
    /** A round that is older is left to the summaries. It outlasts a link that is silent until it expires. */
    private static final long RECENT_MS = 30_000;

    private static final int MAX_RECENT = 1024;

    /** The accepted chance that a neighbour misses all our receipts for a round, and so sends it again for nothing. */
    private static final double RECEIPT_MISS = 0.02;

    private static final int MAX_RECEIPT_COPIES = 8;

    /**
     * The accepted chance that an MPR misses news. It can be this low since an MPR's relaying soon ends the copies, and
     * must be since the misses along a path add up.
     */
    private static final double MPR_MISS = 0.001;

    /** The same for another neighbour. One that misses it gets it after its next HELLO. */
    private static final double NEWS_MISS = 0.01;

    /** The same for a round that is no news. */
    private static final double ROUTINE_MISS = 0.4;

    /** In a crowd, a neighbour that is known to lack a round gets it however busy the channel is. */
    private static final double CROWD_MISS = 0.9;

    /** How many neighbours must miss the average broadcast to be a crowd. */
    private static final double CROWD_MISSES = 4;

    /** The pause between copies, on top of the round trip and a jitter of as much again. */
    private static final long GAP_MS = 80;

    /** How long a flood may take to reach a neighbour by another way than through us. */
    private static final long NEWS_DETOUR_MS = 200;

    private static final long ROUTINE_DETOUR_MS = 2000;

    /** All who hear a neighbour see what it lacks. They wait at random, so that the first copy can stop the others. */
    private static final long JITTER_PER_NEIGHBOR_MS = 20;

    private static final long MAX_JITTER_MS = 500;

    /** A longer round may span packets, so that a neighbour can relay its marker without having all of it. */
    private static final int ONE_PACKET_BYTES = 500;

    /** In the order of their adoption. */
    private final Map<Address, RecentRound> recent = new LinkedHashMap<>();

    /** The neighbours that send receipts, each with the time at which its digest last equalled ours. */
    private final Map<LinkId, Long> agreedMs = new HashMap<>();

    /** Limits the turns in which rounds are sent, whatever the number of rounds in each. */
    private final Budget turns = new Budget(30, () -> 200);

    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final LoadTable loads;
    private final Archive archive;
    private final SharedRounds shared;
    private final Transmitter transmitter;
    private final Journal journal;
    private final RandomGenerator random;
    private long dueMs = Long.MAX_VALUE;

    public Retransmitter(
            LocalNode self,
            Neighborhood neighborhood,
            LoadTable loads,
            SharedRounds shared,
            Transmitter transmitter,
            Journal journal,
            RandomGenerator random) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.loads = loads;
        this.archive = shared.topology().archive();
        this.shared = shared;
        this.transmitter = transmitter;
        this.journal = journal;
        this.random = random;
    }

    /** Notes a round that we have just flooded. */
    void originated(Message marker, boolean news, long nowMs) {
        RecentRound round = seen(marker, news, nowMs);
        if (round != null) {
            floodedOn(round, nowMs);
        }
    }

    /** Notes a marker that came by flood, and whether we relay this copy. */
    void flooded(Message marker, LinkId from, boolean news, boolean relayed, long nowMs) {
        RecentRound round = seen(marker, news, nowMs);
        Link sender = neighborhood.find(from);
        if (round == null || sender == null) {
            return;
        }
        overheard(round, sender);
        if (archive.messagesOf(marker.originator()).stream()
                        .mapToInt(Message::sizeBytes)
                        .sum()
                <= ONE_PACKET_BYTES) {
            round.heldBy(from);
        }
        if (relayed) {
            floodedOn(round, nowMs);
        }
    }

    private void floodedOn(RecentRound round, long nowMs) {
        round.relay = true;
        oweToAll(round);
        sent(round, interfaceName -> true, nowMs);
    }

    /**
     * Notes a whole round that a neighbour has sent from its archive. No flood is carrying it on, so we pass it on if
     * it was new to us, or if it is news that the neighbour counts on us to relay.
     *
     * @param broadcast whether the other neighbours may have heard it too
     */
    void copied(Message marker, Link sender, boolean broadcast, boolean adopted, boolean news, long nowMs) {
        RecentRound round = adopted || broadcast ? seen(marker, news, nowMs) : null;
        if (round == null) {
            return;
        }
        round.heldBy(sender.id());
        if (broadcast) {
            overheard(round, sender);
        }
        boolean chosen = round.news && !round.relay && neighborhood.isFromMprSelector(sender.id());
        if (adopted || chosen) {
            round.relay |= chosen;
            oweToAll(round);
            schedule(round, nowMs + random.nextLong(JITTER_PER_NEIGHBOR_MS + 1));
        }
    }

    /** Null unless the marker ends the round that we hold. */
    private @Nullable RecentRound seen(Message marker, boolean news, long nowMs) {
        OptionalInt hash = archive.hashOf(marker);
        if (hash.isEmpty()) {
            return null;
        }
        RecentRound round = recent.get(marker.originator());
        if (round == null || !round.marker.sequence().equals(marker.sequence())) {
            RecentRound earlier = recent.remove(marker.originator());
            round = new RecentRound(marker.detached(), hash.getAsInt(), nowMs);
            if (earlier != null) {
                round.succeed(earlier);
            }
            recent.put(marker.originator(), round);
            if (recent.size() > MAX_RECENT) {
                recent.remove(recent.keySet().iterator().next());
            }
        }
        round.news |= news && !round.isRestless();
        round.receipts.clear();
        return round;
    }

    private void overheard(RecentRound round, Link sender) {
        round.broadcastBy(sender);
        round.owed.replaceAll((id, chance) ->
                awaitsRelay(round, neighborhood.find(id)) ? chance : chance * RecentRound.chanceMissed(sender, id));
    }

    /** An MPR relays only its selector's copy, so it is no help that it may have heard another's. */
    private boolean awaitsRelay(RecentRound round, @Nullable Link link) {
        return link != null && round.news && round.relay && shared.areAll() && neighborhood.isMpr(link.neighbor());
    }

    private void oweToAll(RecentRound round) {
        for (Link link : neighborhood.links()) {
            if (mayLack(link, round) && shared.dependOn(link)) {
                round.owed.putIfAbsent(link.id(), awaitsRelay(round, link) ? 1 : round.chanceMissedBy(link.id()));
            }
        }
    }

    private boolean mayLack(Link link, RecentRound round) {
        return agreedMs.getOrDefault(link.id(), Long.MAX_VALUE) <= round.adoptedMs
                && link.isUsable()
                && !round.holders.contains(link.id())
                && !link.neighbor().equals(round.marker.originator());
    }

    @Override
    public Mobility.Digest digest() {
        return shared.ours().digest();
    }

    @Override
    public List<Integer> takeReceipts(String interfaceName) {
        if (recent.isEmpty()) {
            return List.of();
        }
        int copies = Reliance.copies(
                neighborhood.links().stream().filter(shared.reliance()::isNeeded), RECEIPT_MISS, MAX_RECEIPT_COPIES);
        List<RecentRound> listed = recent.values().stream()
                .filter(round -> round.receipts.getOrDefault(interfaceName, 0) < copies)
                .sorted(Comparator.comparingInt(round -> round.receipts.getOrDefault(interfaceName, 0)))
                .limit(Inventory.MAX_RECEIPTS)
                .toList();
        listed.forEach(round -> round.receipts.merge(interfaceName, 1, Integer::sum));
        return listed.stream().map(round -> round.hash).toList();
    }

    @Override
    public boolean areAllRead() {
        return neighborhood.links().stream()
                .allMatch(link -> link.type() == LinkType.LOST_LINK || agreedMs.containsKey(link.id()));
    }

    /**
     * Takes a neighbour's receipts, and sends it what they leave out.
     *
     * @param agreed whether its digest shows that it has all that we have
     * @return in how many recent rounds the two nodes differ
     */
    int receiptsArrived(Link link, @Nullable List<Integer> receipts, boolean agreed, long nowMs) {
        if (receipts == null) {
            agreedMs.remove(link.id());
            return 0;
        }
        agreedMs.merge(link.id(), agreed ? nowMs : Long.MIN_VALUE, Math::max);
        Set<Integer> unknown = new HashSet<>(receipts);
        int lacking = 0;
        for (RecentRound round : recent.values()) {
            if (unknown.remove(round.hash) || agreed) {
                round.heldBy(link.id());
            } else if (mayLack(link, round)) {
                lacking++;
                if (receipts.size() < Inventory.MAX_RECEIPTS) {
                    missedBy(link, round, nowMs);
                }
            }
        }
        return lacking + unknown.size();
    }

    private void missedBy(Link link, RecentRound round, long nowMs) {
        long arrivedMs = Math.max(round.sentMs, round.adoptedMs + (round.news ? NEWS_DETOUR_MS : ROUTINE_DETOUR_MS));
        if (nowMs > arrivedMs + link.health().roundTrip().usualMs() && shared.travelOver(link)) {
            round.owed.put(link.id(), 1.0);
            long jitterMs = Math.min(
                    MAX_JITTER_MS, JITTER_PER_NEIGHBOR_MS * neighborhood.links().size());
            schedule(round, nowMs + random.nextLong(jitterMs + 1));
        }
    }

    private void schedule(RecentRound round, long wantedMs) {
        round.dueMs = Math.min(round.dueMs, wantedMs);
        dueMs = Math.min(dueMs, round.dueMs);
    }

    public long dueMs() {
        return dueMs == Long.MAX_VALUE ? dueMs : Math.max(dueMs, turns.availableMs());
    }

    public void poll(long nowMs) {
        Map<String, List<Message>> copies = new TreeMap<>();
        Predicate<Address> isShared = shared.byUs();
        dueMs = Long.MAX_VALUE;
        for (RecentRound round : recent.values()) {
            // One that is nearly due shares the packet.
            if (round.dueMs <= nowMs + JITTER_PER_NEIGHBOR_MS) {
                round.dueMs = Long.MAX_VALUE;
                // Beside olsrd all is repeated anyway.
                if (transmitter.isRepeating()
                        || archive.hashOf(round.marker).isEmpty()
                        || !isShared.test(round.marker.originator())) {
                    round.owed.clear();
                }
                Set<String> interfaces = interfacesOwed(round);
                if (!interfaces.isEmpty()) {
                    List<Message> copy = copyOf(round, nowMs);
                    interfaces.forEach(name -> copies.computeIfAbsent(name, unused -> new ArrayList<>())
                            .addAll(copy));
                    journal.count(Counter.ROUNDS_RETRANSMITTED);
                    sent(round, interfaces::contains, nowMs);
                }
            }
            dueMs = Math.min(dueMs, round.dueMs);
        }
        if (!copies.isEmpty()) {
            turns.spend(nowMs);
        }
        copies.forEach((name, messages) -> transmitter.retransmit(name, messages, nowMs));
    }

    /** Drops the debts that are small enough, or that can no longer be paid. Returns where the others are. */
    private Set<String> interfacesOwed(RecentRound round) {
        Set<String> interfaces = new TreeSet<>();
        round.owed.entrySet().removeIf(debt -> {
            Link link = neighborhood.find(debt.getKey());
            return link == null
                    || !link.isUsable()
                    || debt.getValue() <= acceptedMiss(round, link)
                    || (self.config().policy().silent().contains(link.id().interfaceName())
                            && !self.owns(round.marker.originator()));
        });
        round.owed.keySet().forEach(id -> interfaces.add(id.interfaceName()));
        return interfaces;
    }

    /** On a busy channel, a further copy may destroy more than it mends. */
    private double acceptedMiss(RecentRound round, Link link) {
        double calm = awaitsRelay(round, link) ? MPR_MISS : round.news ? NEWS_MISS : ROUTINE_MISS;
        double congestion = loads.congestion(link.id().interfaceName());
        return Math.max(calm, congestion > CROWD_MISS && isCrowded(link) ? CROWD_MISS : congestion);
    }

    /** Whether so many neighbours miss each broadcast that another copy costs less than their summaries would. */
    private boolean isCrowded(Link beside) {
        return neighborhood.linksOn(beside.id().interfaceName()).stream()
                        .filter(shared.reliance()::isNeeded)
                        .mapToDouble(link -> 1 - link.likelyQuality().delivery())
                        .sum()
                >= CROWD_MISSES;
    }

    /**
     * A validity can only be rounded down to the next of its few values, which takes off up to a sixteenth. So that
     * this does not add up along a path, a round that has hardly aged is passed on as it came.
     */
    private List<Message> copyOf(RecentRound round, long nowMs) {
        long leftMs = archive.expiryMsOf(round.marker.originator()) - nowMs;
        return archive.messagesOf(round.marker.originator()).stream()
                .map(message -> message.injected(leftMs + leftMs / 128))
                .toList();
    }

    private void sent(RecentRound round, Predicate<String> onInterface, long nowMs) {
        round.sentMs = nowMs;
        round.owed.replaceAll((id, chance) -> {
            Link link = neighborhood.find(id);
            return link != null && onInterface.test(id.interfaceName())
                    ? chance * (1 - link.likelyQuality().delivery())
                    : chance;
        });
        if (!interfacesOwed(round).isEmpty()) {
            long roundTripMs = round.owed.keySet().stream()
                    .mapToLong(id -> requireNonNull(neighborhood.find(id))
                            .health()
                            .roundTrip()
                            .usualMs())
                    .min()
                    .orElse(0);
            // A routine relay has yet to leave.
            long pauseMs = round.news ? GAP_MS : self.config().olsr().helloIntervalMs() / 2;
            round.dueMs = Long.MAX_VALUE;
            schedule(round, nowMs + roundTripMs + pauseMs + random.nextLong(GAP_MS));
        }
    }

    public void expire(long nowMs) {
        recent.values().removeIf(round -> nowMs - round.adoptedMs > RECENT_MS);
        agreedMs.keySet().removeIf(id -> {
            Link link = neighborhood.find(id);
            return link == null || !link.liveness().speaks(nowMs);
        });
    }
}
