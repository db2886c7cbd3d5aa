package org.pdolsr.core.internal.hello;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.pdolsr.core.internal.link.JitteredTimer;
import org.pdolsr.core.internal.link.Outgoing;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.views.ViewOriginator;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.load.NextHopSelector;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.model.Timers;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.ChannelLoad;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.ViewPart;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.core.wire.internal.DeflectionNotice;
import org.pdolsr.core.wire.internal.GatewayReport;
import org.pdolsr.core.wire.internal.Inventory;

/** Decides what this node tells its neighbours, and when: HELLOs, and the messages beside them. */
public final class HelloOriginator {
    /** An idle node's load goes with one HELLO in this many, and is valid twice as long. */
    private static final int IDLE_LOAD_EVERY = 3;

    private static final int SPARSE_DIGEST_EVERY = 3;

    /** A node that hears no neighbours disturbs nobody, so it sends HELLOs this many times as often. */
    private static final int LONELY_FACTOR = 8;

    /** A view's hash has a message of its own in one HELLO in this many, so that a node in another mode is warned. */
    private static final int BEACON_EVERY = 32;

    /**
     * Above this many interfaces, waking for each HELLO costs more than making it, so they leave in groups. Nor does
     * such a node hurry them when it is alone: it is a hub of tunnels, and answers the first HELLO of a peer at once.
     */
    private static final int MANY_INTERFACES = 8;

    /** What a digest says of the rounds that this node holds. */
    public interface Holdings {
        Mobility.Digest digest();

        /** The receipts for a digest that is about to be sent. */
        List<Integer> takeReceipts(String interfaceName);

        /** Whether every neighbour reads the fields of an {@link Inventory}. */
        boolean areAllRead();
    }

    private final class Channel {
        final JitteredTimer schedule;
        double holdShare = 1;
        int idleHellos;
        int hellosSinceDigest;
        int hellos;
        long loadMs = Long.MIN_VALUE / 2;

        Channel(String interfaceName, long nowMs) {
            schedule = new JitteredTimer(
                    () -> Math.round(holdShare * timer(interfaceName).intervalMs()) / (isLonely() ? LONELY_FACTOR : 1),
                    // A new link is of no use until HELLOs have gone both ways.
                    () -> timer(interfaceName).intervalMs() / (self.isMoving(interfaceName) ? 3 : 2),
                    random,
                    nowMs);
        }

        /**
         * Returns whether this HELLO is to carry a digest, and counts it. Normally every HELLO does. While TCs are
         * repeated for plain nodes, that repairs losses, so a digest is needed only in triggered HELLOs, for newcomers,
         * and often enough to stay valid.
         */
        boolean claimDigest(Timers.Timer timer) {
            long every = Math.min(SPARSE_DIGEST_EVERY, timer.validityMs() / timer.intervalMs() / SPARSE_DIGEST_EVERY);
            boolean due = !transmitter.isRepeating() || schedule.isEarly() || ++hellosSinceDigest >= every;
            hellosSinceDigest = due ? 0 : hellosSinceDigest;
            return due;
        }
    }

    private final Map<String, Channel> channels = new TreeMap<>();
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final LoadTable loads;
    private final NextHopSelector selector;
    private final Transmitter transmitter;
    private final Holdings holdings;
    private final ViewOriginator views;
    private final RandomGenerator random;
    private boolean outdated;
    private boolean loadUnchecked;
    private NodeLoad reportedLoad = new NodeLoad(0, 0);
    private GatewayReport gateways = GatewayReport.EMPTY;

    public HelloOriginator(
            LocalNode self,
            Neighborhood neighborhood,
            LoadTable loads,
            NextHopSelector selector,
            Transmitter transmitter,
            Holdings holdings,
            ViewOriginator views,
            RandomGenerator random) {
        this.holdings = holdings;
        this.views = views;
        this.self = self;
        this.neighborhood = neighborhood;
        this.loads = loads;
        this.selector = selector;
        this.transmitter = transmitter;
        this.random = random;
    }

    private RouterConfig.Olsr olsr() {
        return self.config().olsr();
    }

