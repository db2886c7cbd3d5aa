package org.pdolsr.core.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.pdolsr.core.internal.flooding.DatabaseSync;
import org.pdolsr.core.internal.flooding.FloodProcessor;
import org.pdolsr.core.internal.flooding.Forwarder;
import org.pdolsr.core.internal.flooding.OlsrdSequenceResync;
import org.pdolsr.core.internal.flooding.PlainNodes;
import org.pdolsr.core.internal.flooding.Retransmitter;
import org.pdolsr.core.internal.flooding.RoundImporter;
import org.pdolsr.core.internal.flooding.SharedRounds;
import org.pdolsr.core.internal.flooding.TcOriginator;
import org.pdolsr.core.internal.gateway.GatewaySelector;
import org.pdolsr.core.internal.gateway.GatewayStatus;
import org.pdolsr.core.internal.hello.HelloOriginator;
import org.pdolsr.core.internal.link.ReadyPacket;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.liveness.Detours;
import org.pdolsr.core.internal.liveness.Keepalives;
import org.pdolsr.core.internal.liveness.LivenessDetector;
import org.pdolsr.core.internal.liveness.Movement;
import org.pdolsr.core.internal.message.MessageTable;
import org.pdolsr.core.internal.message.MessageType;
import org.pdolsr.core.internal.mode.TopologyStrategy;
import org.pdolsr.core.internal.names.NameService;
import org.pdolsr.core.internal.rate.TrainSender;
import org.pdolsr.core.internal.rate.TrainTimer;
import org.pdolsr.core.internal.spf.Change;
import org.pdolsr.core.internal.spf.PathFinder;
import org.pdolsr.core.internal.spf.RouteCalculator;
import org.pdolsr.core.internal.spf.SpfScheduler;
import org.pdolsr.core.internal.views.ViewClaims;
import org.pdolsr.core.internal.views.ViewOriginator;
import org.pdolsr.core.internal.views.ViewReceiver;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.load.NextHopSelector;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.topology.View;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.ChannelLoad;
import org.pdolsr.core.wire.Hna;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mid;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.core.wire.ViewPart;
import org.pdolsr.core.wire.internal.DeflectionNotice;
import org.pdolsr.core.wire.internal.Echo;
import org.pdolsr.core.wire.internal.Enclosure;
import org.pdolsr.core.wire.internal.GatewayReport;
import org.pdolsr.core.wire.internal.Inventory;
import org.pdolsr.core.wire.internal.NameExchange;
import org.pdolsr.core.wire.internal.NameMessage;
import org.pdolsr.core.wire.internal.Train;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** The parts of one router, and what connects them. {@code Router} documents the methods that it passes on. */
public final class Engine {
    /** The interval at which the tables are checked for expired tuples. */
    private static final long TICK_MS = 500;

    /** The information bases. Each part is given only those that it needs. */
    public record Tables(
            LocalNode self,
            Neighborhood neighborhood,
            Topology topology,
            LoadTable loads,
            NextHopSelector selector,
            Journal journal) {}

    private final MessageTable messages = new MessageTable();
    private final TimerTable timers = new TimerTable();

    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Topology topology;
    private final LoadTable loads;
    private final NextHopSelector selector;
    private final Journal journal;

    private final TopologyStrategy mode;
    private final SpfScheduler spf;
    private final GatewaySelector gateways;
    private final PathFinder pathFinder;
    private final RouteSelection routes;
    private final Transmitter transmitter;
    private final ViewOriginator views;
    private final ViewReceiver viewReceiver;
    private final HelloOriginator hellos;
    private final PlainNodes plainNodes;
    private final TcOriginator rounds;
    private final Originators originators;
    private final OlsrdSequenceResync resync;
    private final Keepalives keepalives;
    private final LivenessDetector liveness;
    private final Movement movement;
    private final Detours detours;
    private final TrainTimer trainTimer;
    private final TrainSender trainSender;
    private final FloodProcessor floods;
    private final Forwarder forwarder;
    private final SharedRounds shared;
    private final Retransmitter retransmitter;
    private final RoundImporter importer;
    private final DatabaseSync sync;
    private final NameService names;
    private final Receiver receiver;

