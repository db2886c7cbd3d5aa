package org.pdolsr.core.internal.link;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.mode.TopologyStrategy;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.Timers;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.ChannelLoad;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Splitter;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.core.wire.internal.Echo;
import org.pdolsr.core.wire.internal.Enclosure;
import org.pdolsr.ip.Address;

/** Gives this node's messages their headers, and spreads them and relayed ones over the interfaces' outboxes. */
public final class Transmitter {
    /**
     * The size of olsrd's duplicate window: how many of an originator's latest message sequence numbers it tells apart.
     * It takes any older number for a duplicate.
     */
    public static final int OLSRD_WINDOW = 32;

    /** Where olsrd splits its own messages, so that any link that carries IPv6's minimum MTU can relay them. */
    private static final int MAX_MESSAGE_BYTES = 1228;

    /**
     * The body size of the injection message, which precedes our messages when a neighbour passes them on to a node
     * that missed them. Our messages leave room for it, and for an enclosure round both.
     */
    private static final int INJECTION_BYTES = 8;

    private static final long PROMPT_JITTER_MS = 20;

    /**
     * A message may wait for a packet for its validity divided by this, which is RFC 3626's ratio of TOP_HOLD_TIME to
     * MAXJITTER. Longer waits would add up along a path, and let links expire.
     */
    private static final int WAITS_PER_VALIDITY = 30;

    /** How long a message of ours can be on its way, and how many more we can have sent by then. */
    private static final long ECHO_MS = 30_000;

    private static final int ECHO_NUMBERS = 2048;

    private final Map<String, Outbox> outboxes = new TreeMap<>();
    private final Budget promptRelays = new Budget(20, () -> 100);
    private final LocalNode self;
    private final TopologyStrategy mode;
    private final BodyCodec codec;
    private final RandomGenerator random;
    private final Journal journal;
    private SequenceNumber messageSequence;
    private @Nullable SequenceNumber companionSequence;
    private long renumberedMs;
    private long promptDueMs = Long.MIN_VALUE;
    private int maxTtl = Message.MAX_TTL;
    private boolean repeating;

    public Transmitter(
            LocalNode self,
            TopologyStrategy mode,
            BodyCodec codec,
            RandomGenerator random,
            Journal journal,
            long nowMs) {
        renumberedMs = nowMs;
        this.self = self;
        this.mode = mode;
        this.codec = codec;
        this.random = random;
        this.journal = journal;
        // A fixed start would repeat the numbers of a short previous run, which olsrd then ignores for minutes.
        messageSequence = new SequenceNumber(random.nextInt());
    }

    public void open(LocalInterface local) {
        outboxes.put(local.name(), new Outbox(local, codec.dialect().hasLinkQuality()));
    }

    public void close(String interfaceName) {
        outboxes.remove(interfaceName);
    }

    /** When a broadcast last left on an interface. */
    public long broadcastMs(String interfaceName) {
        return requireNonNull(outboxes.get(interfaceName)).broadcastMs();
    }

    public void skipNumbers(int count, long nowMs) {
        messageSequence = new SequenceNumber(messageSequence.value() + count);
        renumberedMs = nowMs;
    }

    /** Holds the messages that we originate from now on to this TTL. */
    public void limitTtl(int ttl) {
        maxTtl = ttl;
    }

    public void setRepeating(boolean on) {
        repeating = on;
    }

    /**
     * Whether TCs are being repeated periodically for plain nodes, as in a mesh of olsrd. Messages that carry no change
     * are then sent as sparingly as olsrd sends them.
     */
    public boolean isRepeating() {
        return repeating;
    }

    /**
     * Whether a received message with our address as originator can be an echo of one that we sent, in this run or the
     * previous one. If not, another node is using our address.
     */
    public boolean mayHaveSent(Message message, long nowMs) {
        int behind = messageSequence.minus(message.sequence());
        return (behind >= 0 && behind < ECHO_NUMBERS) || nowMs - renumberedMs < ECHO_MS;
    }

    public Message originate(Body body, long validityMs, int ttl) {
        return originate(new Outgoing(body, validityMs), ttl);
    }

    private Message originate(Outgoing outgoing, int ttl) {
        Body body = outgoing.body();
        boolean sharesNumber =
                body instanceof ChannelLoad || body instanceof Mobility.Digest || body instanceof Mobility.Beat;
        return originate(outgoing.encoding().apply(codec), outgoing.validityMs(), ttl, sharesNumber);
    }

