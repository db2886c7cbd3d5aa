package org.pdolsr.core.internal.flooding;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.link.Carriage;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.message.Decoded;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.Archive;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.internal.Inventory;
import org.pdolsr.ip.Address;

/**
 * Synchronises the topology database with the neighbours, much like OSPF's database exchange. A node asks by sending a
 * summary, a list of hashes over the rounds that it holds. The neighbour answers with an <i>injection</i> of the stored
 * rounds that differ.
 *
 * <p>A summary costs as much as several rounds, so it is kept for the differences that the {@link Retransmitter} cannot
 * mend: those of a newcomer, of two meshes that merge, and of a neighbour that sends no receipts.
 */
public final class DatabaseSync {
    /** How many digests in a row must differ from ours before we ask, unless the neighbour has more rounds. */
    private static final int DIFFERING_DIGESTS = 3;

    /**
     * A digest that differs while recent rounds are on their way counts for this much. In a busy mesh all digests do,
     * and they could otherwise hide an old difference for ever.
     */
    private static final double EXPLAINED_WEIGHT = 0.1;

    /** Each exchange that brings nothing doubles the digests that the next one waits for, so many times at most. */
    private static final int MAX_DOUBLINGS = 4;

    private static final long REQUEST_GAP_MS = 100;
    private static final long RETRY_MS = 150;
    private static final int MAX_TRIES = 24;
    private static final long ANSWER_WINDOW_MS = 5000;

    /** Limits an answer so that it fills only a part of the send queue. The neighbour asks again for the rest. */
    private static final int MAX_ANSWER_BYTES = 96 << 10;

    /** A longer answer counts as several against the budget. */
    private static final int MESSAGES_PER_ANSWER = 500;

    private static final class Exchange {
        /** The neighbour's latest digest. */
        Mobility.@Nullable Digest theirs;

        /** Whether that has yet to be compared with ours, as its link was of no use when it came. */
        boolean unread;

        /** Whether the neighbour answers every summary, if only with nothing, and can do so by broadcast. */
        boolean dependable;

        boolean newcomer;
        double differingDigests;
        int fruitless;
        int unanswered;
        boolean gained;
        long askedMs = Long.MIN_VALUE / 2;
        long askMs = Long.MAX_VALUE;
    }

    /** Ordered, so that a simulation can be repeated. */
    private final Map<LinkId, Exchange> exchanges = new TreeMap<>();

    private final Budget openings = new Budget(8, () -> 2000);
    private final Budget answers = new Budget(MAX_TRIES, () -> 500);
    private final Neighborhood neighborhood;
    private final Archive archive;
    private final Journal journal;
    private final SharedRounds shared;
    private final RoundImporter importer;
    private final Retransmitter retransmitter;
    private final Transmitter transmitter;
    private final Predicate<Address> isRouted;
    private long openedMs = Long.MIN_VALUE / 2;
    private long dueMs = Long.MAX_VALUE;

    public DatabaseSync(
            Neighborhood neighborhood,
            Journal journal,
            SharedRounds shared,
            RoundImporter importer,
            Retransmitter retransmitter,
            Transmitter transmitter,
            Predicate<Address> isRouted) {
        this.neighborhood = neighborhood;
        this.archive = shared.topology().archive();
        this.journal = journal;
        this.shared = shared;
        this.importer = importer;
        this.retransmitter = retransmitter;
        this.transmitter = transmitter;
        this.isRouted = isRouted;
    }

    private boolean isOn() {
        return shared.self().config().mobility().injection() && shared.mode().tcTtl() > 0;
    }

    /** Forgets the links that have gone, and looks again at those that were of no use when their digest came. */
    public void review(long nowMs) {
        exchanges.keySet().removeIf(id -> neighborhood.find(id) == null);
        exchanges.forEach((id, exchange) -> {
            Link link = neighborhood.find(id);
            if (exchange.unread && link != null) {
                oursFor(link, false).ifPresent(ours -> compare(link, exchange, ours.digest(), 0, nowMs));
            }
        });
    }

    private Optional<Archive.Selection> oursFor(Link link, boolean newcomer) {
        return isOn() && link.isSymmetric() ? shared.of(link, newcomer) : Optional.empty();
    }

    public void digestArrived(Link link, Inventory inventory, long nowMs) {
        Exchange exchange = exchanges.computeIfAbsent(link.id(), unused -> new Exchange());
        exchange.theirs = inventory.digest();
        exchange.dependable = inventory.receipts() != null;
        exchange.unread = true;
        Optional<Mobility.Digest> ours =
                oursFor(link, !isRouted.test(link.neighbor())).map(Archive.Selection::digest);
        // Outside flood mode this digest covers other rounds than ours does, so it proves nothing of those.
        boolean agreed = shared.areAll() && ours.equals(Optional.of(inventory.digest()));
        int onTheirWay = retransmitter.receiptsArrived(link, inventory.receipts(), agreed, nowMs);
        ours.ifPresent(digest -> compare(link, exchange, digest, onTheirWay, nowMs));
    }

