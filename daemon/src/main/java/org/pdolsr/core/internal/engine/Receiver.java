package org.pdolsr.core.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.flooding.Forwarder;
import org.pdolsr.core.internal.link.Carriage;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.internal.message.Decoded;
import org.pdolsr.core.internal.message.MessageTable;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.core.wire.MalformedPacketException;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.internal.Enclosure;
import org.pdolsr.ip.Address;

/** Packet processing (RFC 3626 §3.4): checks each message, and hands it to whoever the {@link MessageTable} names. */
record Receiver(
        LocalNode self,
        Neighborhood neighborhood,
        LoadTable loads,
        Journal journal,
        BodyCodec codec,
        MessageTable types,
        Forwarder forwarder,
        Transmitter transmitter,
        ObjLongConsumer<Link> helloListener) {
    /** A message that is not to be flooded. */
    private record Companion(Decoded decoded, MessageTable.Delivery delivery) {}

    void receive(LocalInterface local, Address source, byte[] datagram, long arrivalNs, long nowMs) {
        LinkId link = new LinkId(local.name(), source);
        journal.count(Counter.PACKETS_RECEIVED);
        journal.add(Counter.BYTES_RECEIVED, datagram.length);
        Packet packet;
        List<Decoded> messages;
        try {
            // All is decoded before any is used, so a fault anywhere in the packet changes no state.
            packet = Packet.decode(codec.family(), datagram);
            messages = decode(packet.messages());
        } catch (MalformedPacketException e) {
            reportMalformed(link, e);
            return;
        }
        journal.add(Counter.MESSAGES_RECEIVED, messages.size());
        MessageTable.Parcel parcel = new MessageTable.Parcel(
                messages.subList(1, messages.size()), Carriage.UNICAST, datagram.length, arrivalNs);
        if (!processUnicast(messages.get(0), parcel, link, nowMs)) {
            processBroadcast(local, link, packet.sequence(), messages, nowMs);
        }
    }

    private List<Decoded> decode(List<Message> messages) throws MalformedPacketException {
        List<Decoded> decoded = new ArrayList<>(messages.size());
        for (Message message : messages) {
            decoded.add(new Decoded(message, codec.decode(message)));
        }
        return decoded;
    }

    /** Processes a packet if its first message says that it is for this node alone. Returns whether it does. */
    private boolean processUnicast(Decoded first, MessageTable.Parcel parcel, LinkId id, long nowMs) {
        Link link = linkOf(first, id);
        if (link != null && types.findForNeighbors(first) instanceof MessageTable.Unicast head) {
            link.heard(nowMs);
            head.action().run(link, parcel, nowMs);
            return true;
        }
        return false;
    }

    /**
     * Opens an enclosure. A request or an answer for this node is processed as a unicast would be, and the messages of
     * rounds for all are returned.
     */
    List<Decoded> open(Link link, Enclosure enclosure, long nowMs) {
        try {
            if (enclosure.isForAll()) {
                return unpack(link, decode(enclosure.messages()), nowMs);
            }
            if (self.owns(enclosure.addressee())) {
                List<Decoded> messages = decode(enclosure.messages());
                Decoded head = messages.remove(0);
                // Probes and trains test the unicast path itself, so they count for nothing here.
                if (head.body() instanceof Mobility.Unicast && !(head.body() instanceof Mobility.Probe)) {
                    processUnicast(head, new MessageTable.Parcel(messages, Carriage.ENCLOSED, 0, 0), link.id(), nowMs);
                }
            }
        } catch (MalformedPacketException e) {
            reportMalformed(link.id(), e);
        }
        return List.of();
    }

    private void reportMalformed(LinkId link, MalformedPacketException fault) {
        journal.report(Counter.MALFORMED_PACKETS, new Event.MalformedPacket(link, String.valueOf(fault.getMessage())));
    }

    /**
     * The link that a message arrived on, or null unless the neighbour on that link is also its originator. A TTL of 1
     * does not prove that, since olsrd passes such messages on to its other Ethernet interfaces.
     */
    private @Nullable Link linkOf(Decoded decoded, LinkId id) {
        Link link = neighborhood.find(id);
        return link != null && link.neighbor().equals(decoded.originator()) ? link : null;
    }

    /**
     * Unpacks an injection: the messages that a neighbour has sent again at our request. One-hop messages are processed
     * here, and those that were originally flooded are returned.
     */
    List<Decoded> unpack(Link link, List<Decoded> rest, long nowMs) {
        List<Decoded> flooded = new ArrayList<>();
        for (Decoded decoded : rest) {
            if (isAcceptable(decoded.message(), link.id())) {
                MessageTable.Delivery delivery = types.findForNeighbors(decoded);
                if (delivery != null) {
                    processOneHop(new Companion(decoded, delivery), link.id(), nowMs);
                } else {
                    flooded.add(decoded);
                }
            }
        }
        return flooded;
    }

    private void processBroadcast(
            LocalInterface local, LinkId link, SequenceNumber sequence, List<Decoded> messages, long nowMs) {
        messages.removeIf(decoded -> !isAcceptable(decoded.message(), link) || isInOurName(decoded, link, nowMs));

        // The sender counts as a symmetric neighbour if it is one either before or after its HELLO is processed. Its
        // first TC shares a packet with the HELLO that makes the link symmetric, and its farewell TC with the HELLO
        // that ends the link.
        boolean symmetric = neighborhood.isFromSymmetricNeighbor(link);
        boolean selector = neighborhood.isFromMprSelector(link);
        messages.removeIf(decoded -> processHello(decoded, local, link, nowMs));
        neighborhood.packetArrived(link, sequence, loads.collisionShare(local.name()), nowMs);
        symmetric |= neighborhood.isFromSymmetricNeighbor(link);
        selector |= neighborhood.isFromMprSelector(link);

        List<Companion> companions = new ArrayList<>();
        for (Decoded decoded : messages) {
            MessageTable.Delivery delivery = types.findForNeighbors(decoded);
            if (delivery != null) {
                companions.add(new Companion(decoded, delivery));
            } else if (symmetric) {
                forwarder.receive(decoded, local, link, selector, nowMs);
            } else {
                journal.count(Counter.MESSAGES_NOT_FROM_NEIGHBOR);
            }
        }
        // One-hop messages come last, since the sender's digest already counts the rounds in the same packet.
        for (Companion companion : companions) {
            processOneHop(companion, link, nowMs);
        }
    }

    private boolean isAcceptable(Message message, LinkId link) {
        if (message.ttl() == 0) {
            journal.count(Counter.MESSAGES_TTL_ZERO);
            return false;
        }
        if (!message.originator().isRoutable()) {
            journal.report(
                    Counter.BAD_ADDRESSES, new Event.BadAddress(link.remote(), "originator " + message.originator()));
            return false;
        }
        return true;
    }

    private boolean isInOurName(Decoded decoded, LinkId link, long nowMs) {
        Message message = decoded.message();
        boolean ours = self.owns(message.originator());
        if (ours && !transmitter.mayHaveSent(message, nowMs)) {
            journal.report(Counter.BAD_ADDRESSES, new Event.SharedAddress(message.originator()));
        } else if (ours) {
            forwarder.echoHeard(decoded, link, nowMs);
        }
        return ours;
    }

    /** Processes the message if it is a HELLO in our dialect. Returns whether it was a HELLO in any dialect. */
    private boolean processHello(Decoded decoded, LocalInterface local, LinkId link, long nowMs) {
        Optional<Dialect> foreign = codec.dialect().foreignDialect(decoded.message(), decoded.body());
        foreign.ifPresent(
                theirs -> journal.report(Counter.FOREIGN_DIALECT_HELLOS, new Event.ForeignDialect(link, theirs)));
        if (decoded.body() instanceof Hello hello) {
            neighborhood.helloArrived(link, local, decoded.message(), hello, nowMs);
            Link known = linkOf(decoded, link);
            if (known != null) {
                helloListener.accept(known, nowMs);
            }
            return true;
        }
        return foreign.isPresent();
    }

    private void processOneHop(Companion companion, LinkId id, long nowMs) {
        Link link = linkOf(companion.decoded(), id);
        if (link != null && companion.delivery() instanceof MessageTable.OneHop oneHop) {
            oneHop.action().accept(link, nowMs);
        }
    }
}