    /**
     * Originates a message of a type that has its own codec. With TTL 1 it counts as one of the extensions that
     * accompany a HELLO, and shares their sequence number.
     */
    public Message originate(BodyCodec.Encoded encoded, long validityMs, int ttl) {
        return originate(encoded, validityMs, ttl, ttl == 1);
    }

    private Message originate(BodyCodec.Encoded encoded, long validityMs, int ttl, boolean sharesNumber) {
        journal.count(Counter.MESSAGES_ORIGINATED);
        return new Message(
                encoded.type(),
                WireTime.atLeast(validityMs),
                self.mainAddress(),
                Math.min(ttl, maxTtl),
                0,
                nextNumber(sharesNumber),
                encoded.bytes());
    }

    /**
     * The next message sequence number. The frequent one-hop extensions reuse one number for as long as it stays in
     * olsrd's duplicate window. With a new number each, olsrd would pass them on over every Ethernet link of its mesh,
     * whatever their TTL. Beats would also push our flooded messages out of that window while those are still on their
     * way.
     */
    private SequenceNumber nextNumber(boolean shares) {
        if (shares && companionSequence != null && Math.abs(messageSequence.minus(companionSequence)) < OLSRD_WINDOW) {
            return companionSequence;
        }
        messageSequence = messageSequence.next();
        companionSequence = shares ? messageSequence : companionSequence;
        return messageSequence;
    }

    /**
     * Originates a message for each part of a split body. Returns one group of messages per part, each of which must
     * share a packet. The companions join the last group.
     */
    public List<List<Message>> originate(
            List<? extends Body> parts, long validityMs, List<Outgoing> companions, int ttl) {
        List<List<Message>> groups = new ArrayList<>();
        parts.forEach(part -> groups.add(new ArrayList<>(List.of(originate(part, validityMs, ttl)))));
        for (Outgoing companion : companions) {
            groups.get(groups.size() - 1).add(originate(companion, ttl));
        }
        return groups;
    }

    /** A splitter whose parts fit a packet on every interface, with room for {@code companions} beside them. */
    public Splitter splitter(List<Outgoing> companions) {
        int headerBytes = Message.headerBytes(codec.family());
        int roomBytes = Math.min(
                MAX_MESSAGE_BYTES,
                self.leastPacketBytes() - Packet.HEADER_BYTES - Enclosure.overheadBytes(codec.family()));
        roomBytes -= INJECTION_BYTES + headerBytes;
        for (Outgoing companion : companions) {
            roomBytes -= headerBytes + companion.encoding().apply(codec).bytes().remaining();
        }
        return new Splitter(codec, roomBytes - headerBytes);
    }

    public void send(String interfaceName, List<Message> together, long nowMs) {
        requireNonNull(outboxes.get(interfaceName)).add(together, nowMs);
    }

    /**
     * Queues a message to leave with the interface's next periodic packet: that of its next HELLO, or of its next TC if
     * TCs are the more frequent. In the latter case a TC is itself sent at once. Nothing is sent if the interface has
     * just gone.
     */
    public void sendWithNextPacket(String interfaceName, Message message, boolean isTc, long nowMs) {
        Outbox outbox = outboxes.get(interfaceName);
        if (outbox != null) {
            Timers timers = self.config().olsr().timers(interfaceName);
            boolean leads = isTc && timers.tc().intervalMs() < timers.hello().intervalMs();
            outbox.add(List.of(message), leads ? nowMs : nextPacketMs(outbox, message, nowMs));
        }
    }

    /**
     * The latest time at which the next periodic packet leaves, or an earlier one if the message's validity is too
     * short to wait that long.
     */
    private long nextPacketMs(Outbox outbox, Message message, long nowMs) {
        Timers timers = self.config().olsr().timers(outbox.local().name());
        long intervalMs = Math.min(timers.hello().intervalMs(), timers.tc().intervalMs());
        return nowMs + Math.min(intervalMs, message.vtime().durationMs() / WAITS_PER_VALIDITY);
    }

    /** Sends a request or its answer to one neighbour. */
    public void tell(LinkId to, Carriage carriage, Mobility.Unicast head, List<Message> rest, long nowMs) {
        if (carriage == Carriage.UNICAST) {
            unicast(to, codec.encode(head), rest);
        } else {
            enclose(to.interfaceName(), to.remote(), List.of(unnumbered(codec.encode(head))), rest, nowMs);
        }
    }

    /** Broadcasts the messages of stored rounds, for the neighbours that lack them. */
    public void retransmit(String interfaceName, List<Message> messages, long nowMs) {
        enclose(interfaceName, Address.any(codec.family()), List.of(), messages, nowMs);
    }

