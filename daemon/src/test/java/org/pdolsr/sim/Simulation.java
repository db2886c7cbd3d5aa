package org.pdolsr.sim;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.pdolsr.auth.Authenticator;
import org.pdolsr.auth.Envelope;
import org.pdolsr.auth.KeyRing;
import org.pdolsr.core.Datagram;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.Router;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.wire.MalformedPacketException;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.olsrd.OlsrdModel;

/**
 * Many routers on a broadcast medium, in seeded virtual time. The layout's names are interfaces: "a" is the first
 * of node a, and "a/1" another.
 */
public final class Simulation {
    private static final long NS_PER_MS = 1_000_000;
    private static final int ETHERNET_BYTES = 14;
    private static final int IP_AND_UDP_BYTES = 28;
    private static final String KEY = "c2ltdWxhdGVkIG1lc2gga2V5";

    /** What the medium does to a packet on its way. Null loses it. */
    public interface Channel {
        byte[] carry(String from, String to, byte[] packet);
    }

    /** A packet as it left an interface. */
    public record Sent(String from, byte[] bytes) {
        /** Its size as a whole Ethernet frame. */
        public int frameBytes() {
            return ETHERNET_BYTES + IP_AND_UDP_BYTES + bytes.length;
        }

        public List<Message> messages() {
            try {
                return Packet.decode(Family.IPV4, bytes).messages();
            } catch (MalformedPacketException e) {
                throw new AssertionError(e);
            }
        }
    }

    public final Layout layout;
    public final Random random;
    public Channel channel;
    public Consumer<Sent> tap = sent -> {};
    public int mtuBytes = 1500;
    public boolean ethernet;
    public LongSupplier delayMs = () -> 1;

    /** The bit rates of the directions that are slow enough to spread packets out. */
    public final Map<Layout.Direction, Double> ratesMbps = new HashMap<>();

    /** In a large mesh, events would fill the heap. */
    public boolean keepsEvents = true;

    /** Whether the routers that start from now on sign their packets, and require that of others. */
    public boolean keyed;

    /** Indexes and nonces have their own source, so that they draw nothing from {@link #random}. */
    private final Random nonces;

    private final Timeline time;
    private final Map<Layout.Direction, Long> busyUntilNs = new HashMap<>();
    private final Map<String, SimNode> nodes = new LinkedHashMap<>();
    private final Map<String, OlsrdModel> olsrds = new LinkedHashMap<>();
    private final Map<String, Address> addresses = new LinkedHashMap<>();
    private final Map<Address, String> interfaces = new HashMap<>();

    public Simulation(Layout layout, long seed) {
        this.layout = layout;
        random = new Random(seed);
        nonces = new Random(~seed);
        // A monotonic clock may start anywhere, below zero too.
        time = new Timeline(random.nextInt());
        channel = (from, to, packet) -> random.nextDouble() < layout.delivery(from, to) ? packet : null;
        for (String name : layout.nodes()) {
            Address address = Address.parse("10.77." + addresses.size() / 250 + "." + (addresses.size() % 250 + 1));
            addresses.put(name, address);
            interfaces.put(address, name);
        }
    }

    public long nowMs() {
        return time.nowMs();
    }

    public Collection<SimNode> nodes() {
        return nodes.values();
    }

    /** The running node that has this interface, or null. */
    public SimNode node(String name) {
        return nodes.get(hostOf(name));
    }

    /** The running olsrd that has this interface, or null. */
    public OlsrdModel olsrd(String name) {
        return olsrds.get(hostOf(name));
    }

    private static String hostOf(String name) {
        return name.contains("/") ? name.substring(0, name.indexOf('/')) : name;
    }

    /** The names of all nodes, running or not. */
    public List<String> hosts() {
        return layout.nodes().stream().filter(name -> !name.contains("/")).toList();
    }

    private List<LocalInterface> interfacesOf(String host, int overheadBytes) {
        return addresses.keySet().stream()
                .filter(name -> hostOf(name).equals(host))
                .map(name -> new LocalInterface(name, address(name), mtuBytes, ethernet, overheadBytes))
                .toList();
    }

    public Address address(String name) {
        return addresses.get(name);
    }

