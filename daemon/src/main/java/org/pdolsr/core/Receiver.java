package org.pdolsr.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.DuplicateSet;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.ChannelLoad;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.MalformedPacketException;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mid;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** Packet processing and the default forwarding algorithm (RFC 3626 §3.4). */
final class Receiver {
    /** Thirty seconds of TC, MID, HNA and load at the default interval, with some to spare. */
    private static final int MESSAGES_PER_NODE = 32;

    private record Decoded(Message message, Body body) {}

    private final RouterState state;
    private final BodyCodec codec;
    private final Transmitter transmitter;
    private final Outdated outdated;
    private final Journal journal;
    private final DuplicateSet duplicates;

    Receiver(RouterState state, BodyCodec codec, Transmitter transmitter, Outdated outdated) {
        this.state = state;
        this.codec = codec;
        this.transmitter = transmitter;
        this.outdated = outdated;
        journal = state.journal();
        duplicates = new DuplicateSet(state.self().config().limits().nodes() * MESSAGES_PER_NODE);
    }

    void expire(long nowMs) {
        duplicates.expire(nowMs);
    }

    void receive(LocalInterface local, Address source, byte[] datagram, long nowMs) {
        LinkId link = new LinkId(local.name(), source);
        journal.count(Counter.PACKETS_RECEIVED);
        journal.add(Counter.BYTES_RECEIVED, datagram.length);
        Packet packet;
        List<Decoded> messages = new ArrayList<>();
        try {
            // All is decoded before any is used, so a fault anywhere in the packet changes no state.
            packet = Packet.decode(codec.family(), datagram);
            for (Message message : packet.messages()) {
                messages.add(new Decoded(message, codec.decode(message)));
            }
        } catch (MalformedPacketException e) {
            journal.report(Counter.MALFORMED_PACKETS, new Event.MalformedPacket(link, String.valueOf(e.getMessage())));
            return;
        }
        journal.add(Counter.MESSAGES_RECEIVED, messages.size());
        messages.removeIf(decoded -> !isAcceptable(decoded.message(), link));

        // A packet counts as a neighbour's if it was one before its HELLO or is one after: the first TC shares a
        // packet with the HELLO that completes the link, and a farewell with the one that ends it.
        Neighborhood neighborhood = state.neighborhood();
        boolean symmetric = neighborhood.isFromSymmetricNeighbor(link);
        boolean selector = neighborhood.isFromMprSelector(link);
        messages.removeIf(decoded -> processOneHop(decoded, local, link, nowMs));
        neighborhood.packetArrived(link, packet.sequence(), nowMs);
        if (!symmetric && !neighborhood.isFromSymmetricNeighbor(link)) {
            journal.add(Counter.MESSAGES_NOT_FROM_NEIGHBOR, messages.size());
            return;
        }
        selector |= neighborhood.isFromMprSelector(link);
        for (Decoded decoded : messages) {
            processFlooded(decoded, local, selector, nowMs);
        }
    }

    private boolean isAcceptable(Message message, LinkId link) {
        if (message.ttl() == 0) {
            journal.count(Counter.MESSAGES_TTL_ZERO);
            return false;
        }
        if (!Prefix.host(message.originator()).isRoutable()) {
            journal.report(
                    Counter.BAD_ADDRESSES, new Event.BadAddress(link.remote(), "originator " + message.originator()));
            return false;
        }
        return !state.self().owns(message.originator());
    }

    /** Handles the messages that are never relayed, and says whether this was one. */
    private boolean processOneHop(Decoded decoded, LocalInterface local, LinkId link, long nowMs) {
        Message message = decoded.message();
        Optional<Dialect> foreign = codec.dialect().foreignDialect(message, decoded.body());
        foreign.ifPresent(
                theirs -> journal.report(Counter.FOREIGN_DIALECT_HELLOS, new Event.ForeignDialect(link, theirs)));
        if (decoded.body() instanceof Hello hello) {
            state.neighborhood().helloArrived(link, local, message, hello, nowMs);
            return true;
        }
        if (decoded.body() instanceof ChannelLoad load) {
            // olsrd passes messages with TTL 1 on to its other Ethernet interfaces, so check who sent this one.
            Link known = state.neighborhood().find(link);
            if (known != null && known.neighbor().equals(message.originator())) {
                state.loads().reported(link, load, nowMs + message.vtime().durationMs());
            }
            return true;
        }
        return foreign.isPresent();
    }

    private void processFlooded(Decoded decoded, LocalInterface local, boolean fromSelector, long nowMs) {
        Message message = decoded.message();
        DuplicateSet.Tuple tuple = duplicates.tupleFor(message, nowMs);
        if (!tuple.isNew()) {
            journal.count(Counter.MESSAGES_DUPLICATE);
        } else if (learn(message, decoded.body(), nowMs)) {
            tuple.markAsNews();
        }
        // The RFC weighs only the first copy on each interface (§3.4.1), trusting that copy's sender to have reached
        // everyone. The link-quality dialects expect loss, and like olsrd relay a selector's copy whenever it comes.
        boolean considered = tuple.receivedOn(local.name()) || codec.dialect().hasLinkQuality();
        boolean alive = message.ttl() > 1 && message.ttl() + message.hopCount() <= Message.MAX_TTL;
        if (considered && fromSelector && alive && tuple.claimRetransmission()) {
            transmitter.relay(message, tuple.isNews(), local, nowMs);
        }
    }

    /** Returns whether the topology changed. */
    private boolean learn(Message message, Body body, long nowMs) {
        if (body instanceof Body.Opaque) {
            journal.count(Counter.MESSAGES_UNKNOWN_TYPE);
        } else if (body instanceof NodeLoad load) {
            state.loads()
                    .reported(
                            message.originator(), load, nowMs + message.vtime().durationMs());
        } else if (state.topology().update(message, body, nowMs)) {
            if (body instanceof Mid) {
                // Two addresses that seemed to be two nodes to cover may now be one.
                outdated.linksChanged();
            }
            outdated.routesChanged();
            return true;
        }
        return false;
    }
}