    public Engine(RouterConfig config, RandomGenerator random, Consumer<Event> listener, long nowMs) {
        self = new LocalNode(config);
        journal = new Journal(listener);
        mode = TopologyStrategy.of(self);
        topology = mode.newTopology(journal);
        neighborhood = new Neighborhood(self, topology.aliases()::mainAddressOf, journal, new LinkListener());
        loads = new LoadTable(config.limits(), journal, self::isEthernet, neighborhood::links);
        selector = new NextHopSelector(self, loads, neighborhood, random, journal);

        spf = new SpfScheduler(self);
        gateways = new GatewaySelector(self, neighborhood, mode, selector::bottleneckPermille);
        pathFinder = mode.newPathFinder(neighborhood, topology);
        RouteCalculator calculator = new RouteCalculator(self, neighborhood, topology, journal, pathFinder);
        routes = new RouteSelection(
                neighborhood, selector, journal, spf, calculator, new ViewClaims(self, topology, mode), gateways);

        BodyCodec codec = new BodyCodec(config.family(), config.dialect());
        transmitter = new Transmitter(self, mode, codec, random, journal, nowMs);
        shared = new SharedRounds(self, topology, mode, routes, this::advertisedLinks, routes::zone);
        retransmitter = new Retransmitter(self, neighborhood, loads, shared, transmitter, journal, random);
        views = new ViewOriginator(self, neighborhood, mode, transmitter, routes, random, nowMs);
        hellos = new HelloOriginator(self, neighborhood, loads, selector, transmitter, retransmitter, views, random);
        plainNodes = new PlainNodes(config.limits().nodes());
        rounds = new TcOriginator(
                self,
                neighborhood,
                topology,
                loads,
                mode,
                transmitter,
                random,
                routes::zone,
                routes,
                plainNodes,
                retransmitter,
                nowMs);
        originators = new Originators(hellos, rounds, views, spf);
        resync =
                new OlsrdSequenceResync(self, neighborhood, journal, mode, transmitter, rounds, this::depthHops, nowMs);

        keepalives = new Keepalives(self, neighborhood, loads, transmitter, random);
        liveness = new LivenessDetector(self, neighborhood, loads, journal, transmitter, keepalives, routes);
        movement = new Movement(self, neighborhood, journal);
        detours = new Detours(self, neighborhood, routes::reachableOver);
        trainTimer = new TrainTimer(neighborhood, transmitter);
        trainSender = new TrainSender(self, neighborhood, loads, journal, transmitter, routes, random);
        viewReceiver = new ViewReceiver(self, neighborhood, journal, mode, topology.views(), transmitter, routes, spf);
        floods = new FloodProcessor(self, topology, journal, codec, messages, spf, plainNodes, this::isRouted);
        forwarder = new Forwarder(self, journal, mode, floods, transmitter, retransmitter);
        importer = new RoundImporter(self, topology.archive(), journal, floods, retransmitter, rounds, hellos);
        sync = new DatabaseSync(neighborhood, journal, shared, importer, retransmitter, transmitter, this::isRouted);
        names = new NameService(self, neighborhood, transmitter, journal, random);
        receiver = new Receiver(
                self, neighborhood, loads, journal, codec, messages, forwarder, transmitter, this::helloArrived);

        registerMessages();
        registerTimers();
    }

    private void registerMessages() {
        messages.flooded(MessageType.of(Tc.class), topology::update);
        messages.flooded(MessageType.of(Mid.class), floods::midArrived);
        messages.flooded(MessageType.of(Hna.class), topology::update);
        messages.flooded(MessageType.of(NodeLoad.class), (message, load, nowMs) -> {
            loads.reported(message.originator(), load, expiryMs(message, nowMs));
            return Topology.Change.NOTHING;
        });
        // The marker needs no handler of its own: the Archive reads it, as it does every message of a round.
        messages.flooded(MessageType.of(Mobility.Round.class), (message, marker, nowMs) -> Topology.Change.NOTHING);
        messages.flooded(MessageType.of(NameMessage.TYPE, NameMessage::decode), names::namesArrived);

        messages.oneHop(
                MessageType.of(ChannelLoad.class),
                (link, message, load, nowMs) -> loads.reported(link.id(), load, expiryMs(message, nowMs)));
        messages.oneHop(MessageType.of(ViewPart.class), viewReceiver::partArrived);
        messages.oneHop(
                MessageType.of(Mobility.Beat.class),
                (link, message, beat, nowMs) -> liveness.beatArrived(link, beat, nowMs));
        messages.oneHop(MessageType.of(Mobility.Digest.class, Inventory::of), (link, message, inventory, nowMs) -> {
            link.liveness().speaksUntil(expiryMs(message, nowMs));
            liveness.digestArrived(link, nowMs);
            sync.digestArrived(link, inventory, nowMs);
            viewReceiver.digestArrived(link, inventory, nowMs);
        });
        messages.oneHop(
                MessageType.of(Enclosure.TYPE, Enclosure::decode),
                (link, message, enclosure, nowMs) ->
                        sync.retransmissionArrived(link, receiver.open(link, enclosure, nowMs), nowMs));
        messages.oneHop(
                MessageType.of(GatewayReport.TYPE, GatewayReport::decode),
                (link, message, report, nowMs) -> gateways.reports().reportArrived(link, report));
        messages.oneHop(
                MessageType.of(DeflectionNotice.TYPE, DeflectionNotice::decode),
                (link, message, notice, nowMs) -> routes.noticeArrived(link, notice, expiryMs(message, nowMs)));
        messages.oneHop(
                MessageType.of(NameExchange.TYPE, NameExchange::decode),
                (link, message, exchange, nowMs) -> names.exchangeArrived(link, exchange, nowMs));

        messages.unicast(
                MessageType.of(Mobility.Probe.class, Echo::of),
                (link, echo, parcel, nowMs) -> liveness.probeArrived(link, echo, nowMs));
        messages.unicast(MessageType.of(Train.TYPE, Train::decode), (link, train, parcel, nowMs) -> {
            if (train instanceof Train.Car car) {
                trainTimer.carArrived(link, car, parcel, nowMs);
            } else if (train instanceof Train.Report report) {
                trainSender.reportArrived(link, report, nowMs);
            }
        });
        messages.unicast(
                MessageType.of(Mobility.Summary.class),
                (link, summary, parcel, nowMs) -> sync.summaryArrived(link, summary, parcel.carriage(), nowMs));
        messages.unicast(
                MessageType.of(Mobility.ViewRequest.class),
                (link, request, parcel, nowMs) -> views.requestArrived(link, request, parcel.carriage(), nowMs));
        messages.unicast(
                MessageType.of(Mobility.Injection.class),
                (link, injection, parcel, nowMs) ->
                        sync.injectionArrived(link, injection, receiver.unpack(link, parcel.rest(), nowMs), nowMs));
    }

