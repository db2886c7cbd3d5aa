package org.pdolsr.core.ondemand;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.ip.Address;

/** What a source does for one destination: it searches, keeps a loop busy, and changes loops when that breaks. */
final class Session {
    private static final int QUEUE_PACKETS = 64;

    /** How long a packet waits for the budget to allow a search. */
    private static final long QUEUE_MS = 3000;

    private static final long IDLE_MS = 10_000;

    /**
     * After a break, the time that a message has to come round the replacement loop. It is a few round trips of the
     * previous loop instead if those take longer.
     */
    private static final long MIN_TRIAL_MS = 120;

    private static final int TRIAL_ROUND_TRIPS = 3;

    /**
     * How much longer the source waits than the other nodes before it assumes a break. It goes last because silence at
     * the source says least about where the break is.
     */
    private static final long SOURCE_PATIENCE_MS = 60;

    /** The states of a session. */
    enum State {
        /** It has no loop, and waits for the rate limit to allow a search. */
        WAITING,
        SEARCHING,
        /** Its loop has broken, and others are being tried. */
        RECOVERING,
        ROUTING,
        /** No loop was found. */
        FAILED,
        /** It has been idle. */
        ENDED
    }

    /** How far a replacement for a loop that is falling silent has been prepared. */
    private enum Scouting {
        NONE,
        PROBING,
        /** No probe has returned, so a search is to start as soon as the rate limit allows. */
        SEARCH_WANTED,
        SEARCHED,
        /** A probe has come round another loop. */
        FOUND
    }

    /** One use of a loop. */
    private record Use(int id, Loop loop) {}

    private final Deque<ByteBuffer> queue = new ArrayDeque<>();
    private final Map<Integer, Loop> probes = new HashMap<>();
    private final LoopHealth health = new LoopHealth();
    private final Searches searches = new Searches();
    private final Address destination;
    private final Supplier<OnDemandConfig> config;
    private final Outlet outlet;
    private final RandomGenerator random;

    private LoopCache cache = new LoopCache();
    private State state = State.WAITING;
    private Scouting scouting = Scouting.NONE;
    private @Nullable Use active;
    private @Nullable Use broken;
    private int brokenPlace;

    /** The first place that has reported a break since a keepalive last returned, or 0. */
    private int reportedPlace;

    private boolean everRouted;

    /** When the state ends, unless something comes first. */
    private long deadlineMs;

    private long emptyDueMs;
    private long usedMs;
    private long silentSinceMs;
    private long probedMs;

    Session(Address destination, Supplier<OnDemandConfig> config, Outlet outlet, RandomGenerator random, long nowMs) {
        this.destination = destination;
        this.config = config;
        this.outlet = outlet;
        this.random = random;
        deadlineMs = nowMs + QUEUE_MS;
        usedMs = nowMs;
    }

    State state() {
        return state;
    }

    boolean hasEverRouted() {
        return everRouted;
    }

    OnDemand.Destination describe() {
        Loop inUse = active == null ? null : active.loop();
        List<OnDemand.CachedLoop> loops = cache.loops().stream()
                .map(loop -> new OnDemand.CachedLoop(loop, loop.equals(inUse), cache.isEnabled(loop)))
                .sorted(Comparator.comparing((OnDemand.CachedLoop each) -> !each.active())
                        .thenComparing(each -> !each.enabled())
                        .thenComparingInt(each -> each.loop().size()))
                .toList();
        return new OnDemand.Destination(
                destination, state.name().toLowerCase(Locale.ROOT), loops, cache.linkCount(), queue.size());
    }

    void send(ByteBuffer packet, long nowMs) {
        usedMs = nowMs;
        if (active != null) {
            outlet.send(new LoopMessage.Routed(LoopMessage.Kind.DATA, active.id(), active.loop(), 1, 0, packet));
        } else if (queue.size() < QUEUE_PACKETS) {
            queue.add(packet);
        } else {
            outlet.journal().count(Counter.ON_DEMAND_PACKETS_DROPPED);
        }
    }

    boolean wantsSearch() {
        return state == State.WAITING || (state == State.ROUTING && scouting == Scouting.SEARCH_WANTED);
    }

    /** A loop that is still in use stays so meanwhile. */
    void search(Address source, long nowMs) {
        cache = new LoopCache();
        probes.clear();
        boolean repeated = searches.isRetry() || health.isLossy(nowMs);
        searches.add(new Search(source, destination, random.nextInt(), repeated, outlet, nowMs), trialMs());
        scouting = Scouting.SEARCHED;
        if (state == State.WAITING) {
            enter(State.SEARCHING, searches.tryEndMs());
        }
    }

    /** When no request of this session can return any more. */
    long searchesEndMs() {
        return searches.expiresMs();
    }

