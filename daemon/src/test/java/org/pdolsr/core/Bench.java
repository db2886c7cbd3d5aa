package org.pdolsr.core;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.Hna;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.core.wire.MalformedPacketException;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.NeighborType;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;
import org.pdolsr.sim.Configs;

/** One router, with the test playing its neighbours packet by packet. */
final class Bench {
    static final String INTERFACE = "mesh0";
    static final String US = "10.0.0.1";

    /** A message that the router sent. */
    record Sent(String interfaceName, Message message, Body body) {}

    final List<Event> events = new ArrayList<>();
    final List<Sent> sent = new ArrayList<>();
    final BodyCodec codec;
    final Router router;
    Map<Prefix, NextHops> routes = Map.of();
    long nowMs;
    private final Map<String, Integer> packetSequences = new HashMap<>();
    private int messageSequence;

    Bench(String... settings) {
        this(Configs.router(settings), US);
    }

    Bench(RouterConfig config, String address) {
        codec = new BodyCodec(config.family(), config.dialect());
        router = new Router(config, new Random(1), events::add, 0);
        router.interfaceUp(new LocalInterface(INTERFACE, Address.parse(address), 1500, false), 0);
    }

    void run(long durationMs) {
        long endMs = nowMs + durationMs;
        for (long nextMs = nowMs; nextMs <= endMs; ) {
            nowMs = Math.max(nowMs, nextMs);
            Router.Output output = router.poll(nowMs);
            output.routes().ifPresent(wanted -> routes = wanted);
            output.datagrams().forEach(this::record);
            nextMs = output.nextDeadlineMs();
        }
        nowMs = endMs;
    }

    void record(Datagram datagram) {
        try {
            for (Message message :
                    Packet.decode(codec.family(), datagram.payload().array()).messages()) {
                sent.add(new Sent(datagram.interfaceName(), message, codec.decode(message)));
            }
        } catch (MalformedPacketException e) {
            throw new AssertionError(e);
        }
    }

    byte[] packet(String source, Message... messages) {
        return new Packet(new SequenceNumber(packetSequences.merge(source, 1, Integer::sum)), List.of(messages))
                .encode();
    }

    /** Delivers a packet. No time passes. */
    void deliver(String source, Message... messages) {
        router.receive(INTERFACE, Address.parse(source), packet(source, messages), nowMs);
    }

    /** Delivers a packet, and gives the router time to act on it. */
    void hear(String source, Message... messages) {
        deliver(source, messages);
        run(600);
    }

    Message message(String originator, int ttl, long validityMs, Body body) {
        BodyCodec.Encoded encoded = codec.encode(body);
        return new Message(
                encoded.type(),
                WireTime.atLeast(validityMs),
                Address.parse(originator),
                ttl,
                0,
                new SequenceNumber(++messageSequence),
                encoded.bytes());
    }

    Message flooded(String originator, Body body) {
        return message(originator, 255, 300_000, body);
    }

    Message hello(String originator, int willingness, Hello.Block... blocks) {
        return message(originator, 1, 20_000, new Hello(WireTime.atLeast(2000), willingness, List.of(blocks)));
    }

    Hello.Block block(LinkType link, NeighborType neighbor, String... addresses) {
        return new Hello.Block(Hello.Block.linkCode(link, neighbor), entries(addresses));
    }

    Message tc(String originator, int ansn, String... neighbors) {
        int borders = codec.dialect().hasLinkQuality() ? Tc.WHOLE_SET : Tc.NO_RANGE;
        return flooded(originator, new Tc(new SequenceNumber(ansn), borders, entries(neighbors)));
    }

    Message hna(String originator, String... prefixes) {
        return flooded(
                originator,
                new Hna(Stream.of(prefixes)
                        .map(Prefix::parse)
                        .map(Hna.Network::of)
                        .toList()));
    }

    List<LinkEntry> entries(String... addresses) {
        return Stream.of(addresses)
                .map(address ->
                        new LinkEntry(Address.parse(address), codec.dialect().qualityBytes(LinkQuality.PERFECT)))
                .toList();
    }

    /** Makes a symmetric neighbour, which has chosen the router as MPR or not. */
    void befriend(String neighbor, NeighborType weAre) {
        hear(neighbor, hello(neighbor, Hello.WILL_DEFAULT, block(LinkType.SYM_LINK, weAre, US)));
    }

    List<Sent> sentFrom(String originator) {
        return sent.stream()
                .filter(each -> each.message().originator().toString().equals(originator))
                .toList();
    }

    <B extends Body> List<B> own(Class<B> type) {
        return sentFrom(US).stream()
                .map(Sent::body)
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    /** The destinations that are routed, with hosts as bare addresses. */
    List<String> routed() {
        return routes.keySet().stream()
                .sorted()
                .map(prefix -> prefix.toString().replace("/32", ""))
                .toList();
    }

    long count(Counter counter) {
        return router.state().journal().counts().get(counter);
    }
}