    private void enclose(String interfaceName, Address addressee, List<Message> head, List<Message> rest, long nowMs) {
        Outbox outbox = requireNonNull(outboxes.get(interfaceName));
        for (List<Message> group : outbox.pack(head, rest, Enclosure.overheadBytes(codec.family()))) {
            outbox.add(List.of(originate(new Enclosure(addressee, group).encode(), 0, 1)), nowMs);
        }
    }

    /** Sends a probe or its answer. */
    public void unicast(LinkId to, Echo echo) {
        unicast(to, echo.encode(codec), List.of());
    }

    /** Sends a packet that starts with a message of a type that has its own codec. */
    public void unicast(LinkId to, BodyCodec.Encoded encoded, List<Message> rest) {
        requireNonNull(outboxes.get(to.interfaceName())).addUnicast(to.remote(), unnumbered(encoded), rest);
    }

    /**
     * The head of a packet for one neighbour. It uses up no message sequence number, since probes would otherwise push
     * our flooded messages out of olsrd's duplicate window.
     */
    private Message unnumbered(BodyCodec.Encoded encoded) {
        return new Message(
                encoded.type(), WireTime.SHORTEST, self.mainAddress(), 1, 0, messageSequence, encoded.bytes());
    }

    public void sendEverywhere(List<Message> together, long latestMs) {
        outboxes.values().forEach(outbox -> outbox.add(together, latestMs));
    }

    /** Sends a TC, or what goes with it or in its place, on every interface. */
    public void advertise(List<Message> together, long nowMs) {
        sendEverywhere(together, mode.isFrugal() ? nextHelloMs(nowMs) : nowMs);
    }

    /** By then a HELLO has left on any interface with the node's own timers, and has taken along all that waited. */
    private long nextHelloMs(long nowMs) {
        return nowMs + self.config().olsr().helloIntervalMs();
    }

    /**
     * Relays a message after a jitter, since the sender's other MPRs got it at the same instant (RFC 3626 §3.5). A
     * message that is {@code news}, because it changed the topology, is relayed promptly. The others, which are nearly
     * all, wait long enough to share a packet: on a radio, airtime depends more on the number of frames than on their
     * bytes. While we repeat for plain nodes such as olsrd, they wait for our next periodic packet.
     */
    public void relay(Message message, boolean news, LocalInterface incoming, long nowMs) {
        long maxJitterMs = self.config().olsr().helloIntervalMs() / 4;
        long latestMs =
                mode.isFrugal() ? nextHelloMs(nowMs) : nowMs + maxJitterMs - random.nextLong(maxJitterMs / 2 + 1);
        boolean prompt = news && self.config().mobility().enabled();
        if (prompt) {
            long promptMs = Math.max(nowMs, promptRelays.availableMs()) + random.nextLong(PROMPT_JITTER_MS + 1);
            // News that joins a packet which is about to leave costs no further frame.
            if (nowMs <= promptDueMs) {
                promptMs = promptDueMs;
            } else {
                promptRelays.spend(promptMs);
            }
            promptDueMs = promptMs;
            latestMs = Math.min(latestMs, promptMs);
        }
        List<Message> relayed = List.of(message.relayed());
        for (Outbox outbox : outboxes.values()) {
            // On Ethernet, everyone has already heard what we heard.
            if (!(incoming.ethernet() && outbox.local().equals(incoming))
                    && !self.config().policy().silent().contains(outbox.local().name())) {
                if (mode.isZoned(message)) {
                    outbox.dropCopiesOf(message);
                }
                outbox.add(
                        relayed,
                        repeating && !prompt ? Math.max(latestMs, nextPacketMs(outbox, message, nowMs)) : latestMs);
            }
        }
        journal.count(Counter.MESSAGES_RELAYED);
    }

    public long dueMs() {
        long dueMs = Long.MAX_VALUE;
        for (Outbox outbox : outboxes.values()) {
            dueMs = Math.min(dueMs, outbox.dueMs());
        }
        return dueMs;
    }

    public List<ReadyPacket> drain(long nowMs) {
        List<ReadyPacket> packets = new ArrayList<>();
        for (Outbox outbox : outboxes.values()) {
            outbox.drainInto(packets, nowMs);
        }
        for (ReadyPacket packet : packets) {
            journal.count(Counter.PACKETS_SENT);
            journal.add(Counter.BYTES_SENT, packet.payload().remaining());
        }
        return packets;
    }
}