    /** Takes up a session that has failed, and counts its destination as one that has never answered. */
    void startAgain(long nowMs) {
        everRouted = false;
        searches.resetTries();
        enter(State.WAITING, nowMs + QUEUE_MS);
    }

    private void enter(State next, long untilMs) {
        state = next;
        deadlineMs = untilMs;
    }

    /**
     * Data starts on the first loop through the destination, while the search goes on. Returns whether it starts now.
     */
    boolean requestReturned(LoopMessage.Request request, long nowMs) {
        Loop loop = Loop.through(request.path(), destination);
        Search search = searches.find(request.id(), nowMs).orElse(null);
        if (search == null || !search.returned(loop, config.get().keepsAllLoops())) {
            return false;
        }
        if (config.get().keepsAllLoops()) {
            cache.worked(loop, nowMs);
        }
        if (loop.target() == 0 || active != null) {
            return false;
        }
        usedMs = state == State.FAILED ? nowMs : usedMs;
        health.restart(nowMs - search.startMs());
        if (broken != null && broken.loop().equals(loop.shortened())) {
            health.brokeForNothing(nowMs);
        }
        activate(loop.shortened(), nowMs);
        confirm(nowMs);
        return true;
    }

    private void activate(Loop loop, long nowMs) {
        active = new Use(random.nextInt(), loop);
        cache.list(loop);
        outlet.send(health.keepalive(LoopMessage.Kind.LINIT, active.id(), loop, nowMs));
        emptyDueMs = nowMs + (state == State.RECOVERING ? MIN_TRIAL_MS / 2 : LoopWatcher.EMPTY_INTERVAL_MS);
        long lastUsedMs = usedMs;
        while (!queue.isEmpty()) {
            send(queue.remove(), lastUsedMs);
        }
    }

    /** The loop in use has worked all the way round. */
    private void confirm(long nowMs) {
        if (state != State.ROUTING) {
            outlet.journal()
                    .report(new Event.LoopTaken(
                            destination, requireNonNull(active).loop().nodes()));
        }
        everRouted = true;
        searches.resetTries();
        reportedPlace = 0;
        scouting = Scouting.NONE;
        silentSinceMs = nowMs;
        awaitSilence(nowMs);
    }

    private void awaitSilence(long nowMs) {
        int places = requireNonNull(active).loop().size();
        enter(State.ROUTING, nowMs + LoopWatcher.silenceMs(places, false) + SOURCE_PATIENCE_MS);
    }

    /** Takes a message that has come all the way round. */
    void returned(LoopMessage.Routed message, long nowMs) {
        boolean current = active != null && active.id() == message.id();
        switch (message.kind()) {
            case LINIT, EMPTY -> {
                if (current) {
                    health.returned(message, nowMs);
                    if (config.get().keepsAllLoops()) {
                        cache.worked(message.loop(), nowMs);
                    }
                    confirm(nowMs);
                }
            }
            case DATA -> {
                usedMs = nowMs;
                // A reply has passed only the part of the loop after the destination, so it cannot confirm a new loop.
                if (current && state == State.ROUTING) {
                    awaitSilence(nowMs);
                }
            }
            case LBREAK -> breakReported(message, current, nowMs);
            case LPROB -> probeReturned(message.id(), nowMs);
            case LCONF, LSTOP, CLOSE -> {}
        }
    }

    /** A relay knows nothing of the loop's loss, so its report says where a break is, and not that there is one. */
    private void breakReported(LoopMessage.Routed message, boolean current, long nowMs) {
        if (current && message.mark() > 0) {
            reportedPlace = reportedPlace == 0 ? message.mark() : Math.min(reportedPlace, message.mark());
        } else if (broken != null
                && broken.id() == message.id()
                && message.mark() > 0
                && message.mark() < brokenPlace) {
            brokenPlace = message.mark();
            cache.broke(broken.loop(), brokenPlace);
            if (state == State.RECOVERING) {
                tryOthers(nowMs);
            }
        }
    }

    private void probeReturned(int id, long nowMs) {
        Loop loop = probes.remove(id);
        if (loop == null) {
            return;
        }
        cache.worked(loop, nowMs);
        if (state == State.ROUTING && scouting != Scouting.NONE) {
            scouting = Scouting.FOUND;
        } else if (state == State.RECOVERING) {
            // The probe has overtaken the Linit of the loop on trial, so that Linit is probably lost.
            cache.failed(requireNonNull(active).loop(), nowMs);
            health.restart(nowMs - probedMs);
            activate(loop, nowMs);
            confirm(nowMs);
        }
    }

