package org.pdolsr.auth;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** Signs the datagrams of one address family, and lets through only those that are signed and fresh. */
public final class Authenticator {
    private static final long FIRST_RETRY_MS = 300;
    private static final long MAX_RETRY_MS = 30_000;

    /**
     * A sender that has not been heard for this long is challenged again. That bounds how late an attacker can deliver
     * a packet that it has withheld.
     */
    private static final long FORGET_MS = 120_000;

    /** The longest round trip over which two nodes can meet. */
    private static final long CHALLENGE_LIFETIME_MS = 10_000;

    /**
     * Only a packet from the sender prompts a retry, and on a faint link those are rare. So a retry is made of one
     * challenge for each such period since the last, up to {@link #MAX_CHALLENGES_AT_ONCE}. For a sender that has
     * lately challenged us, and so is known to hear us, the period is {@link #FIRST_RETRY_MS}.
     */
    private static final long CHALLENGE_PERIOD_MS = 1500;

    private static final int MAX_CHALLENGES_AT_ONCE = 4;

    /** Challenges that go unanswered before the link is taken to be one-way. */
    private static final int DIRECT_TRIES = 2;

    private static final int FAR_HOPS = 64;
    private static final int REMEMBERED_CHALLENGES = 1024;

    /**
     * The {@code auth} settings.
     *
     * @param required false to let everything through, while a mesh takes up keys node by node
     * @param oneWayLinks whether challenges may go round by other nodes, as on-demand routing needs
     */
    public record Config(KeyRing keys, boolean required, boolean oneWayLinks) {}

    /** Sends a signed datagram to all neighbours on the OLSR port. */
    public interface Air {
        void broadcast(String interfaceName, byte[] datagram);
    }

    private static final class Sender {
        /**
         * When each open challenge was sent, by its nonce. A retry needs a nonce of its own, since each is answered
         * only once, and leaves the earlier ones open, since their answers may be on the way.
         */
        final Map<Long, Long> open = new HashMap<>();

        long index;
        long heardMs = Long.MIN_VALUE / 2;
        long heardUsMs = Long.MIN_VALUE / 2;
        long challengedMs = Long.MIN_VALUE / 2;
        long floodedMs = Long.MIN_VALUE / 2;
        int floods;
        int tries;

        /** Null until a challenge has been answered. */
        @Nullable
        ReplayWindow window;

        boolean isKnownBy(long claimedIndex, long nowMs) {
            return window != null && index == claimedIndex && nowMs - heardMs <= FORGET_MS;
        }

        /**
         * Takes an answer. It closes all open challenges, so no answer that was made before it can count after it. The
         * window of a known index stays as it is, since it may have moved past the answer's counter.
         */
        void answered(long nonce, Trailer trailer, long nowMs) {
            Long askedMs = open.get(nonce);
            if (askedMs == null || nowMs - askedMs >= CHALLENGE_LIFETIME_MS) {
                return;
            }
            open.clear();
            tries = 0;
            floods = 0;
            if (!isKnownBy(trailer.index(), nowMs)) {
                index = trailer.index();
                window = new ReplayWindow(trailer.counter());
                heardMs = askedMs;
            }
        }
    }

    /**
     * The counters of one interface. The last OLSR packet sequence number is kept for challenges and answers to repeat,
     * since neighbours would count a gap in those numbers as loss.
     */
    private static final class Stream {
        long counter;
        short packetSequence;
    }

    private final Map<LinkId, Sender> senders = new HashMap<>();
    private final Map<String, Stream> streams = new HashMap<>();

    /** Oldest first. */
    private final Set<Long> seenChallenges = new LinkedHashSet<>();

    private final Budget challenges = new Budget(200, () -> 20);
    private final Budget answers = new Budget(400, () -> 10);
    private final LocalNode self;
    private final Journal journal;
    private final RandomGenerator random;
    private final Air air;
    private final long index;
    private Config config;

    /** {@code random} must be one that cannot be foretold. */
    public Authenticator(Config config, LocalNode self, Journal journal, RandomGenerator random, Air air) {
        this.config = config;
        this.self = self;
        this.journal = journal;
        this.random = random;
        this.air = air;
        index = random.nextLong();
    }