    private Timers.Timer timer(String interfaceName) {
        return olsr().timers(interfaceName).hello();
    }

    private RouterConfig.Mobility mobility() {
        return self.config().mobility();
    }

    private boolean isLonely() {
        return mobility().enabled()
                && channels.size() <= MANY_INTERFACES
                && neighborhood.links().stream().allMatch(link -> link.type() == LinkType.LOST_LINK);
    }

    public void open(String interfaceName, long nowMs) {
        channels.put(interfaceName, new Channel(interfaceName, nowMs));
    }

    public void close(String interfaceName) {
        channels.remove(interfaceName);
    }

    public void hasten(long nowMs) {
        if (mobility().enabled()) {
            channels.values().forEach(channel -> channel.schedule.hasten(nowMs));
        }
    }

    /** Asks for {@link #checkLoad}, which then runs once for the samples of all interfaces. */
    public void markLoadMeasured() {
        loadUnchecked = true;
    }

    public long loadCheckDueMs() {
        return loadUnchecked ? Long.MIN_VALUE : Long.MAX_VALUE;
    }

    /**
     * Triggers a HELLO if our traffic has changed significantly. Neighbours that acted on the old figure would all move
     * their flows at once.
     */
    public void checkLoad(long nowMs) {
        loadUnchecked = false;
        if (loads.isReported(self.config().load()) && self.config().load().isStep(reportedLoad, loads.own())) {
            hasten(nowMs);
        }
    }

    /**
     * Sets the gateway report that goes with each HELLO. Neighbours choose their gateways by it, so a change in more
     * than its costs, hops and spreads triggers a HELLO.
     */
    public void publish(GatewayReport report, long nowMs) {
        if (!report.exits().isEmpty() && !report.leadsLike(gateways)) {
            hasten(nowMs);
        }
        gateways = report;
    }

    /** Asks for a triggered HELLO, because a link has changed its type or the MPR set has changed. */
    public void markOutdated() {
        outdated = true;
    }

    public long dueMs() {
        long dueMs = outdated ? Long.MIN_VALUE : Long.MAX_VALUE;
        for (Channel channel : channels.values()) {
            dueMs = Math.min(dueMs, channel.schedule.dueMs());
        }
        return dueMs;
    }

    /**
     * Sends the HELLOs that are due. With {@code beforeTc}, it also sends a triggered HELLO that is only waiting out
     * its jitter, since a new MPR must learn that it was selected before it gets the TC.
     */
    public void poll(boolean beforeTc, long nowMs) {
        if (outdated) {
            outdated = false;
            hasten(nowMs);
        }
        boolean grouped = channels.size() > MANY_INTERFACES && nowMs >= dueMs();
        NodeLoad own = null;
        for (LocalInterface local : self.interfaces()) {
            Channel channel = requireNonNull(channels.get(local.name()));
            if (nowMs >= channel.schedule.dueMs()
                    || (grouped && channel.schedule.isNearlyDue(nowMs))
                    || (beforeTc && channel.schedule.isImminent(nowMs))) {
                own = own != null ? own : loads.own();
                // On a moving interface, beats find a dead link sooner than shorter HELLOs would.
                channel.holdShare = mobility().adaptiveHold() && !self.isMoving(local.name())
                        ? neighborhood.holdTime().share(symmetricLinks(), loads.congestion(local.name()), nowMs)
                        : 1;
                views.sendWithHello(nowMs);
                List<Outgoing> companions = companions(local, channel, own, nowMs);
                channel.schedule.sent(nowMs);
                send(local, neighborhood.helloBlocks(local), channel.holdShare, companions, nowMs);
            }
        }
    }

    private int symmetricLinks() {
        int count = 0;
        for (Link link : neighborhood.links()) {
            count += link.isSymmetric() ? 1 : 0;
        }
        return count;
    }