    /**
     * Uses the time that it takes to be sure of a break. Two misses before that, probes try other loops. One miss later
     * the source leaves its loop if a probe has returned, since a mistake then costs nothing. If none has, it starts
     * the search that the break would need.
     */
    private void watch(long nowMs) {
        int missesLeft = health.missesLeft(nowMs);
        Loop loop = requireNonNull(active).loop();
        int place = reportedPlace > 0 ? Math.min(reportedPlace, loop.size()) : loop.size();
        boolean sure = missesLeft <= 0 && (reportedPlace > 0 || nowMs >= deadlineMs);
        if (sure || (scouting == Scouting.FOUND && missesLeft <= 1)) {
            broke(place, nowMs);
        } else if (scouting == Scouting.NONE
                && missesLeft <= 2
                && (reportedPlace > 0 || nowMs >= earlyReportsEndMs(loop))
                && config.get().keepsAllLoops()
                && config.get().reEnable()) {
            scouting = Scouting.PROBING;
            giveUpProbes();
            cache.broke(loop, place);
            probe(cache.splice(loop.source(), destination, true, nowMs), nowMs);
        } else if (scouting == Scouting.PROBING
                && missesLeft <= 1
                && nowMs >= probedMs + TRIAL_ROUND_TRIPS * health.roundTripMs()) {
            scouting = Scouting.SEARCH_WANTED;
        }
    }

    /** If no relay has reported the silence by then, the last link is the likeliest cause. */
    private long earlyReportsEndMs(Loop loop) {
        return silentSinceMs + LoopWatcher.silenceMs(loop.size(), true);
    }

    private void broke(int place, long nowMs) {
        broken = requireNonNull(active);
        brokenPlace = place;
        cache.broke(broken.loop(), brokenPlace);
        outlet.journal()
                .report(
                        Counter.ON_DEMAND_BREAKS,
                        new Event.LoopBroke(destination, broken.loop().at(brokenPlace)));
        giveUpProbes();
        tryOthers(nowMs);
    }

    private void giveUpProbes() {
        probes.values().forEach(loop -> cache.failed(loop, probedMs));
        probes.clear();
    }

    /** Data goes on by the likeliest loop at once, while probes test the others. */
    private void tryOthers(long nowMs) {
        List<Loop> loops = cache.splice(
                requireNonNull(broken).loop().source(),
                destination,
                config.get().reEnable(),
                nowMs);
        if (loops.isEmpty()) {
            needSearch(nowMs);
            return;
        }
        enter(State.RECOVERING, nowMs + trialMs());
        health.restart(health.roundTripMs());
        activate(loops.get(0), nowMs);
        probe(loops.subList(1, loops.size()), nowMs);
    }

    private long trialMs() {
        return Math.max(MIN_TRIAL_MS, TRIAL_ROUND_TRIPS * health.roundTripMs());
    }

    private void probe(List<Loop> loops, long nowMs) {
        probedMs = nowMs;
        for (Loop loop : loops) {
            int id = random.nextInt();
            probes.put(id, loop);
            outlet.send(LoopMessage.Routed.control(LoopMessage.Kind.LPROB, id, loop, health.isLossy(nowMs)));
        }
    }

    /** A search that began before the break, and has found no loop yet, is given the rest of its time. */
    private void needSearch(long nowMs) {
        active = null;
        if (searches.isUnderWay(nowMs)) {
            enter(State.SEARCHING, searches.tryEndMs());
        } else {
            enter(State.WAITING, nowMs + QUEUE_MS);
        }
    }

    /** Returns when it is next due. */
    long poll(long nowMs) {
        if (nowMs >= usedMs + IDLE_MS) {
            if (active != null) {
                outlet.send(LoopMessage.Routed.control(
                        LoopMessage.Kind.CLOSE, active.id(), active.loop(), health.isLossy(nowMs)));
            }
            enter(State.ENDED, Long.MAX_VALUE);
        } else if (state == State.ROUTING) {
            watch(nowMs);
        } else if (nowMs >= deadlineMs) {
            timedOut(nowMs);
        }
        if (state == State.FAILED || state == State.ENDED) {
            queue.forEach(packet -> outlet.refuse(packet, destination, nowMs));
            queue.clear();
            return Long.MAX_VALUE;
        }
        if (active == null) {
            return deadlineMs;
        }
        if (nowMs >= emptyDueMs) {
            emptyDueMs = nowMs + LoopWatcher.EMPTY_INTERVAL_MS;
            outlet.send(health.keepalive(LoopMessage.Kind.EMPTY, active.id(), active.loop(), nowMs));
        }
        return LongStream.of(deadlineMs, emptyDueMs, health.nextMissMs(nowMs), earlyReportsEndMs(active.loop()))
                .filter(ms -> ms > nowMs)
                .min()
                .orElseThrow();
    }

    private void timedOut(long nowMs) {
        if (state == State.RECOVERING) {
            needSearch(nowMs);
        } else if (state == State.SEARCHING && searches.tryAgain()) {
            enter(State.WAITING, nowMs + Searches.FIRST_TRY_MS);
        } else {
            enter(State.FAILED, Long.MAX_VALUE);
        }
    }
}