    /** What it adds to each datagram. */
    public static int overheadBytes(Family family) {
        return Trailer.bytes(family);
    }

    /** Changes the keys and options. Neighbours stay authenticated, and need no new challenge. */
    public void reconfigure(Config next) {
        config = next;
    }

    public byte[] seal(Envelope envelope, ByteBuffer payload) {
        if (envelope.isOlsr() && envelope.destination() == null) {
            streamOn(envelope.interfaceName()).packetSequence = payload.getShort(Short.BYTES);
        }
        return seal(envelope, payload, Trailer.Purpose.PAYLOAD, 0);
    }

    private Stream streamOn(String interfaceName) {
        return streams.computeIfAbsent(interfaceName, unused -> new Stream());
    }

    private byte[] seal(Envelope envelope, ByteBuffer payload, Trailer.Purpose purpose, int hopsLeft) {
        long counter = ++streamOn(envelope.interfaceName()).counter;
        byte[] datagram = new Trailer(purpose, hopsLeft, index, counter).appendTo(payload, envelope);
        config.keys().sign(envelope.context(), datagram);
        return datagram;
    }

    /** Verifies a datagram and returns its payload. Null if it is refused, or is a challenge or an answer. */
    public byte @Nullable [] open(Envelope envelope, byte[] datagram, long nowMs) {
        LinkId link = new LinkId(envelope.interfaceName(), envelope.source());
        if (datagram.length
                        <= Packet.HEADER_BYTES + Trailer.bytes(envelope.source().family())
                || !config.keys().verify(envelope.context(), datagram)) {
            journal.report(Counter.AUTH_FAILURES, new Event.Unauthenticated(link, config.required()));
            return config.required() ? null : datagram;
        }
        Trailer trailer = Trailer.of(datagram);
        if (trailer == null) {
            return null;
        }
        byte[] payload = Trailer.strip(datagram, envelope);
        if (trailer.purpose() != Trailer.Purpose.PAYLOAD) {
            handshake(link, trailer, ByteBuffer.wrap(payload), nowMs);
            return null;
        }
        return isFresh(link, trailer, nowMs) || !config.required() ? payload : null;
    }

    private boolean isFresh(LinkId link, Trailer trailer, long nowMs) {
        Sender sender = senderOn(link, nowMs);
        if (sender == null) {
            return false;
        }
        if (!sender.isKnownBy(trailer.index(), nowMs)) {
            challenge(link, sender, nowMs);
        } else if (sender.window != null && sender.window.admit(trailer.counter())) {
            sender.heardMs = nowMs;
            return true;
        }
        journal.count(Counter.AUTH_NOT_FRESH);
        return false;
    }

    /** Null for a new one, if there is no room for it. */
    private @Nullable Sender senderOn(LinkId link, long nowMs) {
        int limit = self.config().limits().neighbors();
        if (!senders.containsKey(link) && senders.size() >= limit) {
            senders.values().removeIf(each -> nowMs - Math.max(each.heardMs, each.challengedMs) > FORGET_MS);
            if (senders.size() >= limit) {
                journal.count(Counter.REFUSED_AT_LIMIT);
                return null;
            }
        }
        return senders.computeIfAbsent(link, unused -> new Sender());
    }

    /** A node that challenges us hears us, so this is the best moment to challenge it in turn. */
    private void challengeBack(LinkId link, Trailer trailer, long nowMs) {
        Sender sender = senderOn(link, nowMs);
        if (sender != null && !sender.isKnownBy(trailer.index(), nowMs)) {
            sender.heardUsMs = nowMs;
            challenge(link, sender, nowMs);
        }
    }