    private List<Outgoing> companions(LocalInterface local, Channel channel, NodeLoad own, long nowMs) {
        Timers.Timer timer = timer(local.name());
        List<Outgoing> companions = new ArrayList<>();
        // On the move most HELLOs are triggered, and no route follows the load.
        boolean brief = self.isMoving(local.name()) && nowMs - channel.loadMs < timer.intervalMs();
        if (loads.isReported(self.config().load()) && !brief) {
            channel.loadMs = nowMs;
            ChannelLoad load = loads.channelReport(local.name(), selector.sendsPermille(local.name()), own);
            boolean idle = mobility().backOff()
                    && load.node().sessions() == 0
                    && load.sends().isEmpty()
                    && 2 * load.node().trafficPermille() < self.config().load().trafficMarginPermille();
            channel.idleHellos = idle && !channel.schedule.isEarly() ? channel.idleHellos + 1 : 0;
            if (channel.idleHellos < IDLE_LOAD_EVERY || channel.idleHellos % IDLE_LOAD_EVERY == 0) {
                reportedLoad = load.node();
                companions.add(new Outgoing(load, LoadTable.VALIDITY_INTERVALS * timer.intervalMs() * (idle ? 2 : 1)));
            }
        }
        Optional<ViewPart> beacon = views.beacon();
        boolean digested = mobility().enabled() && channel.claimDigest(timer);
        // In the digest, the hash takes four bytes in place of 24.
        boolean folded = beacon.isPresent()
                && digested
                && channel.hellos++ % BEACON_EVERY != 0
                && !channel.schedule.isEarly()
                && holdings.areAllRead();
        if (digested) {
            // Without receipts we get no retransmissions. On the move each new neighbour would send us all it has.
            boolean receipts = mobility().injection() && !self.isMoving(local.name());
            Inventory inventory = new Inventory(
                    holdings.digest(),
                    receipts ? holdings.takeReceipts(local.name()) : null,
                    folded ? OptionalInt.of(beacon.orElseThrow().hash()) : OptionalInt.empty());
            companions.add(new Outgoing(inventory.digest(), 2 * timer.validityMs(), inventory::encode));
        }
        if (!folded) {
            beacon.ifPresent(part -> companions.add(new Outgoing(part, timer.validityMs())));
        }
        return companions;
    }

    private void send(
            LocalInterface local, List<Hello.Block> blocks, double holdShare, List<Outgoing> companions, long nowMs) {
        Timers.Timer timer = timer(local.name());
        Hello whole =
                new Hello(WireTime.atLeast(Math.round(holdShare * timer.intervalMs())), olsr().willingness(), blocks);
        List<Hello> parts = transmitter.splitter(companions).split(whole);
        transmitter
                .originate(parts, Math.round(holdShare * timer.validityMs()), companions, 1)
                .forEach(together -> transmitter.send(local.name(), together, nowMs));
        if (!gateways.exits().isEmpty()) {
            sendAfter(local, gateways.encode(self.config().family()), timer.validityMs(), nowMs);
        }
        long leaseMs = LoadTable.VALIDITY_INTERVALS * timer.intervalMs();
        DeflectionNotice notice = selector.announce(leaseMs, nowMs);
        if (!notice.equals(DeflectionNotice.EMPTY)) {
            sendAfter(local, notice.encode(self.config().family()), leaseMs, nowMs);
        }
    }

    /**
     * Sends a message that shares the HELLO's packet if there is room. It is not one of the companions, for which the
     * splitter reserves space, since it could leave none for the HELLO itself.
     */
    private void sendAfter(LocalInterface local, BodyCodec.Encoded message, long validityMs, long nowMs) {
        transmitter.send(local.name(), List.of(transmitter.originate(message, validityMs, 1)), nowMs);
    }

    /** Sends a HELLO at once, so that the neighbours keep their links to us for its whole validity from now. */
    public void sendNow(long nowMs) {
        self.interfaces().forEach(local -> send(local, neighborhood.helloBlocks(local), 1, List.of(), nowMs));
    }

    /** Sends a HELLO that lists every link as lost. */
    public void sendFarewell(long nowMs) {
        for (LocalInterface local : self.interfaces()) {
            send(local, List.of(neighborhood.farewellBlock(local)), 1, List.of(), nowMs);
        }
    }
}