    public String nameOf(Address address) {
        return interfaces.get(address);
    }

    public Simulation startAll(String... settings) {
        RouterConfig config = Configs.router(settings);
        hosts().forEach(name -> start(name, config));
        return this;
    }

    /** Starts a node, or restarts it with no memory. */
    public SimNode start(String name, RouterConfig config) {
        return start(name, config, new Random(random.nextLong()));
    }

    public SimNode start(String name, RouterConfig config, Random its) {
        SimNode node = new SimNode(name);
        node.router = new Router(config, its, keepsEvents ? node.events::add : event -> {}, time.nowMs());
        olsrds.remove(name);
        nodes.put(name, node);
        if (keyed) {
            node.authenticator = new Authenticator(
                    new Authenticator.Config(KeyRing.parse("keys", KEY), true, false),
                    node.router.state().self(),
                    node.router.state().journal(),
                    nonces,
                    (from, signed) -> broadcast(new Datagram(from, null, ByteBuffer.wrap(signed))));
        }
        interfacesOf(name, keyed ? Authenticator.overheadBytes(Family.IPV4) : 0)
                .forEach(local -> node.router.interfaceUp(local, time.nowMs()));
        poll(node);
        return node;
    }

    /** Starts the model of olsrd in place of whatever runs there. */
    public void startOlsrd(String name, long tcIntervalMs) {
        OlsrdModel.Host host = new OlsrdModel.Host() {
            @Override
            public long nowMs() {
                return time.nowMs();
            }

            @Override
            public void after(long delayMs, Runnable action) {
                time.at(time.nowMs() + delayMs, () -> {
                    if (olsrds.containsKey(name) && olsrds.get(name).runsOn(this)) {
                        action.run();
                    }
                });
            }

            @Override
            public void send(Datagram datagram) {
                broadcast(datagram);
            }
        };
        nodes.remove(name);
        olsrds.put(name, new OlsrdModel(interfacesOf(name, 0), tcIntervalMs, new Random(random.nextLong()), host));
    }

    public void kill(String name) {
        nodes.remove(name);
        olsrds.remove(name);
    }

    public void stopGracefully(String name) {
        if (olsrds.containsKey(name)) {
            olsrds.remove(name).sayFarewell();
        } else {
            SimNode node = nodes.remove(name);
            send(node, node.router.farewell(time.nowMs()));
        }
    }

    /** Stops a node for a graceful restart. */
    public void pause(String name, long graceMs) {
        SimNode node = nodes.remove(name);
        send(node, node.router.pause(graceMs, time.nowMs()));
    }

    public void run(long durationMs) {
        time.run(durationMs);
    }

    /** Runs until a condition holds, or for five minutes, and returns how long that took. */
    public long msUntil(BooleanSupplier condition) {
        long startMs = nowMs();
        while (!condition.getAsBoolean() && nowMs() - startMs < 300_000) {
            run(20);
        }
        return nowMs() - startMs;
    }

    /** Runs for a time, and counts whole Ethernet frames. It replaces the tap. */
    public double bytesPerNodeS(int spanS) {
        return bytesPerNodeS(spanS, sent -> {});
    }

    /** As {@link #bytesPerNodeS(int)}, with a further tap. */
    public double bytesPerNodeS(int spanS, Consumer<Sent> further) {
        AtomicLong bytes = new AtomicLong();
        tap = further.andThen(sent -> bytes.addAndGet(sent.frameBytes()));
        run(1000L * spanS);
        return (double) bytes.get() / spanS / (nodes.size() + olsrds.size());
    }

    /** Runs an action now and at this interval. */
    public void every(long intervalMs, Runnable action) {
        action.run();
        time.at(time.nowMs() + intervalMs, () -> every(intervalMs, action));
    }

    /** Gives a node an event, and acts on what follows. */
    public void tell(SimNode node, Consumer<Router> event) {
        event.accept(node.router);
        poll(node);
    }