    private void compare(Link link, Exchange exchange, Mobility.Digest ours, int onTheirWay, long nowMs) {
        Mobility.Digest theirs = exchange.theirs;
        boolean newcomer = !isRouted.test(link.neighbor()) && link.isUsable();
        exchange.unread = false;
        if (theirs == null || (theirs.equals(ours) && !newcomer)) {
            exchange.differingDigests = 0;
            exchange.fruitless = 0;
            return;
        }
        boolean missing = theirs.rounds() > ours.rounds() + onTheirWay;
        exchange.differingDigests += missing ? DIFFERING_DIGESTS : onTheirWay > 0 ? EXPLAINED_WEIGHT : 1;
        // On the move digests never agree, since near rounds reach only some nodes.
        boolean telling = missing || !shared.self().isMoving(link.id().interfaceName());
        boolean wanted = newcomer
                || (telling
                        && exchange.differingDigests >= DIFFERING_DIGESTS << exchange.fruitless
                        && shared.travelOver(link));
        if (wanted && exchange.askMs == Long.MAX_VALUE && openings.trySpend(nowMs)) {
            // Several new neighbours are asked in turn, since the first answer may leave nothing to ask for.
            openedMs = Math.max(nowMs, openedMs + REQUEST_GAP_MS);
            exchange.newcomer = newcomer && openedMs == nowMs;
            exchange.differingDigests = 0;
            exchange.unanswered = 0;
            exchange.fruitless = Math.min(MAX_DOUBLINGS, exchange.fruitless + 1);
            askAt(exchange, openedMs);
        }
    }

    private void askAt(Exchange exchange, long wantedMs) {
        exchange.askMs = wantedMs;
        dueMs = Math.min(dueMs, wantedMs);
    }

    public long dueMs() {
        return dueMs;
    }

    public void poll(long nowMs) {
        dueMs = Long.MAX_VALUE;
        exchanges.forEach((id, exchange) -> {
            Link link = neighborhood.find(id);
            if (nowMs >= exchange.askMs) {
                exchange.askMs = Long.MAX_VALUE;
                if (link != null) {
                    oursFor(link, true).ifPresent(ours -> ask(link, exchange, ours, nowMs));
                }
            }
            dueMs = Math.min(dueMs, exchange.askMs);
        });
    }

    private void ask(Link link, Exchange exchange, Archive.Selection ours, long nowMs) {
        if (!exchange.newcomer && ours.digest().equals(exchange.theirs)) {
            return;
        }
        Mobility.Summary summary = new Mobility.Summary(exchange.newcomer, ours.hashes());
        transmitter.tell(link.id(), Carriage.afterTries(exchange.unanswered), summary, List.of(), nowMs);
        journal.count(Counter.SUMMARIES_SENT);
        exchange.askedMs = nowMs;
        exchange.gained = false;
        if (++exchange.unanswered < MAX_TRIES && exchange.dependable) {
            askAt(exchange, nowMs + RETRY_MS + link.health().roundTrip().usualMs());
        }
    }

    public void summaryArrived(Link link, Mobility.Summary summary, Carriage carriage, long nowMs) {
        if (isOn() && answers.trySpend(nowMs)) {
            List<Message> rounds = limited(shared.ours().roundsUnlike(summary.hashes(), nowMs));
            for (int answered = MESSAGES_PER_ANSWER; answered < rounds.size(); answered += MESSAGES_PER_ANSWER) {
                answers.spend(nowMs);
            }
            transmitter.tell(link.id(), carriage, new Mobility.Injection(true), rounds, nowMs);
            List<Message> loose = summary.newcomer() ? limited(archive.looseMessages(nowMs)) : List.of();
            if (!loose.isEmpty()) {
                transmitter.tell(link.id(), carriage, new Mobility.Injection(false), loose, nowMs);
            }
        }
    }

    private static List<Message> limited(Stream<List<Message>> groups) {
        List<Message> messages = new ArrayList<>();
        int bytes = 0;
        for (Iterator<List<Message>> each = groups.iterator(); each.hasNext() && bytes < MAX_ANSWER_BYTES; ) {
            List<Message> group = each.next();
            messages.addAll(group);
            bytes += group.stream().mapToInt(Message::sizeBytes).sum();
        }
        return messages;
    }

    /** Takes one packet of a neighbour's answer to our summary. */
    public void injectionArrived(Link link, Mobility.Injection injection, List<Decoded> messages, long nowMs) {
        Exchange exchange = exchanges.get(link.id());
        if (exchange == null || nowMs - exchange.askedMs > ANSWER_WINDOW_MS) {
            return;
        }
        if (!injection.rounds()) {
            importer.takeLoose(messages, nowMs);
            return;
        }
        exchange.gained |= importer.takeRounds(link, messages, false, nowMs);
        exchange.newcomer = false;
        exchange.unanswered = 0;
        exchange.askMs = Long.MAX_VALUE;
        if (exchange.gained) {
            // Other packets of the answer may have been lost, so we ask on until one brings nothing.
            // On the move each would bring something.
            exchange.fruitless = 0;
            if (!shared.self().isMoving(link.id().interfaceName())) {
                askAt(exchange, nowMs + RETRY_MS);
            }
        }
    }

    /** Takes the rounds that a neighbour has sent again unasked. */
    public void retransmissionArrived(Link link, List<Decoded> messages, long nowMs) {
        if (isOn() && link.isSymmetric()) {
            importer.takeRounds(link, messages, true, nowMs);
        }
    }
}
