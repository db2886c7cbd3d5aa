package org.pdolsr.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.ChannelLoad;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Splitter;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** Decides what this node says about itself, and when: HELLO, TC, MID, HNA and the load messages beside them. */
final class Announcer {
    /** A load figure is of no use for long, however long the HELLO or TC beside it stays valid. */
    private static final int LOAD_VALIDITY_INTERVALS = 6;

    /** How many TC rounds repeat the withdrawal of a prefix. */
    private static final int WITHDRAWAL_ROUNDS = 3;

    private final Map<String, Schedule> helloSchedules = new TreeMap<>();
    private final Map<Prefix, Integer> withdrawalsLeft = new TreeMap<>();
    private final Schedule tcSchedule;
    private final RouterState state;
    private final Transmitter transmitter;
    private final RandomGenerator random;
    private SortedMap<Address, LinkQuality> advertised = new TreeMap<>();
    private NodeLoad reportedLoad = new NodeLoad(0, 0);
    private SequenceNumber ansn;
    private long emptyTcsUntilMs = Long.MIN_VALUE;

    Announcer(RouterState state, Transmitter transmitter, RandomGenerator random, long nowMs) {
        this.state = state;
        this.transmitter = transmitter;
        this.random = random;
        tcSchedule = new Schedule(() -> olsr().tcIntervalMs(), random, nowMs);
        ansn = new SequenceNumber(random.nextInt());
    }

    private RouterConfig.Olsr olsr() {
        return state.self().config().olsr();
    }

    /** The links in the latest TC. */
    Map<Address, LinkQuality> advertised() {
        return advertised;
    }

    void open(String interfaceName, long nowMs) {
        helloSchedules.put(interfaceName, new Schedule(() -> olsr().helloIntervalMs(), random, nowMs));
    }

    void close(String interfaceName) {
        helloSchedules.remove(interfaceName);
    }

    void hastenHellos(long nowMs) {
        if (state.self().config().triggeredUpdates()) {
            helloSchedules.values().forEach(schedule -> schedule.hasten(nowMs));
        }
    }

    void hastenTc(long wantedMs) {
        if (state.self().config().triggeredUpdates()) {
            tcSchedule.hasten(wantedMs);
        }
    }

    /** A link that came or went is news. A cost that drifted can wait for the timer. */
    void linksChanged(long nowMs) {
        if (!state.neighborhood().advertisedSet().keySet().equals(advertised.keySet())) {
            hastenTc(nowMs);
        }
    }

    /** Neighbours that act on old figures all move at once, so a step in load is news too. */
    void loadChanged(long nowMs) {
        int before = reportedLoad.trafficPermille();
        int stepPermille = Math.abs(state.loads().own().trafficPermille() - before);
        if (reportsLoad()
                && stepPermille >= Math.max(state.self().config().load().trafficMarginPermille(), before / 5)) {
            hastenHellos(nowMs);
        }
    }

    /** An HNA cannot say that a prefix is gone, but it can announce it with next to no validity. */
    void prefixesChanged(List<Prefix> before, List<Prefix> after, long nowMs) {
        before.forEach(prefix -> withdrawalsLeft.put(prefix, WITHDRAWAL_ROUNDS));
        after.forEach(withdrawalsLeft::remove);
        if (!before.equals(after)) {
            hastenTc(nowMs);
        }
    }

    long dueMs() {
        return helloSchedules.values().stream().mapToLong(Schedule::dueMs).reduce(tcSchedule.dueMs(), Math::min);
    }

    /** Sends what is due. Returns whether the advertised links changed. */
    boolean poll(long nowMs) {
        for (LocalInterface local : state.self().interfaces()) {
            if (requireNonNull(helloSchedules.get(local.name())).fire(nowMs)) {
                List<ChannelLoad> load = channelLoad(local);
                load.forEach(report -> reportedLoad = report.node());
                sendHello(local, state.neighborhood().helloBlocks(local), load, nowMs);
            }
        }
        return tcSchedule.fire(nowMs) && sendTopology(nowMs);
    }

    private boolean reportsLoad() {
        return state.self().config().load().enabled() && state.loads().isMeasured();
    }

