package org.pdolsr.core.internal.rate;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.metric.Relevance;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.neighborhood.internal.LinkHealth;
import org.pdolsr.core.neighborhood.internal.Rate;
import org.pdolsr.core.neighborhood.internal.RateEstimator;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.internal.Train;
import org.pdolsr.ip.Family;

/**
 * Decides which link to measure and when, and sends it a train: one short packet that starts the neighbour's clock, and
 * full ones right behind it. The link spreads them out by the time that each takes.
 *
 * <p>A radio's rate control starts at its lowest rate and learns only from unicast frames, so a train over an idle link
 * would measure that ignorance. Bursts of short packets therefore go first, to <i>warm it up</i>.
 */
public final class TrainSender {
    /** Enough to outlast the burst of 4,000 bytes that shapers are often given. */
    private static final int CARS = 8;

    /** Minstrel tries another rate with one frame in ten, and revises its choice every 100 ms. */
    private static final int WARM_UP_PACKETS = 8;

    private static final long WARM_UP_GAP_MS = 110;
    private static final int FIRST_WARM_UPS = 6;
    private static final int LATER_WARM_UPS = 2;

    /** A train of one car, which nobody times. */
    private static final Train.Car WARM_UP = new Train.Car(0, 0, 1, 0);

    /** Each interface may send so many trains in quick succession, and then one in each period. */
    private static final int BURST_TRAINS = 11;

    /** So many of those are kept for links that carry traffic, and whose rate is unknown or seems to have fallen. */
    private static final int RESERVED_TRAINS = 3;

    private static final long BUDGET_PERIOD_MS = 180_000;

    /**
     * A node waits between trains for up to this many of its last link's frame times. Neighbours that start together
     * would otherwise fill a slow channel, and stretch each other's trains.
     */
    private static final int SPACING_FRAMES = 4000;

    private static final long MIN_SPACING_MS = 400;
    private static final long MAX_SPACING_MS = 4000;

    /** The pause after a link's first train. Each further one is four times the last. */
    private static final long FIRST_PAUSE_MS = 2000;

    private static final long LONGEST_PAUSE_MS = 1_800_000;

    /** Noise can only slow a train, so one that reached the reference rate needs no second opinion for this long. */
    private static final long FAST_PAUSE_MS = 4 * 3_600_000L;

    /** The longest pause for a link that carries traffic. */
    private static final long BUSY_PAUSE_MS = 60_000;

    /** A node counts as moving once the turnover of its neighbours would shorten its hold time to this share. */
    private static final double MOVING_HOLD_SHARE = 0.8;

    /** From this share of collisions on, a train disturbs the traffic more than it tells. It is 7 % of airtime. */
    private static final double BUSY_COLLISION_SHARE = 0.2;

    private static final long NEVER_MS = Long.MAX_VALUE;

    private static final class Schedule {
        long sentMs = Long.MIN_VALUE / 2;
        long pauseMs;
        int number;
        boolean awaitsReport;
    }

    private final Map<LinkId, Schedule> schedules = new HashMap<>();
    private final Map<String, Budget> budgets = new HashMap<>();
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final LoadTable loads;
    private final Journal journal;
    private final Transmitter transmitter;
    private final Relevance relevance;
    private final RandomGenerator random;
    private long dueMs = NEVER_MS;
    private long spacingMs = MAX_SPACING_MS;
    private @Nullable LinkId target;
    private int warmUpsLeft;

