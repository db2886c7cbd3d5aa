package org.pdolsr.core.internal.views;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.link.Carriage;
import org.pdolsr.core.internal.link.JitteredTimer;
import org.pdolsr.core.internal.link.Reliance;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.metric.LinkMetric;
import org.pdolsr.core.internal.mode.TopologyStrategy;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.View;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.ViewEntry;
import org.pdolsr.core.wire.ViewPart;

/**
 * Sends our view to the neighbours. Normally it sends only what changed, and the view's hash goes with each HELLO so
 * that a neighbour that missed a change can ask for it. Over lossy links a change is sent several times. Without {@code
 * mobility.injection} it repeats the whole view at the TC interval.
 */
public final class ViewOriginator {
    private static final int MAX_REVISIONS = 64;

    /** So many changes are remembered even if the view itself is smaller. */
    private static final int MIN_CHANGES = 256;

    /** The accepted chances that a neighbour misses a change, and has to ask for it after our next HELLO. */
    private static final double URGENT_MISS = 0.002;

    private static final double SLIGHT_MISS = 0.2;

    private static final int MAX_COPIES = 16;
    private static final int MAX_REPEATED_ENTRIES = 32;

    /** The pauses between the copies of an urgent change double, so that one fade does not take them all. */
    private static final long FIRST_GAP_MS = 100;

    private static final long LONGEST_GAP_MS = 400;

    /**
     * The copies are counted as if each were lost independently, but a long fade takes them all. The hash follows this
     * long after the change, so that the loss of one HELLO more does not leave a loop standing until the next.
     */
    private static final long REMINDER_AFTER_MS = 1500;

    private record Revision(int hashBefore, List<ViewEntry> changes) {}

    /** Latest first. */
    private final Deque<Revision> revisions = new ArrayDeque<>();

    /** Limits the messages sent in answer to requests, to some 60 kB a second. */
    private final Budget answers = new Budget(256, () -> 20);

    /** The entries that have changed, each with how many more times it is to be sent. */
    private final SortedMap<ViewEntry, Integer> copiesLeft = new TreeMap<>(ViewEntry.ORDER);

    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Transmitter transmitter;
    private final Reliance reliance;
    private final RandomGenerator random;

    /** Null in a mode without views. */
    private final @Nullable JitteredTimer schedule;

    private View sent = View.EMPTY;
    private List<ViewEntry> latest = List.of();
    private List<ViewEntry> unsent = List.of();
    private long wholeDueMs = Long.MIN_VALUE;
    private int repeatsLeft;
    private long gapMs;
    private long repeatMs = Long.MAX_VALUE;
    private long reminderMs = Long.MAX_VALUE;
    private boolean withheld;