    private List<ChannelLoad> channelLoad(LocalInterface local) {
        return reportsLoad()
                ? List.of(state.loads()
                        .channelReport(local.name(), state.selector().sendsPermille(local.name())))
                : List.of();
    }

    private void sendHello(LocalInterface local, List<Hello.Block> blocks, List<ChannelLoad> load, long nowMs) {
        Hello whole = new Hello(WireTime.atLeast(olsr().helloIntervalMs()), olsr().willingness(), blocks);
        List<Hello> parts = transmitter.splitter(load).split(whole);
        long loadValidityMs = LOAD_VALIDITY_INTERVALS * olsr().helloIntervalMs();
        for (List<Message> together : accompany(parts, olsr().helloValidityMs(), load, loadValidityMs, 1)) {
            transmitter.send(local.name(), together, nowMs);
        }
    }

    /** One group of messages per part, with the companions in the last. */
    private List<List<Message>> accompany(
            List<? extends Body> parts,
            long validityMs,
            List<? extends Body> companions,
            long companionValidityMs,
            int ttl) {
        List<List<Message>> groups = new ArrayList<>();
        parts.forEach(part -> groups.add(new ArrayList<>(List.of(transmitter.originate(part, validityMs, ttl)))));
        for (Body companion : companions) {
            groups.get(groups.size() - 1).add(transmitter.originate(companion, companionValidityMs, ttl));
        }
        return groups;
    }

    private boolean sendTopology(long nowMs) {
        SortedMap<Address, LinkQuality> current = state.neighborhood().advertisedSet();
        boolean changed = !current.equals(advertised);
        if (changed) {
            ansn = ansn.next();
        }
        if (!current.keySet().equals(advertised.keySet())) {
            // olsrd gives a new link its cost only from the second TC that lists it.
            hastenTc(nowMs + olsr().tcIntervalMs() / 5);
        }
        advertised = current;
        if (!advertised.isEmpty()) {
            emptyTcsUntilMs = nowMs + olsr().tcValidityMs();
        }
        // RFC 3626 §9.3: empty TCs go on for as long as an earlier one may be valid somewhere.
        if (nowMs < emptyTcsUntilMs) {
            sendTc(reportsLoad() ? List.of(state.loads().own()) : List.of(), nowMs);
        }
        Splitter splitter = transmitter.splitter(List.of());
        flood(splitter.mids(state.self().aliases()), olsr().tcValidityMs(), nowMs);
        flood(splitter.hnas(state.self().config().announce()), olsr().tcValidityMs(), nowMs);
        flood(splitter.hnas(List.copyOf(withdrawalsLeft.keySet())), WireTime.SHORTEST.durationMs(), nowMs);
        withdrawalsLeft.replaceAll((prefix, rounds) -> rounds - 1);
        withdrawalsLeft.values().removeIf(rounds -> rounds == 0);
        return changed;
    }

    private void sendTc(List<NodeLoad> load, long nowMs) {
        List<LinkEntry> entries = advertised.entrySet().stream()
                .map(link -> new LinkEntry(link.getKey(), state.self().dialect().qualityBytes(link.getValue())))
                .toList();
        List<Tc> parts = transmitter.splitter(load).tcs(ansn, entries);
        long loadValidityMs = LOAD_VALIDITY_INTERVALS * olsr().tcIntervalMs();
        accompany(parts, olsr().tcValidityMs(), load, loadValidityMs, Message.MAX_TTL)
                .forEach(together -> transmitter.sendEverywhere(together, nowMs));
    }

    private void flood(List<? extends Body> bodies, long validityMs, long nowMs) {
        for (Body body : bodies) {
            transmitter.sendEverywhere(List.of(transmitter.originate(body, validityMs, Message.MAX_TTL)), nowMs);
        }
    }

    /** An empty TC, while the neighbours still relay for us, and then a HELLO that ends every link. */
    void sendFarewell(long nowMs) {
        advertised = new TreeMap<>();
        ansn = ansn.next();
        sendTc(List.of(), nowMs);
        for (LocalInterface local : state.self().interfaces()) {
            sendHello(local, List.of(state.neighborhood().farewellBlock(local)), List.of(), nowMs);
        }
    }
}
