package org.pdolsr.core.internal.flooding;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.random.RandomGenerator;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.model.Timers;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.Splitter;
import org.pdolsr.ip.Address;

/**
 * Floods this node's TC, MID and HNA periodically for the sake of {@linkplain PlainNodes plain nodes}, which have no
 * other way to learn what they missed. It does so as olsrd would: each kind of message has its own timer on each
 * interface, and the TCs get their TTLs from a {@link Fisheye}.
 *
 * <p>These repetitions are not rounds. Near nodes get more of them than far ones, so neighbours' digests of them would
 * not agree. Instead this node occasionally floods an <i>open marker</i>. That tells the other pdolsr nodes to drop its
 * stored round, and that it runs pdolsr and so needs no repetition itself.
 */
final class Repeater {
    /** olsrd gives a link its cost from the second TC that lists it. */
    static final int TCS_TO_LEARN = 2;

    /** A TC stays valid for this many fisheye cycles. The farthest nodes get only one TC in each cycle. */
    private static final long VALID_CYCLES = 3;

    /** The least base interval for markers and load messages. It is RFC 3626's TC interval, however short ours is. */
    private static final long EXTRAS_INTERVAL_MS = 5000;

    private enum Kind {
        TC,
        MID,
        HNA
    }

    /** Interfaces with the same timer share each message. */
    private record Key(Kind kind, Timers.Timer timer) {}

    private static final class Series {
        final List<String> interfaces = new ArrayList<>();
        final Fisheye fisheye = new Fisheye();
        long dueMs;

        Series(long dueMs) {
            this.dueMs = dueMs;
            fisheye.widen(Fisheye.CYCLE);
        }
    }

    private final Map<Key, Series> series = new LinkedHashMap<>();
    private final LocalNode self;
    private final Topology topology;
    private final Transmitter transmitter;
    private final Advertisement advertisement;
    private final LinkNews linkNews;
    private final RandomGenerator random;

    /**
     * Limits how often a new plain node makes our TCs go to the whole mesh. In a large mesh some node is always
     * joining, which would otherwise defeat the fisheye.
     */
    private final Budget welcomes = new Budget(2, () -> 2L * Fisheye.CYCLE * olsr().tcIntervalMs());

    private long markerDueMs = Long.MIN_VALUE;
    private long markerPauseMs;

    Repeater(
            LocalNode self,
            Topology topology,
            Transmitter transmitter,
            Advertisement advertisement,
            LinkNews linkNews,
            RandomGenerator random) {
        this.self = self;
        this.topology = topology;
        this.transmitter = transmitter;
        this.advertisement = advertisement;
        this.linkNews = linkNews;
        this.random = random;
    }

    private RouterConfig.Olsr olsr() {
        return self.config().olsr();
    }

    boolean isOn() {
        return !series.isEmpty();
    }

    /**
     * Starts or stops the repetition, and adapts it to the current interfaces and their timers. Returns whether it
     * started or stopped.
     */
    boolean review(boolean needed, long nowMs) {
        boolean wasOn = isOn();
        series.values().forEach(each -> each.interfaces.clear());
        if (needed) {
            for (LocalInterface local : self.interfaces()) {
                Timers timers = olsr().timers(local.name());
                for (Key key : List.of(
                        new Key(Kind.TC, timers.tc()),
                        new Key(Kind.MID, timers.mid()),
                        new Key(Kind.HNA, timers.hna()))) {
                    series.computeIfAbsent(key, unused -> new Series(nextMs(key, nowMs)))
                            .interfaces
                            .add(local.name());
                }
            }
        }
        series.values().removeIf(each -> each.interfaces.isEmpty());
        if (!self.config().mobility().injection() && addsNothingToRounds()) {
            series.clear();
        }
        transmitter.setRepeating(isOn());
        return isOn() != wasOn;
    }

    /**
     * Whether the repetitions would only duplicate what {@link TcOriginator} sends. This is asked when injection is
     * off: there are then no markers and no back-off, so TC, MID and HNA go out at each TC interval anyway.
     */
    private boolean addsNothingToRounds() {
        Timers.Timer timer = new Timers.Timer(olsr().tcIntervalMs(), olsr().tcValidityMs());
        return !usesFisheye()
                && series.keySet().stream().allMatch(key -> key.timer().equals(timer));
    }

    private boolean usesFisheye() {
        return olsr().fisheye() && self.dialect().hasLinkQuality();
    }

    /**
     * When a message is next due. The jitter, which shortens the interval, is half of olsrd's. That saves a few
     * messages, which makes up for the markers and load messages that we add.
     */
    private long nextMs(Key key, long nowMs) {
        long intervalMs = key.timer().intervalMs();
        return nowMs + intervalMs - random.nextLong(intervalMs / 8 + 1);
    }