    /**
     * Timers run in the order in which a change takes effect: the tables are brought up to date, then the routes are
     * calculated, and last the neighbours are told.
     */
    private void registerTimers() {
        timers.add(hellos::loadCheckDueMs, hellos::checkLoad);
        timers.every(
                TICK_MS,
                neighborhood::expire,
                loads::expire,
                forwarder::expire,
                gateways::expire,
                plainNodes::expire,
                retransmitter::expire,
                importer::expire,
                sync::review,
                viewReceiver::expire,
                this::expireTopology,
                this::servePlainNodes,
                nowMs -> movement.review(transmitter.isRepeating(), nowMs),
                liveness::review,
                trainTimer::poll,
                trainSender::review);
        timers.add(trainSender::dueMs, trainSender::poll);
        timers.add(liveness::dueMs, nowMs -> {
            liveness.poll(nowMs);
            detours.review(nowMs);
        });

        timers.add(routes::dueMs, nowMs -> routes.poll(originators, nowMs));
        timers.add(routes::gatewaysDueMs, nowMs -> routes.reviseGateways(hellos, nowMs));
        timers.every(LoadSample.INTERVAL_MS, routes::reconsiderLoad);
        timers.add(() -> selector.hasNews() ? Long.MIN_VALUE : Long.MAX_VALUE, nowMs -> {
            selector.newsTaken();
            hellos.hasten(nowMs);
        });

        timers.add(originators::dueMs, originators::poll);
        timers.add(retransmitter::dueMs, retransmitter::poll);
        timers.add(sync::dueMs, sync::poll);
        timers.add(viewReceiver::dueMs, viewReceiver::poll);
        timers.every(TICK_MS, nowMs -> names.poll(table(), nowMs));
    }

    private static long expiryMs(Message message, long nowMs) {
        return nowMs + message.vtime().durationMs();
    }

    private void helloArrived(Link link, long nowMs) {
        viewReceiver.helloArrived(link, nowMs);
        gateways.reports().helloArrived(link, nowMs);
    }

    private void expireTopology(long nowMs) {
        mode.prune(topology, routes.zone(), nowMs);
        boolean zoneShrank = pathFinder.expire(nowMs);
        if (topology.expire(nowMs) || zoneShrank) {
            spf.note(Change.EXPIRY);
        }
    }

    private void servePlainNodes(long nowMs) {
        boolean present = mode.admitsPlainNodes() && plainNodes.areAbout(routes.zone(), nowMs);
        resync.poll(present, nowMs);
        rounds.review(present, nowMs);
    }

    private Map<Address, LinkQuality> advertisedLinks() {
        return rounds.advertised();
    }

    private boolean isRouted(Address node) {
        return table().candidates().containsKey(node);
    }

    /**
     * The distance in hops to the farthest known node, which is how far a flood must go. The TCs of plain OLSR nodes
     * count as well as the routes, since soon after a start TCs have come from nodes that no route leads to yet.
     */
    private int depthHops() {
        return table().candidates().values().stream()
                .mapToInt(candidates -> candidates.get(0).hops())
                .reduce(plainNodes.farthestHops(), Math::max);
    }

    private final class LinkListener implements Neighborhood.Listener {
        @Override
        public void linksChanged() {
            spf.note(Change.NEIGHBORHOOD);
        }