    private void challenge(LinkId link, Sender sender, long nowMs) {
        long sinceMs = nowMs - sender.challengedMs;
        if (sinceMs < FIRST_RETRY_MS || !challenges.trySpend(nowMs)) {
            return;
        }
        sender.open.values().removeIf(askedMs -> nowMs - askedMs >= CHALLENGE_LIFETIME_MS);
        long floodGapMs = Math.min(MAX_RETRY_MS, FIRST_RETRY_MS << Math.min(sender.floods, 16));
        if (config.oneWayLinks() && sender.tries >= DIRECT_TRIES && nowMs - sender.floodedMs >= floodGapMs) {
            sender.floodedMs = nowMs;
            sender.floods++;
            tell(null, Trailer.Purpose.CHALLENGE, FAR_HOPS, openChallenge(sender, nowMs), link.remote());
        } else {
            long periodMs = nowMs - sender.heardUsMs <= FORGET_MS ? FIRST_RETRY_MS : CHALLENGE_PERIOD_MS;
            long count = sender.tries == 0 ? 1 : Math.min(MAX_CHALLENGES_AT_ONCE, sinceMs / periodMs);
            do {
                tell(link.interfaceName(), Trailer.Purpose.CHALLENGE, 0, openChallenge(sender, nowMs), link.remote());
            } while (--count > 0 && challenges.trySpend(nowMs));
        }
        sender.challengedMs = nowMs;
        sender.tries++;
    }

    private long openChallenge(Sender sender, long nowMs) {
        long nonce = random.nextLong();
        sender.open.put(nonce, nowMs);
        isNew(nonce);
        return nonce;
    }

    /**
     * Handles a challenge or an answer. A challenge needs only a valid MAC and is not checked for freshness, because
     * replaying one yields an answer that is of no use to an attacker.
     */
    private void handshake(LinkId link, Trailer trailer, ByteBuffer payload, long nowMs) {
        Family family = link.remote().family();
        int start = Packet.HEADER_BYTES + Message.headerBytes(family);
        if (payload.limit() < start + Long.BYTES + family.addressBytes()) {
            return;
        }
        long nonce = payload.position(start).getLong();
        Address challenged = Address.read(family, payload);
        if (trailer.purpose() == Trailer.Purpose.ANSWER) {
            Sender sender = senders.get(link);
            if (sender != null) {
                sender.answered(nonce, trailer, nowMs);
            }
        } else if (self.owns(challenged)) {
            if (isNew(nonce) && answers.trySpend(nowMs)) {
                self.interfaces().stream()
                        .filter(local -> local.address().equals(challenged))
                        .forEach(local -> tell(local.name(), Trailer.Purpose.ANSWER, 0, nonce, challenged));
                challengeBack(link, trailer, nowMs);
            }
        } else if (trailer.hopsLeft() > 0 && config.oneWayLinks() && isNew(nonce) && challenges.trySpend(nowMs)) {
            tell(null, Trailer.Purpose.CHALLENGE, trailer.hopsLeft() - 1, nonce, challenged);
        }
    }

    private boolean isNew(long nonce) {
        if (seenChallenges.size() >= REMEMBERED_CHALLENGES) {
            seenChallenges.remove(seenChallenges.iterator().next());
        }
        return seenChallenges.add(nonce);
    }

    /**
     * Broadcasts a challenge or an answer on one interface, or on all if the name is null. The packet repeats the last
     * OLSR packet sequence number, so it does not affect the neighbours' link quality.
     */
    private void tell(
            @Nullable String interfaceName, Trailer.Purpose purpose, int hopsLeft, long nonce, Address challenged) {
        Family family = challenged.family();
        ByteBuffer body = ByteBuffer.allocate(Long.BYTES + family.addressBytes())
                .putLong(nonce)
                .put(challenged.bytes());
        Message message = new Message(
                Trailer.TYPE + 1, WireTime.SHORTEST, Address.any(family), 0, 0, new SequenceNumber(0), body.flip());
        for (LocalInterface local : self.interfaces()) {
            if (interfaceName == null || interfaceName.equals(local.name())) {
                Packet packet = new Packet(new SequenceNumber(streamOn(local.name()).packetSequence), List.of(message));
                Envelope envelope = new Envelope(local.name(), local.address(), null, Packet.UDP_PORT);
                air.broadcast(local.name(), seal(envelope, ByteBuffer.wrap(packet.encode()), purpose, hopsLeft));
            }
        }
    }
}
