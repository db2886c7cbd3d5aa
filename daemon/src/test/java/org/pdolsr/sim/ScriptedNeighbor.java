package org.pdolsr.sim;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.Hna;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.NeighborType;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Splitter;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;

/**
 * Plays a whole mesh to one real daemon, from a node of a lab that stands for the layout's first. It speaks as
 * olsrd does: a HELLO every 2 s, and every node's TC every 5 s.
 */
public final class ScriptedNeighbor implements Closeable {
    private static final long HELLO_INTERVAL_MS = 2000;
    private static final long TC_INTERVAL_MS = 5000;
    private static final BodyCodec CODEC = new BodyCodec(Family.IPV4, Dialect.ETX);

    /** How the TCs are spread over their interval. */
    public enum Feed {
        /** In full packets twice a second, as one olsrd relays them. */
        BURSTS(500),
        /** A few at a time in 50 packets a second, as they come from many neighbours. */
        EVEN(20);

        private final long tickMs;

        Feed(long tickMs) {
            this.tickMs = tickMs;
        }
    }

    private static final class Node {
        final Map<Address, LinkQuality> links = new TreeMap<>();
        int sequence;
        int ansn;
    }

    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final Map<String, Address> addresses = new HashMap<>();
    private final Map<Address, Node> nodes = new LinkedHashMap<>();
    private final List<Address> order = new ArrayList<>();
    private final DatagramSocket socket;
    private final Address self;
    private final Address daemon;
    private final Feed feed;
    private int packets;
    private long ticks;

    public ScriptedNeighbor(LabNode at, LabNode daemon, Layout layout) throws IOException {
        this(at, daemon, layout, Feed.BURSTS);
    }

    public ScriptedNeighbor(LabNode at, LabNode daemon, Layout layout, Feed feed) throws IOException {
        this.feed = feed;
        self = at.address();
        this.daemon = daemon.address();
        socket = at.namespace().call(() -> new DatagramSocket(Packet.UDP_PORT));
        layout.nodes().forEach(this::add);
        layout.deliveries()
                .forEach((link, delivery) -> nodes.get(addressOf(link.from()))
                        .links
                        .put(addressOf(link.to()), quality(layout.delivery(link.to(), link.from()), delivery)));
        nodes.get(self).links.put(this.daemon, LinkQuality.PERFECT);
        timer.scheduleAtFixedRate(this::tick, 0, feed.tickMs, TimeUnit.MILLISECONDS);
    }

    private static LinkQuality quality(double in, double out) {
        return new LinkQuality(
                (int) (LinkQuality.FULL * Math.max(0.2, in)), (int) (LinkQuality.FULL * Math.max(0.2, out)));
    }

    private Address add(String name) {
        Address address = order.isEmpty()
                ? self
                : Address.of(ByteBuffer.allocate(4)
                        .putInt(0x0A80_0000 + order.size())
                        .array());
        addresses.put(name, address);
        nodes.put(address, new Node());
        order.add(address);
        return address;
    }

    public synchronized Address addressOf(String name) {
        return addresses.get(name);
    }

    /** Changes one end's view of a random link. The daemon hears of it with that node's next TC. */
    public synchronized void changeQuality(Random random) {
        Node node = nodes.get(order.get(1 + random.nextInt(order.size() - 1)));
        List<Address> ends = List.copyOf(node.links.keySet());
        node.links.put(ends.get(random.nextInt(ends.size())), quality(0.5 + random.nextDouble() / 2, 1));
        node.ansn++;
    }

    /** Hangs a new node on another, sends both their TCs at once, and returns its address. */
    public synchronized Address join(String name, String beside) {
        Address address = add(name);
        nodes.get(address).links.put(addressOf(beside), LinkQuality.PERFECT);
        nodes.get(addressOf(beside)).links.put(address, LinkQuality.PERFECT);
        nodes.get(addressOf(beside)).ansn++;
        send(Stream.concat(tcs(addressOf(beside)).stream(), tcs(address).stream())
                .toList());
        return address;
    }

    /** Sends what no real mesh has: the TCs of 40 new originators, and 100 networks. */
    public synchronized void invent(int batch) {
        IntFunction<Address> invented = i -> Address.of(
                ByteBuffer.allocate(4).putInt(0x6400_0000 + 256 * batch + i).array());
        List<Message> messages = new ArrayList<>();
        Map<Address, LinkQuality> links = IntStream.range(0, 20)
                .mapToObj(invented)
                .collect(Collectors.toMap(address -> address, address -> LinkQuality.PERFECT));
        BodyCodec.Encoded tc = CODEC.encode(new Tc(new SequenceNumber(0), Tc.WHOLE_SET, entries(links)));
        for (int i = 0; i < 40; i++) {
            messages.add(new Message(
                    tc.type(), WireTime.LONGEST, invented.apply(i), 1, 0, new SequenceNumber(0), tc.bytes()));
        }
        messages.add(message(
                self,
                new Hna(IntStream.range(100, 200)
                        .mapToObj(i -> Hna.Network.of(Prefix.host(invented.apply(i))))
                        .toList()),
                3_000_000,
                1));
        send(messages);
    }

    private synchronized void tick() {
        List<Message> messages = new ArrayList<>();
        if (ticks * feed.tickMs % HELLO_INTERVAL_MS == 0) {
            int code = Hello.Block.linkCode(LinkType.SYM_LINK, NeighborType.SYM_NEIGH);
            Hello.Block block = new Hello.Block(code, entries(Map.of(daemon, LinkQuality.PERFECT)));
            messages.add(message(
                    self,
                    new Hello(WireTime.atLeast(HELLO_INTERVAL_MS), Hello.WILL_DEFAULT, List.of(block)),
                    20_000,
                    1));
        }
        int slots = (int) (TC_INTERVAL_MS / feed.tickMs);
        for (int i = (int) (ticks % slots); i < order.size(); i += slots) {
            messages.addAll(tcs(order.get(i)));
        }
        ticks++;
        send(messages);
    }

    private static List<LinkEntry> entries(Map<Address, LinkQuality> links) {
        return links.entrySet().stream()
                .map(link -> new LinkEntry(link.getKey(), Dialect.ETX.qualityBytes(link.getValue())))
                .toList();
    }

    private List<Message> tcs(Address originator) {
        Node node = nodes.get(originator);
        return new Splitter(CODEC, 1400)
                .tcs(new SequenceNumber(node.ansn), entries(node.links)).stream()
                        .map(part -> message(originator, part, 300_000, 64))
                        .toList();
    }

    private Message message(Address originator, Body body, long validityMs, int ttl) {
        BodyCodec.Encoded encoded = CODEC.encode(body);
        SequenceNumber sequence = new SequenceNumber(++nodes.get(originator).sequence);
        return new Message(encoded.type(), WireTime.atLeast(validityMs), originator, ttl, 0, sequence, encoded.bytes());
    }

    private void send(List<Message> messages) {
        for (int start = 0, end = 0; start < messages.size(); start = end) {
            for (int bytes = Packet.HEADER_BYTES;
                    end < messages.size() && bytes + messages.get(end).sizeBytes() <= 1472;
                    end++) {
                bytes += messages.get(end).sizeBytes();
            }
            byte[] packet = new Packet(new SequenceNumber(packets++), messages.subList(start, end)).encode();
            try {
                socket.send(new DatagramPacket(
                        packet, packet.length, Address.parse("10.77.255.255").toInetAddress(), Packet.UDP_PORT));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    @Override
    public void close() {
        timer.shutdownNow();
        socket.close();
    }
}