    private void poll(SimNode node) {
        Router.Output output = node.router.poll(time.nowMs());
        send(node, output.datagrams());
        output.routes().ifPresent(routes -> node.routes = routes);
        long deadlineMs = Math.max(time.nowMs(), output.nextDeadlineMs());
        if (deadlineMs < node.deadlineMs) {
            node.deadlineMs = deadlineMs;
            time.at(deadlineMs, () -> {
                if (node.deadlineMs == deadlineMs && nodes.get(node.name) == node) {
                    node.deadlineMs = Long.MAX_VALUE;
                    poll(node);
                }
            });
        }
    }

    private void send(SimNode node, List<Datagram> datagrams) {
        for (Datagram plain : datagrams) {
            String from = plain.interfaceName();
            if (node.authenticator == null) {
                broadcast(plain);
            } else if (node.router.state().self().find(from) != null) {
                byte[] signed = node.authenticator.seal(envelope(from, from, plain.neighbor()), plain.payload());
                broadcast(new Datagram(from, plain.neighbor(), ByteBuffer.wrap(signed)));
            }
        }
    }

    private void receive(String at, String from, Address destination, byte[] bytes, long arrivalNs) {
        SimNode node = node(at);
        byte[] payload = node.authenticator == null
                ? bytes
                : node.authenticator.open(envelope(at, from, destination), bytes, time.nowMs());
        if (payload != null) {
            tell(node, router -> router.receive(at, address(from), payload, arrivalNs, time.nowMs()));
        }
    }

    private Envelope envelope(String at, String from, Address destination) {
        return new Envelope(at, address(from), destination, Packet.UDP_PORT);
    }

    private void broadcast(Datagram datagram) {
        String from = datagram.interfaceName();
        byte[] bytes = datagram.payload().array();
        tap.accept(new Sent(from, bytes));
        for (String to : layout.hearersOf(from)) {
            boolean addressed =
                    datagram.neighbor() == null || datagram.neighbor().equals(address(to));
            byte[] carried = addressed ? channel.carry(from, to, bytes) : null;
            if (carried != null) {
                long arrivalNs = sentNs(from, to, bytes) + delayMs.getAsLong() * NS_PER_MS;
                time.at(Math.floorDiv(arrivalNs, NS_PER_MS), () -> {
                    if (node(to) != null) {
                        receive(to, from, datagram.neighbor(), carried, arrivalNs);
                    } else if (olsrd(to) != null) {
                        olsrd(to).receive(to, address(from), carried);
                    }
                });
            }
        }
    }

    /** When a packet's last bit leaves, after those that are queued for the same direction. */
    private long sentNs(String from, String to, byte[] payload) {
        long nowNs = time.nowMs() * NS_PER_MS;
        Layout.Direction direction = new Layout.Direction(from, to);
        Double mbps = ratesMbps.get(direction);
        if (mbps == null) {
            return nowNs;
        }
        long durationNs = Math.round((payload.length + IP_AND_UDP_BYTES) * Byte.SIZE * 1000 / mbps);
        return busyUntilNs.merge(
                direction, nowNs + durationNs, (untilNs, unused) -> Math.max(untilNs, nowNs) + durationNs);
    }

    /** Gives both directions of a link a bit rate. */
    public Simulation rate(String one, String other, double mbps) {
        ratesMbps.put(new Layout.Direction(one, other), mbps);
        ratesMbps.put(new Layout.Direction(other, one), mbps);
        return this;
    }

    /** The nodes that a packet passes, as "a-b-c". It ends early at a node without a route, or after a repeat. */
    public String path(String from, String to, Function<NextHops, LinkId> table) {
        return String.join("-", hops(from, Prefix.host(address(to)), table));
    }

    public List<String> hops(String from, Prefix destination, Function<NextHops, LinkId> table) {
        List<String> hops = new ArrayList<>(List.of(from));
        String at = from;
        while (hops.indexOf(at) == hops.size() - 1) {
            Address next = nextHop(at, destination, table);
            if (next == null) {
                break;
            }
            at = hostOf(nameOf(next));
            hops.add(at);
        }
        return hops;
    }

    private Address nextHop(String host, Prefix destination, Function<NextHops, LinkId> table) {
        if (olsrd(host) != null) {
            return olsrd(host).nextHopTo(destination);
        }
        NextHops route = node(host) == null ? null : node(host).routes.get(destination);
        return route == null ? null : table.apply(route).remote();
    }
}