    private long validityMs(Key key) {
        long cyclesMs = VALID_CYCLES * Fisheye.CYCLE * key.timer().intervalMs();
        return Math.max(key.timer().validityMs(), key.kind() == Kind.TC && usesFisheye() ? cyclesMs : 0);
    }

    /** How long a message that is sent out of turn must be valid, to last until its repetition on any interface. */
    long validityMs() {
        return series.keySet().stream().mapToLong(this::validityMs).max().orElse(0);
    }

    /**
     * Sends the next TCs to the whole mesh because a plain node has joined. If it is far away, they would be slow to
     * reach it through the fisheye.
     */
    void welcome(long nowMs) {
        if (isOn() && welcomes.trySpend(nowMs)) {
            series.values().forEach(each -> each.fisheye.widen(TCS_TO_LEARN));
        }
    }

    /**
     * Notes that {@link TcOriginator} has sent a round, which it may do even during repetition. The next TC then
     * follows soon and with the full TTL, together with an open marker that makes the other nodes drop that round.
     */
    void roundSent(long nowMs) {
        markerDueMs = Long.MIN_VALUE;
        markerPauseMs = 0;
        series.forEach((key, each) -> {
            each.fisheye.widen(1);
            each.dueMs = key.kind() == Kind.TC
                    ? Math.min(each.dueMs, nowMs + key.timer().intervalMs() / 5)
                    : nextMs(key, nowMs);
        });
    }

    long dueMs() {
        long dueMs = Long.MAX_VALUE;
        for (Series each : series.values()) {
            dueMs = Math.min(dueMs, each.dueMs);
        }
        return dueMs;
    }

    /** Sends what is due. Returns whether the advertised costs changed. */
    boolean poll(long nowMs) {
        if (nowMs < dueMs()) {
            return false;
        }
        boolean repriced = false;
        Splitter splitter = transmitter.splitter(List.of());
        for (Map.Entry<Key, Series> entry : series.entrySet()) {
            Key key = entry.getKey();
            if (nowMs >= entry.getValue().dueMs) {
                entry.getValue().dueMs = nextMs(key, nowMs);
                repriced |= key.kind() == Kind.TC && reprice();
                repeat(key, entry.getValue(), splitter, nowMs);
            }
        }
        return repriced;
    }

    /**
     * Updates the advertised links, and returns whether any changed. If there is news that the whole mesh must hear it
     * does nothing, since that is left to {@link TcOriginator}.
     */
    private boolean reprice() {
        SortedMap<Address, LinkQuality> current = linkNews.current();
        return linkNews.between(advertisement.links(), current) != LinkNews.Urgency.LEAP
                && advertisement.advertise(current);
    }

    private void repeat(Key key, Series due, Splitter splitter, long nowMs) {
        long validityMs = validityMs(key);
        List<? extends Body> parts = switch (key.kind()) {
            case TC -> advertisement.claimTc(validityMs, nowMs) ? advertisement.tcs(splitter) : List.of();
            case MID -> splitter.mids(self.aliases());
            case HNA -> splitter.hnas(self.config().announce());
        };
        int ttl = key.kind() == Kind.TC && usesFisheye() ? due.fisheye.nextTtl() : Message.MAX_TTL;
        for (Body part : parts) {
            Message message = transmitter.originate(part, validityMs, ttl);
            due.interfaces.forEach(name -> transmitter.sendWithNextPacket(name, message, key.kind() == Kind.TC, nowMs));
        }
        if (key.kind() == Kind.TC && !parts.isEmpty()) {
            sendExtras(nowMs);
        }
    }

    /**
     * Sends the open marker and the load, if they are due. The pauses between markers grow. The load goes with each
     * marker, and in between when it has changed significantly.
     */
    private void sendExtras(long nowMs) {
        long intervalMs = Math.max(EXTRAS_INTERVAL_MS, olsr().tcIntervalMs());
        boolean refresh = nowMs >= markerDueMs;
        if (refresh) {
            markerPauseMs = BackOff.nextPauseMs(markerPauseMs, intervalMs);
            markerDueMs = nowMs + markerPauseMs - random.nextLong(markerPauseMs / 4 + 1);
        }
        List<Body> extras = new ArrayList<>();
        if (refresh && self.config().mobility().injection()) {
            extras.add(Mobility.Round.OPEN);
            topology.archive().dropRoundOf(self.mainAddress());
        }
        if (refresh
                ? advertisement.reportsLoad()
                : nowMs - advertisement.loadFloodedMs() >= intervalMs && advertisement.hasLoadStepped()) {
            extras.add(advertisement.takeLoad(nowMs));
        }
        for (Body extra : extras) {
            Message message =
                    transmitter.originate(extra, BackOff.validityMs(markerPauseMs, intervalMs), Message.MAX_TTL);
            self.interfaces().forEach(local -> transmitter.sendWithNextPacket(local.name(), message, false, nowMs));
        }
    }
}
