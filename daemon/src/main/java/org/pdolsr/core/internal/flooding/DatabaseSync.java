package org.pdolsr.core.internal.flooding;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.pdolsr.core.internal.hello.HelloOriginator;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.message.Decoded;
import org.pdolsr.core.internal.mode.TopologyStrategy;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.Archive;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.ip.Address;

/**
 * Synchronises the topology database with the neighbours, much like OSPF's database exchange. A node asks by sending a
 * summary, a list of hashes over the rounds that it holds. The neighbour answers with an <i>injection</i>, a unicast of
 * the stored rounds that differ.
 *
 * <p>A newcomer asks its first neighbour for all that it knows, and any node whose digest keeps differing from a
 * neighbour's asks for the difference. Because the latter repairs lost floods, rounds can be minutes apart.
 */
public final class DatabaseSync {
    /**
     * How many digests in a row must differ from ours before we ask, if both count the same number of rounds. A briefer
     * difference can be due to a flood that is still on its way.
     */
    private static final int DIFFERING_DIGESTS = 3;

    private static final long REQUEST_GAP_MS = 100;
    private static final long ANSWER_WINDOW_MS = 2000;

    /** Limits an answer so that it fills only a part of the send queue. The neighbour asks again for the rest. */
    private static final int MAX_ANSWER_BYTES = 96 << 10;

    private static final int MAX_ROUND_MESSAGES = 512;

    private static final class Exchange {
        /** The messages so far of a round that spans packets. */
        final List<Decoded> unfinished = new ArrayList<>();

        int differingDigests;
        long askedMs = Long.MIN_VALUE / 2;
    }

    private final Map<LinkId, Exchange> exchanges = new HashMap<>();
    private final Budget requests = new Budget(6, () -> 4000);
    private final Budget answers = new Budget(12, () -> 1000);
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Topology topology;
    private final Journal journal;
    private final TopologyStrategy mode;
    private final Archive archive;
    private final Transmitter transmitter;
    private final FloodProcessor floods;
    private final HelloOriginator hellos;
    private final TcOriginator rounds;
    private final Predicate<Address> isRouted;
    private long askedMs = Long.MIN_VALUE / 2;

    public DatabaseSync(
            LocalNode self,
            Neighborhood neighborhood,
            Topology topology,
            Journal journal,
            TopologyStrategy mode,
            FloodProcessor floods,
            Transmitter transmitter,
            HelloOriginator hellos,
            TcOriginator rounds,
            Predicate<Address> isRouted) {
        this.floods = floods;
        this.self = self;
        this.neighborhood = neighborhood;
        this.topology = topology;
        this.journal = journal;
        this.mode = mode;
        this.archive = topology.archive();
        this.transmitter = transmitter;
        this.hellos = hellos;
        this.rounds = rounds;
        this.isRouted = isRouted;
    }

    private boolean isOn() {
        return self.config().mobility().injection() && mode.tcTtl() > 0;
    }

    public void expire() {
        exchanges.keySet().removeIf(id -> neighborhood.find(id) == null);
    }

    public void digestArrived(Link link, Mobility.Digest theirs, long nowMs) {
        if (!isOn() || !mode.synchronizesOver(link)) {
            return;
        }
        Exchange exchange = exchanges.computeIfAbsent(link.id(), unused -> new Exchange());
        Archive.Selection shared =
                mode.roundsSharedBy(link.neighbor(), rounds.advertised().keySet(), topology);
        Mobility.Digest ours = shared.digest();
        exchange.differingDigests = theirs.equals(ours) ? 0 : exchange.differingDigests + 1;
        boolean newcomer = !isRouted.test(link.neighbor());
        boolean wanted = newcomer
                || theirs.rounds() > ours.rounds()
                || (theirs.rounds() == ours.rounds() && exchange.differingDigests >= DIFFERING_DIGESTS)
                || exchange.differingDigests >= 2 * DIFFERING_DIGESTS;
        if (wanted && nowMs - askedMs >= REQUEST_GAP_MS && requests.trySpend(nowMs)) {
            askedMs = nowMs;
            exchange.askedMs = nowMs;
            exchange.differingDigests = 0;
            transmitter.unicast(link.id(), new Mobility.Summary(newcomer, shared.hashes()), List.of());
            journal.count(Counter.SUMMARIES_SENT);
        }
    }

    public void summaryArrived(Link link, Mobility.Summary summary, long nowMs) {
        if (isOn() && answers.trySpend(nowMs)) {
            inject(
                    link,
                    true,
                    mode.roundsSharedBy(self.mainAddress(), rounds.advertised().keySet(), topology)
                            .roundsUnlike(summary.hashes(), nowMs));
            if (summary.newcomer()) {
                inject(link, false, archive.looseMessages(nowMs));
            }
        }
    }

    private void inject(Link link, boolean whole, Stream<List<Message>> groups) {
        List<Message> messages = new ArrayList<>();
        int bytes = 0;
        for (Iterator<List<Message>> each = groups.iterator(); each.hasNext() && bytes < MAX_ANSWER_BYTES; ) {
            List<Message> group = each.next();
            messages.addAll(group);
            bytes += group.stream().mapToInt(Message::sizeBytes).sum();
        }
        if (!messages.isEmpty()) {
            transmitter.unicast(link.id(), new Mobility.Injection(whole), messages);
        }
    }

    /**
     * Takes in a neighbour's answer to our summary. Injected messages are never relayed: our other neighbours see that
     * our digest has changed, and ask for them in their turn.
     */
    public void injectionArrived(Link link, Mobility.Injection injection, List<Decoded> messages, long nowMs) {
        Exchange exchange = exchanges.get(link.id());
        if (exchange == null || nowMs - exchange.askedMs > ANSWER_WINDOW_MS) {
            return;
        }
        if (!injection.rounds()) {
            messages.stream()
                    .filter(each -> !self.owns(each.originator()) && !archive.knows(each.originator()))
                    .toList()
                    .forEach(each -> floods.message(each, nowMs));
            return;
        }
        int roundsBefore = archive.all().digest().rounds();
        List<Decoded> round = exchange.unfinished;
        for (Decoded each : messages) {
            if (!round.isEmpty() && (round.size() > MAX_ROUND_MESSAGES || !each.follows(round.get(round.size() - 1)))) {
                round.clear();
            }
            round.add(each);
            if (each.body() instanceof Mobility.Round marker) {
                if (round.size() == marker.messages() + 1) {
                    offer(List.copyOf(round), marker.version(), nowMs);
                }
                round.clear();
            }
        }
        if (archive.all().digest().rounds() > roundsBefore) {
            hellos.hasten(nowMs);
        }
    }

    private void offer(List<Decoded> round, SequenceNumber version, long nowMs) {
        Message marker = round.get(round.size() - 1).message();
        if (marker.originator().equals(self.mainAddress())) {
            rounds.ownRoundSeen(marker, version, nowMs);
        } else if (!self.owns(marker.originator()) && archive.isNews(marker, version)) {
            archive.adopt(round.stream().map(Decoded::message).toList(), version, nowMs);
            floods.round(round, nowMs);
            journal.count(Counter.ROUNDS_INJECTED);
        }
    }
}