    public TrainSender(
            LocalNode self,
            Neighborhood neighborhood,
            LoadTable loads,
            Journal journal,
            Transmitter transmitter,
            Relevance relevance,
            RandomGenerator random) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.loads = loads;
        this.journal = journal;
        this.transmitter = transmitter;
        this.relevance = relevance;
        this.random = random;
    }

    /** The IP and UDP headers. */
    static int headerBytes(Link link) {
        return link.neighbor().family() == Family.IPV4 ? 28 : 48;
    }

    public long dueMs() {
        return dueMs;
    }

    /** Sets the timer if some link wants a train. */
    public void review(long nowMs) {
        schedules.keySet().removeIf(id -> neighborhood.find(id) == null);
        budgets.keySet().removeIf(name -> self.find(name) == null);
        if (dueMs == NEVER_MS
                && neighborhood.links().stream().anyMatch(link -> isDue(link, nowMs))
                && !neighborsComeAndGo(nowMs)) {
            dueMs = nowMs + random.nextLong(spacingMs);
        }
    }

    /** While neighbours come and go, a rate is out of date before it has been advertised. */
    private boolean neighborsComeAndGo(long nowMs) {
        long neighbors = neighborhood.links().stream().filter(Link::isSymmetric).count();
        return neighborhood.holdTime().share(neighbors, 0, nowMs) < MOVING_HOLD_SHARE;
    }

    public void poll(long nowMs) {
        Link link = target == null ? choose(nowMs) : neighborhood.find(target);
        target = null;
        dueMs = NEVER_MS;
        if (link == null) {
            return;
        }
        if (warmUpsLeft-- > 0) {
            for (int packet = 0; packet < WARM_UP_PACKETS; packet++) {
                transmitter.unicast(link.id(), WARM_UP.encode(), List.of());
            }
            target = link.id();
            dueMs = nowMs + WARM_UP_GAP_MS;
        } else {
            sendTrain(link, nowMs);
        }
    }

    /** Links in use go first, then those of which nothing is known, then those that have waited longest. */
    private @Nullable Link choose(long nowMs) {
        Link chosen = neighborhood.links().stream()
                .filter(link -> isDue(link, nowMs))
                .min(Comparator.comparing((Link link) -> !link.rateEstimator().isSending(nowMs))
                        .thenComparing(link -> link.rateEstimator().rate() != null)
                        .thenComparingLong(link -> scheduleOf(link).sentMs)
                        .thenComparingInt(Link::hopefulCost))
                .orElse(null);
        if (chosen != null) {
            budgetOf(chosen).spend(nowMs);
            warmUpsLeft = scheduleOf(chosen).pauseMs == 0 ? FIRST_WARM_UPS : LATER_WARM_UPS;
        }
        return chosen;
    }

    private Schedule scheduleOf(Link link) {
        return schedules.computeIfAbsent(link.id(), unused -> new Schedule());
    }

    private Budget budgetOf(Link link) {
        return budgets.computeIfAbsent(
                link.id().interfaceName(), unused -> new Budget(BURST_TRAINS, () -> BUDGET_PERIOD_MS));
    }

    private boolean isDue(Link link, long nowMs) {
        Rate rate = link.rate();
        if (rate == null
                || !self.config().linkCosts().measures()
                || !(rate.source() == Rate.Source.ASSUMED || rate.source() == Rate.Source.MEASURED)
                || !link.isUsable()
                || link.isTransient()
                || link.health().state() != LinkHealth.State.PROVEN
                || !link.health().echoes()) {
            return false;
        }
        Schedule schedule = scheduleOf(link);
        RateEstimator estimator = link.rateEstimator();
        boolean contradicted = estimator.isContradicted(referenceUs());
        boolean urgent = estimator.isSending(nowMs) && (contradicted || !estimator.hasOwnTrain());
        if (nowMs < budgetOf(link).availableMs() + (urgent ? 0 : RESERVED_TRAINS * BUDGET_PERIOD_MS)) {
            return false;
        }
        boolean fast = rate.source() == Rate.Source.MEASURED && rate.airtimeUs() <= referenceUs() && !contradicted;
        long pauseMs = fast ? FAST_PAUSE_MS : schedule.pauseMs;
        if (estimator.isSending(nowMs)) {
            return nowMs - schedule.sentMs >= Math.min(pauseMs, BUSY_PAUSE_MS);
        }
        // On an idle link, a fast train from the neighbour is enough, and on a busy channel so is any.
        return nowMs - schedule.sentMs >= pauseMs
                && (!fast || estimator.hasOwnTrain())
                && link.isSettled()
                && (estimator.rate() == null || loads.collisionShare(link.id().interfaceName()) < BUSY_COLLISION_SHARE)
                && relevance.matters(link.neighbor(), link.hopefulCost());
    }

    private double referenceUs() {
        return Rate.ofBitrate(Rate.Source.SETTING, self.config().linkCosts().referenceMbps())
                .airtimeUs();
    }

    private void sendTrain(Link link, long nowMs) {
        Schedule schedule = scheduleOf(link);
        schedule.sentMs = nowMs;
        schedule.pauseMs = Math.min(LONGEST_PAUSE_MS, Math.max(FIRST_PAUSE_MS, 4 * schedule.pauseMs));
        schedule.number = random.nextInt(1 << Short.SIZE);
        schedule.awaitsReport = true;
        spacingMs = MAX_SPACING_MS;
        journal.count(Counter.TRAINS_SENT);

        int packetBytes = Math.min(
                Rate.FRAME_BYTES - headerBytes(link),
                requireNonNull(self.find(link.id().interfaceName())).maxPacketBytes());
        int fieldBytes = Packet.HEADER_BYTES + Message.headerBytes(self.config().family()) + Train.CAR_FIELD_BYTES;
        for (int place = 0; place < CARS; place++) {
            int paddingBytes = place == 0 ? 0 : (packetBytes - fieldBytes) & ~3;
            transmitter.unicast(
                    link.id(), new Train.Car(schedule.number, place, CARS, paddingBytes).encode(), List.of());
        }
    }

    public void reportArrived(Link link, Train.Report report, long nowMs) {
        Schedule schedule = schedules.get(link.id());
        if (schedule == null || !schedule.awaitsReport || schedule.number != report.number()) {
            return;
        }
        schedule.awaitsReport = false;
        if (report.airtimeUs() <= referenceUs()) {
            // It took next to no airtime, and another will not follow soon. So a node with many fast links is soon
            // done.
            budgetOf(link).refund();
        }
        link.rateEstimator()
                .trainTimed(
                        report.airtimeUs(), 2 * loads.collisionShare(link.id().interfaceName()));
        if (link.rateEstimator().isContradicted(referenceUs())) {
            schedule.pauseMs = FIRST_PAUSE_MS;
        }
        spacingMs =
                Math.max(MIN_SPACING_MS, Math.min(MAX_SPACING_MS, (long) report.airtimeUs() * SPACING_FRAMES / 1000));
        neighborhood.refresh(link, nowMs);
    }
}