        @Override
        public void linkUpOrDown() {
            routes.ownLinkChanged();
        }

        @Override
        public void helloOutdated() {
            hellos.markOutdated();
        }
    }

    public Tables tables() {
        return new Tables(self, neighborhood, topology, loads, selector, journal);
    }

    public RoutingTable table() {
        return routes.table();
    }

    public Optional<GatewayStatus> gatewayOf(Prefix prefix, long nowMs) {
        return gateways.status(prefix, nowMs);
    }

    public NameService names() {
        return names;
    }

    public View view() {
        return views.whole();
    }

    public void interfaceUp(LocalInterface local, long nowMs) {
        LocalInterface before = self.find(local.name());
        if (local.equals(before)) {
            return;
        }
        if (before != null && !before.address().equals(local.address())) {
            neighborhood.removeLinksOn(local.name(), "our address changed");
        }
        self.put(local);
        transmitter.open(local);
        hellos.open(local.name(), nowMs);
        spf.note(Change.NEIGHBORHOOD);
    }

    public void interfaceDown(String name) {
        neighborhood.removeLinksOn(name, "the interface went down");
        self.remove(name);
        loads.forget(name);
        transmitter.close(name);
        hellos.close(name);
    }

    public void receive(String interfaceName, Address source, byte[] datagram, long arrivalNs, long nowMs) {
        LocalInterface local = self.find(interfaceName);
        // Linux hands a socket its own broadcasts too.
        if (local != null && self.isPeerAddress(source)) {
            receiver.receive(local, source, datagram, arrivalNs, nowMs);
        }
    }

    public void loadMeasured(String interfaceName, LoadSample sample, long nowMs) {
        if (self.find(interfaceName) != null) {
            loads.measured(interfaceName, sample, nowMs);
            hellos.markLoadMeasured();
            sample.flowsPermille()
                    .keySet()
                    .forEach(flow ->
                            noteTraffic(flow.destination(), prefix -> selector.taken(prefix, flow.traffic()), nowMs));
            sample.otherDestinations()
                    .forEach(destination -> noteTraffic(
                            destination, prefix -> table().candidatesFor(prefix).subList(0, 1), nowMs));
        }
    }

    private void noteTraffic(Address destination, Function<Prefix, List<Candidate>> taken, long nowMs) {
        table().routeOf(destination).ifPresent(prefix -> {
            for (Candidate next : taken.apply(prefix)) {
                Link link = neighborhood.find(next.link());
                if (link != null) {
                    link.rateEstimator().sendingUntil(nowMs + 3 * LoadSample.INTERVAL_MS / 2);
                    liveness.carriesTraffic(link, nowMs);
                }
            }
            gateways.carriesTraffic(prefix, nowMs);
        });
    }

    public void linkObserved(LinkId id, LinkEvidence evidence, long nowMs) {
        Link link = neighborhood.find(id);
        if (link != null) {
            link.observed(evidence);
            if (evidence instanceof LinkEvidence.Reception reception && reception.bitrateKbps() != null) {
                link.rateEstimator().bitrateRead(reception.bitrateKbps(), nowMs);
            }
            liveness.observed(link, evidence, nowMs);
        }
    }

    public void reconfigure(RouterConfig config, long nowMs) {
        List<Prefix> announced = self.config().announce();
        self.reconfigure(config);
        rounds.reconfigured(announced, nowMs);
        spf.note(Change.NEIGHBORHOOD);
    }

    /** Runs the timers that are due, and returns the packets that must leave now. */
    public List<ReadyPacket> poll(long nowMs) {
        timers.run(nowMs);
        return transmitter.drain(nowMs);
    }

    public long dueMs() {
        return Math.min(timers.dueMs(), transmitter.dueMs());
    }

    /**
     * Whether any next hop may have changed since this method last returned true. It returns false while the router is
     * resuming after a graceful restart.
     */
    public boolean takeRoutesChanged(long nowMs) {
        return !originators.isResuming(nowMs) && routes.takeChanged();
    }

    public List<ReadyPacket> farewell(long nowMs) {
        List<ReadyPacket> packets = new ArrayList<>();
        for (int copy = 0; copy < 2; copy++) {
            rounds.sendFarewell(nowMs);
            hellos.sendFarewell(nowMs);
            packets.addAll(transmitter.drain(nowMs));
        }
        return packets;
    }

    public List<ReadyPacket> pause(long graceMs, long nowMs) {
        hellos.sendNow(nowMs);
        List<ReadyPacket> packets = new ArrayList<>();
        for (int copy = 0; copy < 3; copy++) {
            keepalives.promise(graceMs, nowMs);
            packets.addAll(transmitter.drain(nowMs));
        }
        return packets;
    }

    public void resume(long nowMs) {
        originators.resumeAt(nowMs + 2 * self.config().olsr().helloIntervalMs());
    }
}