    public ViewOriginator(
            LocalNode self,
            Neighborhood neighborhood,
            TopologyStrategy mode,
            Transmitter transmitter,
            Reliance reliance,
            RandomGenerator random,
            long nowMs) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.transmitter = transmitter;
        this.reliance = reliance;
        this.random = random;
        schedule = !mode.exchangesViews()
                ? null
                : new JitteredTimer(this::intervalMs, () -> intervalMs() / 25, random, nowMs);
    }

    private RouterConfig config() {
        return self.config();
    }

    private long intervalMs() {
        return config().olsr().tcIntervalMs();
    }

    /** Our view of the mesh, including what no neighbour needs to be told. */
    public View whole() {
        return View.EMPTY.with(latest);
    }

    /** Takes the sorted view from a route calculation, and schedules the sending of what has changed. */
    public void publish(List<ViewEntry> entries, long nowMs) {
        latest = entries;
        if (schedule == null) {
            return;
        }
        // All that a leaf knows of others, it has from the one neighbour that would hear it.
        boolean leaf = neighborhood.bestLinks().size() <= 1;
        unsent = sent.changesTo(
                leaf
                        ? entries.stream()
                                .filter(entry -> entry instanceof ViewEntry.Claims && self.owns(entry.node()))
                                .toList()
                        : entries);
        if (isUrgent() && config().mobility().enabled()) {
            schedule.hasten(nowMs);
        }
    }

    private boolean isUrgent() {
        return !unsent.isEmpty() && !unsent.stream().allMatch(this::isSlight);
    }

    private boolean isSlight(ViewEntry change) {
        ViewEntry before = sent.inPlaceOf(change);
        if (change instanceof ViewEntry.Root now && before instanceof ViewEntry.Root was) {
            return Math.abs(now.cost() - was.cost()) < LinkMetric.SLIGHT_COST;
        }
        return change instanceof ViewEntry.Branch now
                && before instanceof ViewEntry.Branch was
                && now.previousHop().equals(was.previousHop())
                && Math.abs(now.cost() - was.cost()) < LinkMetric.SLIGHT_COST;
    }

    public long dueMs() {
        return schedule == null || !config().mobility().enabled()
                ? Long.MAX_VALUE
                : Math.min(schedule.dueMs(), Math.min(repeatMs, reminderMs));
    }

    /** Sends what is due. With triggered messages off, the view goes by the TC's timer, and shares its packet. */
    public void poll(boolean tcDue, long nowMs) {
        if (nowMs >= reminderMs) {
            reminderMs = Long.MAX_VALUE;
            if (repeatsLeft == 0) {
                beacon().ifPresent(hash -> broadcast(List.of(transmitter.originate(hash, intervalMs(), 1)), nowMs));
            }
        }
        if (schedule == null || !(config().mobility().enabled() ? nowMs >= dueMs() : tcDue)) {
            return;
        }
        boolean repeat = nowMs >= repeatMs;
        if (!repeat || nowMs >= schedule.dueMs()) {
            schedule.sent(nowMs);
        }
        withheld = false;
        if (!config().mobility().injection() && nowMs >= wholeDueMs) {
            wholeDueMs = nowMs + intervalMs() * 3 / 4;
            takeChanges(1);
            copiesLeft.clear();
            broadcast(messages(true, sent.entries()), nowMs);
        } else if (isUrgent()) {
            repeatsLeft = copies(URGENT_MISS) - 1;
            gapMs = FIRST_GAP_MS;
            reminderMs = repeatsLeft > 0 ? nowMs + REMINDER_AFTER_MS : Long.MAX_VALUE;
            takeChanges(1 + repeatsLeft);
            sendChanges(nowMs);
        } else if (repeat) {
            repeatsLeft--;
            gapMs = Math.min(LONGEST_GAP_MS, 2 * gapMs);
            sendChanges(nowMs);
        } else {
            return;
        }
        repeatMs = repeatsLeft > 0 ? nowMs + gapMs + random.nextLong(gapMs / 4) : Long.MAX_VALUE;
    }

    /** Sends the slight changes, in the packet of a HELLO that is about to leave. */
    public void sendWithHello(long nowMs) {
        if (!withheld && config().mobility().enabled() && !isUrgent()) {
            if (!unsent.isEmpty()) {
                takeChanges(copies(SLIGHT_MISS));
            }
            if (!copiesLeft.isEmpty()) {
                sendChanges(nowMs);
            }
        }
    }

    private int copies(double acceptedMiss) {
        return config().mobility().injection()
                ? Reliance.copies(neighborhood.links().stream().filter(reliance::isReliedOn), acceptedMiss, MAX_COPIES)
                : 1;
    }

    private void takeChanges(int copies) {
        // Of a large change only the hash is repeated, and a neighbour that missed it asks.
        int each = unsent.size() > MAX_REPEATED_ENTRIES ? 1 : copies;
        unsent.forEach(change -> copiesLeft.put(change, each));
        remember(unsent);
        sent = sent.with(unsent);
        unsent = List.of();
    }

    private void sendChanges(long nowMs) {
        broadcast(shortestFor(copiesLeft.keySet().stream().map(sent::inPlaceOf).toList()), nowMs);
        copiesLeft.replaceAll((entry, left) -> left - 1);
        copiesLeft.values().removeIf(left -> left == 0);
    }

    private void broadcast(List<Message> messages, long nowMs) {
        messages.forEach(message -> transmitter.advertise(List.of(message), nowMs));
    }

    private void remember(List<ViewEntry> changes) {
        if (!changes.isEmpty()) {
            revisions.addFirst(new Revision(sent.hash(), changes));
        }
        int held = revisions.stream().mapToInt(each -> each.changes().size()).sum();
        while (revisions.size() > MAX_REVISIONS
                || held > Math.max(MIN_CHANGES, sent.entries().size())) {
            held -= revisions.removeLast().changes().size();
        }
    }

    /** The part to send with a HELLO, if any. It has no entries, and gives only the hash of our view. */
    public Optional<ViewPart> beacon() {
        return schedule != null && config().mobility().injection() && !withheld
                ? Optional.of(part(false, List.of()))
                : Optional.empty();
    }

    /** Sends no hashes or answers until our view is next sent, so that neighbours keep the view that they have. */
    public void withhold() {
        withheld = true;
    }

    public void requestArrived(Link link, Mobility.ViewRequest request, Carriage carriage, long nowMs) {
        if (schedule != null && !withheld && nowMs >= answers.availableMs()) {
            List<Message> messages = (request.whole() ? Optional.<List<ViewEntry>>empty() : since(request.heldHash()))
                    .map(this::shortestFor)
                    .orElseGet(() -> messages(true, sent.entries()));
            messages.forEach(message -> answers.spend(nowMs));
            transmitter.tell(link.id(), carriage, new Mobility.Injection(false), messages, nowMs);
        }
    }

    /**
     * The current state of every entry that has changed since the view had this hash, or empty if that hash is not
     * remembered. The net difference would not do, since the asker's draft may hold any state in between.
     */
    private Optional<List<ViewEntry>> since(int hash) {
        SortedSet<ViewEntry> touched = new TreeSet<>(ViewEntry.ORDER);
        for (Revision revision : revisions) {
            revision.changes().forEach(change -> touched.add(sent.inPlaceOf(change)));
            if (revision.hashBefore() == hash) {
                return Optional.of(List.copyOf(touched));
            }
        }
        return Optional.empty();
    }

    /**
     * The messages for some changes, or for the whole view if that is at most twice as long. A whole view also serves
     * the neighbours that missed an earlier change, and names no node twice.
     */
    private List<Message> shortestFor(List<ViewEntry> changes) {
        boolean whole = 2 * changes.size() >= sent.entries().size();
        return messages(whole, whole ? sent.entries() : changes);
    }

    private List<Message> messages(boolean span, List<ViewEntry> entries) {
        return transmitter.splitter(List.of()).split(part(span, entries)).stream()
                .map(part -> transmitter.originate(part, intervalMs(), 1))
                .toList();
    }

    private ViewPart part(boolean span, List<ViewEntry> entries) {
        return new ViewPart(config().mode().kind(), config().mode().range(), sent.hash(), span, true, true, entries);
    }
}
